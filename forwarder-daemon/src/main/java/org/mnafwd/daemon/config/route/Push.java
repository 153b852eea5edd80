package org.mnafwd.daemon.config.route;

import java.util.List;
import java.util.Optional;

/**
 * How the packets of a prefix or a pseudowire enter an LSP.
 *
 * @param tc the traffic class, or {@code PushRoute.TC_FROM_PACKET}
 * @param path what the stack was built from, unless the config writes it out
 */
public record Push(List<StackEntry> stack, Optional<PathConfig> path, boolean controlWord, int tc, Hops via) {
    public Push {
        stack = List.copyOf(stack);
    }
}

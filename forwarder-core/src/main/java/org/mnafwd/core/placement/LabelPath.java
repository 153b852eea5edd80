package org.mnafwd.core.placement;

import java.util.List;
import java.util.Optional;
import org.mnafwd.core.internal.Internal;
import org.mnafwd.core.push.PushEntry;

/**
 * A path, and what is to be done on it.
 *
 * @param nodes in order; the last is the egress
 * @param maxDepth the most LSEs that the pushing node may impose (RFC 9994 section 8)
 * @param mtu the longest labelled packet that every link takes
 */
@Internal
public record LabelPath(
        List<PathNode> nodes,
        Optional<PushEntry.SubStack> hopByHop,
        Optional<PushEntry.SubStack> ingressToEgress,
        int maxDepth,
        int mtu) {
    public LabelPath {
        nodes = List.copyOf(nodes);
    }
}

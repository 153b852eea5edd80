package org.mnafwd.daemon.config;

import java.util.List;
import org.mnafwd.daemon.config.route.LabelConfig;
import org.mnafwd.daemon.config.route.PrefixConfig;
import org.mnafwd.daemon.config.route.PseudowireConfig;

/** The three route lists of a document. */
record Routes(List<LabelConfig> labels, List<PrefixConfig> prefixes, List<PseudowireConfig> pseudowires) {
    static final List<String> KEYS = List.of("labels", "prefixes", "pseudowires");

    /** Half of the counter slots, since two tables are in use during a reload. */
    static final int MAX_PREFIXES = 1_500_000;
}

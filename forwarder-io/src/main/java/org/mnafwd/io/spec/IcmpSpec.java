package org.mnafwd.io.spec;

import java.net.InetAddress;
import java.util.List;

/**
 * How a node sends ICMP errors.
 *
 * @param rate the most errors a second; 0 sends none
 * @param sources at most one address of each version; without one, the node takes an address of its own
 */
public record IcmpSpec(int rate, List<InetAddress> sources, Route route) {
    public static final int MAX_RATE = 10_000;
    public static final IcmpSpec DEFAULTS = new IcmpSpec(200, List.of(), Route.AUTO);

    public IcmpSpec {
        sources = List.copyOf(sources);
    }

    /** How an error reaches the source of the packet that caused it. */
    public enum Route {
        /** By the kernel if it has a route other than a default one, else along the LSP. */
        AUTO,
        /** On along the LSP, for the egress to route back (RFC 3032 section 2.3.2). */
        LSP,
        /** By the kernel's routes. */
        KERNEL
    }
}

package org.mnafwd.core.fib;

/**
 * How packets of a prefix or a pseudowire enter an LSP.
 *
 * @param slot where its counters are, from {@code RouteCounters.FIRST_PUSH_SLOT} up
 * @param tc the traffic class, or {@link #TC_FROM_PACKET}
 */
public record PushRoute(int slot, Encapsulation encapsulation, int tc, Via via) {
    /** The top three DSCP bits of an IP packet; 0 for an Ethernet frame. */
    public static final int TC_FROM_PACKET = -1;
}

package org.mnafwd.core.fib;

/** What a port carries. */
public enum PortType {
    /** Ethernet frames: MPLS in, MPLS or IP out. */
    ETHERNET,
    /** The payloads of MPLS-in-UDP datagrams (RFC 7510). */
    UDP,
    /** IP packets. */
    TUN,
    /** The Ethernet frames of a pseudowire. */
    TAP;

    /** Whether the port receives labelled packets. */
    public boolean carriesMpls() {
        return this == ETHERNET || this == UDP;
    }
}

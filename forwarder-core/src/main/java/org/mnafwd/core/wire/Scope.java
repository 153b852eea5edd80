package org.mnafwd.core.wire;

/** Which nodes run the actions of a NAS (RFC 9994 section 5.3). */
public enum Scope {

    /** Ingress to egress: only the node at which the NAS ends. */
    I2E(0),

    /** Hop by hop: every node. */
    HBH(1),

    /** The node that brings the NAS to the top of the stack. */
    SELECT(2),

    /** Not defined yet. It cannot be pushed, and its actions never run. */
    RESERVED(3);

    private static final Scope[] BY_BITS = {I2E, HBH, SELECT, RESERVED};

    final int bits;

    Scope(int bits) {
        this.bits = bits;
    }

    static Scope of(int bits) {
        return BY_BITS[bits];
    }
}

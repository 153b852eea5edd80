package org.mnafwd.core.wire;

/** Which nodes run the actions of a NAS (RFC 9994 section 5.3). */
public enum Scope {
    I2E(0),
    HBH(1),
    SELECT(2),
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

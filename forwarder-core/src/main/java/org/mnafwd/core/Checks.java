package org.mnafwd.core;

/** Refuses the arguments that the pipeline would take on trust. */
final class Checks {
    private Checks() {}

    static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException(otherwise);
        }
    }

    static void inRange(String what, long value, long min, long max) {
        require(value >= min && value <= max, what + " must be from " + min + " to " + max + ", not " + value);
    }

    static long mac(long mac) {
        require(mac >>> 48 == 0, "a MAC has 48 bits, and 0x" + Long.toHexString(mac) + " has more");
        return mac;
    }

    static IllegalArgumentException noPort(String name) {
        return new IllegalArgumentException("there is no port named " + name);
    }
}

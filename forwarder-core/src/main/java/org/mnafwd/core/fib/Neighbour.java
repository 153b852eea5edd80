package org.mnafwd.core.fib;

import org.mnafwd.core.internal.Internal;

/** The MAC of a next hop. One thread writes it; workers read it for each packet. */
@Internal
public final class Neighbour {
    public static final long UNRESOLVED = -1;

    private volatile long mac;

    public Neighbour(long mac) {
        this.mac = mac;
    }

    public long mac() {
        return mac;
    }

    public void setMac(long mac) {
        this.mac = mac;
    }
}

package org.mnafwd.io.worker;

import java.util.concurrent.atomic.AtomicInteger;

/** Asks the workers, between them, for the stories of their next packets. */
public final class TraceRequest {
    private final boolean dropsOnly;
    private final AtomicInteger wanted;

    public TraceRequest(int packets, boolean dropsOnly) {
        this.dropsOnly = dropsOnly;
        this.wanted = new AtomicInteger(packets);
    }

    boolean isOpen() {
        return wanted.get() > 0;
    }

    /** Whether this packet is one of those asked for. */
    boolean claim(boolean dropped) {
        return (dropped || !dropsOnly) && wanted.getAndDecrement() > 0;
    }

    /** Asks for another packet in place of one whose story found no room. */
    void giveBack() {
        wanted.updateAndGet(left -> Math.max(left, 0) + 1);
    }
}

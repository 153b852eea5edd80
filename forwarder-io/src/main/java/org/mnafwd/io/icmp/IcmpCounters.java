package org.mnafwd.io.icmp;

import java.util.concurrent.atomic.AtomicLongArray;

/** One thread's values of {@link IcmpCounter}. Any thread may read them. */
@SuppressWarnings("EnumOrdinal") // ordinals index an array that never leaves this class
public final class IcmpCounters {
    private final AtomicLongArray values = new AtomicLongArray(IcmpCounter.values().length);

    public void increment(IcmpCounter counter) {
        values.setOpaque(counter.ordinal(), values.getPlain(counter.ordinal()) + 1);
    }

    public long get(IcmpCounter counter) {
        return values.getOpaque(counter.ordinal());
    }
}

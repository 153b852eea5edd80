package org.mnafwd.io.worker;

import java.util.concurrent.TimeUnit;

/** A rate limit for one thread, which allows a burst of a tenth of a second's worth, and of at least 10. */
final class TokenBucket {
    private static final long SECOND_NS = TimeUnit.SECONDS.toNanos(1);
    private static final int MIN_BURST = 10;

    private final long costNs;
    private final long burstNs;
    /** When the bucket will be full again. */
    private long fullAtNs;

    /** With a rate of 0, nothing is allowed. */
    TokenBucket(double perSecond, long nowNs) {
        costNs = perSecond == 0 ? 0 : (long) (SECOND_NS / perSecond);
        burstNs = Math.max(SECOND_NS / 10, MIN_BURST * costNs);
        fullAtNs = nowNs;
    }

    boolean take(long nowNs) {
        long debtNs = Math.max(fullAtNs - nowNs, 0) + costNs;
        if (costNs == 0 || debtNs > burstNs) {
            return false;
        }
        fullAtNs = nowNs + debtNs;
        return true;
    }
}

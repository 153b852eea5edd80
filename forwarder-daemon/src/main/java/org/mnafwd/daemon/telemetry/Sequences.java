package org.mnafwd.daemon.telemetry;

import static org.mnafwd.daemon.telemetry.Delays.NO_TIME;

import java.util.BitSet;
import java.util.concurrent.TimeUnit;

/**
 * Tells loss, duplicates and reordering from one flow's sequence numbers (RFC 9197 section 4.6). A gap counts as lost
 * until its packet comes. Counting starts at the first number seen, since the ingress may have been running for long.
 */
final class Sequences {
    /** How far behind the highest number a packet can still be told from its duplicate. */
    static final int WINDOW = 4096;
    /** A longer step forward is more likely a restart, seen across the wrap, than loss. */
    private static final long LONGEST_GAP = 1L << 28;
    /** Longer than a packet is overtaken by, and shorter than an ingress takes to restart. */
    private static final long PAUSE_NS = TimeUnit.MILLISECONDS.toNanos(200);

    private final BitSet seen = new BitSet(WINDOW);
    private long highest;
    /** How many numbers, up to the highest, have been counted as received or lost. */
    private long span;

    private long newestSentNs = NO_TIME;
    private long lastArrivalNs;
    private boolean afterStray;
    private long stray;

    private long lost;
    private long duplicates;
    private long reordered;
    private long restarts;

    /**
     * @param bits the width of the number, at which it wraps
     * @param sentNs the ingress's timestamp, or {@link Delays#NO_TIME}
     */
    void add(long number, int bits, long sentNs, long arrivalNs) {
        long ahead = distance(highest, number, bits);
        boolean far = ahead <= -WINDOW || ahead > LONGEST_GAP;
        boolean followsStray =
                afterStray && distance(stray, number, bits) > 0 && distance(stray, number, bits) < WINDOW;
        afterStray = false;
        if (span == 0) {
            begin(number);
        } else if (ahead > 0 && !far) {
            advance(number, ahead);
        } else if (isFresh(number, far, sentNs, arrivalNs)) {
            restarts++;
            begin(number);
        } else if (far && followsStray && sentNs == NO_TIME) {
            // Two in a row are no stragglers, as in RFC 3550 appendix A.1.
            restarts++;
            reordered--;
            begin(stray);
            advance(number, distance(stray, number, bits));
        } else if (far) {
            afterStray = true;
            stray = number;
            reordered++;
        } else {
            fillIn(number, -ahead);
        }
        newestSentNs = Math.max(newestSentNs, sentNs);
        lastArrivalNs = arrivalNs;
    }

    private static long distance(long from, long to, int bits) {
        return ((to - from) << (Long.SIZE - bits)) >> (Long.SIZE - bits);
    }

    /** Whether a number that is out of line belongs to a new packet, and not to a late or repeated one. */
    private boolean isFresh(long number, boolean far, long sentNs, long arrivalNs) {
        if (sentNs == NO_TIME || newestSentNs == NO_TIME) {
            return number == 0 && arrivalNs - lastArrivalNs > PAUSE_NS;
        }
        return sentNs > newestSentNs && (far || seen.get(slot(number)) || sentNs - newestSentNs > PAUSE_NS);
    }

    private void begin(long number) {
        seen.clear();
        seen.set(slot(number));
        highest = number;
        span = 1;
    }

    private void advance(long number, long ahead) {
        for (long skipped = 1; skipped < Math.min(ahead, WINDOW); skipped++) {
            seen.clear(slot(number - skipped));
        }
        seen.set(slot(number));
        lost += ahead - 1;
        span += ahead;
        highest = number;
    }

    private void fillIn(long number, long behind) {
        if (seen.get(slot(number))) {
            duplicates++;
            return;
        }
        seen.set(slot(number));
        reordered++;
        if (behind < span) {
            lost--;
        }
    }

    private static int slot(long number) {
        return (int) (number & (WINDOW - 1));
    }

    boolean isEmpty() {
        return span == 0;
    }

    long lost() {
        return lost;
    }

    long duplicates() {
        return duplicates;
    }

    long reordered() {
        return reordered;
    }

    long restarts() {
        return restarts;
    }
}

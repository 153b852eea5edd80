package org.mnafwd.io.traffic;

import org.HdrHistogram.Histogram;

/**
 * What one trial measured.
 *
 * @param askedRate the packets a second that were asked for, or {@link Tester#FLAT_OUT}
 * @param seconds how long the generator sent for
 * @param refused the packets that the tester's own kernel would not send; they are not in {@code sent}
 * @param received the different packets that came back
 * @param receivedInTime those that came back while the generator was sending
 * @param reordered those that came after a later packet of their flow
 * @param sinkDrops the packets that the tester's own kernel dropped on the way in
 * @param latencyNs for each packet, from when it was due to be sent until it was read; empty when sending flat out
 */
public record TrialResult(
        double askedRate,
        double seconds,
        long sent,
        long refused,
        long received,
        long receivedInTime,
        long duplicates,
        long reordered,
        long sinkDrops,
        Histogram latencyNs) {
    /** How far the generator may fall short of the rate, for a stall at the very end of a trial. */
    private static final double TOLERANCE = 0.01;

    public double sentRate() {
        return sent / seconds;
    }

    /** The backlog that drains after the generator stops does not count. */
    public double receivedRate() {
        return receivedInTime / seconds;
    }

    public double lossRatio() {
        return sent == 0 ? 1 : (double) Math.max(0, sent - received) / sent;
    }

    /** Whether the tester fell short of the rate, or lost packets itself. */
    public boolean testerFellShort() {
        return sinkDrops > 0
                || refused > 0
                || (askedRate != Tester.FLAT_OUT && sent + 1 < askedRate * seconds * (1 - TOLERANCE));
    }
}

package org.mnafwd.io.worker;

import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.SingleWriterRecorder;

/** Records, for one forwarded packet in 64, the time from the read of its burst until the kernel took it. */
final class LatencySampler {
    private static final int PERIOD = 64;
    private static final long HIGHEST_NS = TimeUnit.SECONDS.toNanos(10);
    private static final int DIGITS = 2;

    private final SingleWriterRecorder recorder = new SingleWriterRecorder(HIGHEST_NS, DIGITS);
    private final Histogram total = new Histogram(HIGHEST_NS, DIGITS);
    /** A burst of merged UDP datagrams can hold 64 periods. */
    private final long[] sampledAtNs = new long[PERIOD];

    private int sampled;
    private int untilNext;

    void queued(long receivedNs) {
        if (--untilNext < 0 && sampled < sampledAtNs.length) {
            untilNext = PERIOD - 1;
            sampledAtNs[sampled++] = receivedNs;
        }
    }

    void sent() {
        if (sampled > 0) {
            long nowNs = System.nanoTime();
            for (; sampled > 0; sampled--) {
                recorder.recordValue(Math.clamp(nowNs - sampledAtNs[sampled - 1], 0, HIGHEST_NS));
            }
        }
    }

    /** All samples so far. For the control thread. */
    Histogram total() {
        total.add(recorder.getIntervalHistogram());
        return total;
    }
}

package org.mnafwd.io.worker;

import java.util.Arrays;
import java.util.List;
import org.mnafwd.io.linux.Epoll;

/**
 * Decides which of a worker's sources to serve, and when to sleep.
 *
 * <p>A quiet source waits in an epoll set, whose own descriptor the event loop watches. Being in the set costs whoever
 * sends to it a wake-up call for each packet, so a source with a backlog is taken out and polled, until it has been idle
 * for a while. Cancelling and renewing Netty's own registration instead would allocate each time.
 */
final class Poller implements AutoCloseable {
    private static final int BACKLOG_PACKETS = 4;
    private static final long IDLE_NS = 50_000;
    /** How long a quiet source may wait while others keep the worker busy. */
    private static final long QUIET_CHECK_NS = 50_000;
    /** How long the event loop's other tasks, such as a new table, may wait. */
    private static final long SLICE_NS = 1_000_000;

    private final Epoll quiet = new Epoll();
    private final boolean neverSleeps;
    private Source[] sources = {};
    private boolean[] polled = {};
    private long[] lastPacketNs = {};
    private int polledCount;

    Poller(boolean neverSleeps) {
        this.neverSleeps = neverSleeps;
    }

    int fd() {
        return quiet.fd();
    }

    /** Every source starts as polled, so the caller must {@link #run} next. */
    void replace(List<Source> replacements) {
        for (int i = 0; i < sources.length; i++) {
            if (!polled[i]) {
                startPolling(i, 0);
            }
        }
        sources = replacements.toArray(Source[]::new);
        polled = new boolean[sources.length];
        lastPacketNs = new long[sources.length];
        Arrays.fill(polled, true);
        Arrays.fill(lastPacketNs, System.nanoTime());
        polledCount = sources.length;
    }

    /** Serves sources for a time slice, and says whether it must be called again without waiting for {@link #fd}. */
    boolean run() {
        long startNs = System.nanoTime();
        long quietCheckNs = startNs;
        for (long nowNs = startNs; nowNs - startNs < SLICE_NS; nowNs = System.nanoTime()) {
            if (polledCount < sources.length && nowNs - quietCheckNs >= 0) {
                serveQuiet(nowNs);
                quietCheckNs = nowNs + QUIET_CHECK_NS;
            }
            if (polledCount == 0) {
                return false;
            }
            servePolled(nowNs);
        }
        return true;
    }

    private void serveQuiet(long nowNs) {
        for (int ready = quiet.poll(0) - 1; ready >= 0; ready--) {
            int index = quiet.number(ready);
            int packets = sources[index].serve(nowNs);
            sources[index].afterWake(packets);
            if (packets >= BACKLOG_PACKETS) {
                startPolling(index, System.nanoTime());
            }
        }
    }

    private void servePolled(long nowNs) {
        boolean idle = true;
        for (int i = 0; i < sources.length; i++) {
            if (!polled[i]) {
                continue;
            }
            if (sources[i].serve(nowNs) > 0) {
                lastPacketNs[i] = nowNs;
                idle = false;
            } else if (nowNs - lastPacketNs[i] > IDLE_NS && !neverSleeps) {
                stopPolling(i);
            }
        }
        if (idle) {
            Thread.onSpinWait();
        }
    }

    private void startPolling(int index, long nowNs) {
        quiet.remove(sources[index].fd());
        sources[index].setPolled(true);
        polled[index] = true;
        lastPacketNs[index] = nowNs;
        polledCount++;
    }

    private void stopPolling(int index) {
        sources[index].setPolled(false);
        quiet.add(sources[index].fd(), index);
        polled[index] = false;
        polledCount--;
    }

    @Override
    public void close() {
        quiet.close();
    }
}

package org.mnafwd.daemon.telemetry;

import java.util.List;
import java.util.stream.Stream;

/** The packets that took one sequence of nodes, and their delays. */
final class PathTally {
    /** With the limit on paths, this bounds the histograms. */
    static final int MAX_HOPS = 64;

    /** From the node before to each node; the first stays empty. */
    final List<Delays> hops;

    final Delays whole = new Delays();
    long packets;

    PathTally(int length) {
        hops = Stream.generate(Delays::new).limit(length).toList();
    }

    /** Takes the times at which one packet was at each node. */
    void add(long[] timesNs) {
        packets++;
        for (int i = 1; i < timesNs.length; i++) {
            hops.get(i).add(timesNs[i - 1], timesNs[i]);
        }
        if (timesNs.length > 1) {
            whole.add(timesNs[0], timesNs[timesNs.length - 1]);
        }
    }
}

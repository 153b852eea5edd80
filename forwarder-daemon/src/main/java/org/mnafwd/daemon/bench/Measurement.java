package org.mnafwd.daemon.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;
import org.mnafwd.daemon.text.Table;

/**
 * One row of results. This is the JSON of {@code bench}.
 *
 * @param test {@code max}, {@code fixed}, {@code zero-loss} or {@code 0.5%-loss}
 * @param frameBytes the mean size of the frames
 * @param latencyNs null when sending flat out, as packets then have no schedule
 * @param cpuNsPerPacket the CPU time of the process that {@code --pid} names, for each packet received
 */
public record Measurement(
        String size,
        String test,
        double frameBytes,
        long sentPps,
        long receivedPps,
        long sent,
        long received,
        double lossPercent,
        long reordered,
        long duplicates,
        @Nullable Latency latencyNs,
        @Nullable Double cpuNsPerPacket,
        boolean generatorWasLimit) {

    public record Latency(long p50, long p90, long p99, long p999, long max) {
        static @Nullable Latency of(Histogram samples) {
            return samples.getTotalCount() == 0
                    ? null
                    : new Latency(
                            samples.getValueAtPercentile(50),
                            samples.getValueAtPercentile(90),
                            samples.getValueAtPercentile(99),
                            samples.getValueAtPercentile(99.9),
                            samples.getMaxValue());
        }
    }

    /** The rows as a table, with notes under it. */
    public static List<String> lines(List<Measurement> rows) {
        boolean cpu = rows.stream().anyMatch(row -> row.cpuNsPerPacket != null);
        Table table = new Table(
                "frame",
                "test",
                "sent/s",
                "received/s",
                "Mbit/s",
                "loss",
                "reordered",
                "p50 us",
                "p99 us",
                "p99.9 us",
                "max us",
                cpu ? "CPU ns" : "",
                "");
        for (Measurement row : rows) {
            table.row(
                    row.size,
                    row.test,
                    Table.number(row.sentPps),
                    Table.number(row.receivedPps),
                    Table.decimal(row.receivedPps * row.frameBytes * Byte.SIZE / 1e6),
                    String.format(Locale.ROOT, "%.3f%%", row.lossPercent),
                    Table.number(row.reordered),
                    row.microseconds(Latency::p50),
                    row.microseconds(Latency::p99),
                    row.microseconds(Latency::p999),
                    row.microseconds(Latency::max),
                    row.cpuNsPerPacket == null ? "" : Table.decimal(row.cpuNsPerPacket),
                    row.generatorWasLimit ? "*" : "");
        }
        List<String> lines = new ArrayList<>(table.lines());
        if (rows.stream().anyMatch(Measurement::generatorWasLimit)) {
            lines.add("* The generator or its sink was the limit: the router may carry more.");
        }
        long duplicates = rows.stream().mapToLong(Measurement::duplicates).sum();
        if (duplicates > 0) {
            lines.add(Table.number(duplicates) + " packets came back more than once.");
        }
        return lines;
    }

    private String microseconds(ToLongFunction<Latency> percentile) {
        return latencyNs == null ? "-" : Table.decimal(percentile.applyAsLong(latencyNs) / 1e3);
    }
}

package org.mnafwd.daemon.stats;

import static org.mnafwd.daemon.telemetry.Findings.Delay.BOUNDS_NS;

import io.prometheus.metrics.model.snapshots.ClassicHistogramBuckets;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot.HistogramDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.Quantiles;
import io.prometheus.metrics.model.snapshots.SummarySnapshot;
import io.prometheus.metrics.model.snapshots.SummarySnapshot.SummaryDataPointSnapshot;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mnafwd.daemon.stats.Metrics.Sample;
import org.mnafwd.daemon.telemetry.Findings;
import org.mnafwd.daemon.telemetry.export.Telemetry;

/** The IOAM part of {@link Metrics}. The config's limits on paths and flows bound its series. */
final class IoamMetrics {
    private static final List<Double> BOUNDS_SECONDS = Stream.concat(
                    BOUNDS_NS.stream().map(ns -> ns.doubleValue() / 1e9), Stream.of(Double.POSITIVE_INFINITY))
            .toList();

    private IoamMetrics() {}

    static void add(Telemetry ioam, Metrics metrics) {
        Findings findings = ioam.findings();
        metrics.counter("ioam_records", "IOAM records that the node made", Metrics.only((double) ioam.records()));
        metrics.counter(
                "ioam_records_beyond_limits",
                "IOAM records of paths and flows that there was no room for",
                Metrics.only((double) findings.beyondLimits()));
        metrics.counter("ioam_expired", "Idle IOAM paths and flows that gave way to new ones", Metrics.only((double)
                findings.expired()));
        metrics.counter(
                "ioam_exported_records",
                "IOAM records for each destination, by what became of them",
                ioam.exports().stream().flatMap(export -> {
                    Labels labels = Labels.of("format", export.format());
                    return Stream.of(
                            new Sample(labels.add("result", "sent"), (double) export.sent()),
                            new Sample(labels.add("result", "overflowed"), (double) export.overflowed()),
                            new Sample(labels.add("result", "failed"), (double) export.failed()));
                }));
        metrics.counter(
                "ioam_proofs",
                "Verdicts of proof of transit",
                findings.proofs().stream().flatMap(proof -> {
                    Labels labels = labels(proof.node(), proof.namespace());
                    return Stream.of(
                            new Sample(labels.add("result", "passed"), (double) proof.passed()),
                            new Sample(labels.add("result", "failed"), (double) proof.failed()));
                }));
        addPaths(findings.paths(), metrics);
        addFlows(findings.flows(), metrics);
    }

    private static void addPaths(List<Findings.Path> paths, Metrics metrics) {
        metrics.counter(
                "ioam_path_packets",
                "Packets whose trace shows this path",
                paths.stream().map(path -> new Sample(labels(path), (double) path.packets())));
        HistogramSnapshot.Builder whole = HistogramSnapshot.builder()
                .name(Metrics.PREFIX + "ioam_path_delay_seconds")
                .help("The delay from the first node of a traced path to its last");
        HistogramSnapshot.Builder hops = HistogramSnapshot.builder()
                .name(Metrics.PREFIX + "ioam_hop_delay_seconds")
                .help("The delay to a node of a traced path from the node before it");
        for (Findings.Path path : paths) {
            whole.dataPoint(histogram(labels(path), path.delayNs()));
            for (int i = 1; i < path.hops().size(); i++) {
                hops.dataPoint(histogram(
                        labels(path).add("hop", Integer.toString(i + 1)),
                        path.hops().get(i).delayNs()));
            }
        }
        metrics.snapshots.metricSnapshot(whole.build()).metricSnapshot(hops.build());
    }

    private static HistogramDataPointSnapshot histogram(Labels labels, Findings.Delay delay) {
        return HistogramDataPointSnapshot.builder()
                .labels(labels)
                .classicHistogramBuckets(ClassicHistogramBuckets.of(BOUNDS_SECONDS, delay.buckets()))
                .sum(sumSeconds(delay))
                .build();
    }

    private static void addFlows(List<Findings.Flow> flows, Metrics metrics) {
        metrics.counter("ioam_flow_packets", "Packets with edge-to-edge data", each(flows, Findings.Flow::packets));
        metrics.gauge(
                "ioam_flow_lost_packets",
                "Sequence numbers that have not arrived; a late packet lowers it",
                each(flows, Findings.Flow::lost));
        metrics.counter(
                "ioam_flow_duplicate_packets", "Packets that arrived again", each(flows, Findings.Flow::duplicates));
        metrics.counter(
                "ioam_flow_reordered_packets",
                "Packets that arrived after a later one",
                each(flows, Findings.Flow::reordered));
        metrics.counter(
                "ioam_flow_restarts",
                "Times that the sequence numbers began anew",
                each(flows, Findings.Flow::restarts));
        SummarySnapshot.Builder delays = SummarySnapshot.builder()
                .name(Metrics.PREFIX + "ioam_flow_delay_seconds")
                .help("The one-way delay from the ingress to this node");
        for (Findings.Flow flow : flows) {
            Findings.Delay delay = flow.delayNs();
            if (delay.samples() > 0) {
                delays.dataPoint(SummaryDataPointSnapshot.builder()
                        .labels(labels(flow))
                        .count(delay.samples())
                        .sum(sumSeconds(delay))
                        .quantiles(Quantiles.builder()
                                .quantile(0.5, (double) delay.p50() / 1e9)
                                .quantile(0.99, (double) delay.p99() / 1e9)
                                .build())
                        .build());
            }
        }
        metrics.snapshots.metricSnapshot(delays.build());
    }

    private static Stream<Sample> each(List<Findings.Flow> flows, Function<Findings.Flow, @Nullable Long> value) {
        return flows.stream().mapMulti((flow, samples) -> {
            Long count = value.apply(flow);
            if (count != null) {
                samples.accept(new Sample(labels(flow), count.doubleValue()));
            }
        });
    }

    private static double sumSeconds(Findings.Delay delay) {
        return (double) delay.samples() * ((double) delay.mean() / 1e9);
    }

    private static Labels labels(Findings.Path path) {
        return Labels.of(
                "ioam_namespace",
                Integer.toString(path.namespace()),
                "path",
                path.nodes(),
                "complete",
                Boolean.toString(path.complete()));
    }

    private static Labels labels(Findings.Flow flow) {
        return labels(flow.node(), flow.namespace()).add("flow", flow.flow());
    }

    /** A reload may change the node's id. Kubernetes takes the label {@code namespace} for its own. */
    private static Labels labels(@Nullable Long node, int namespace) {
        return Labels.of("egress", String.valueOf(node), "ioam_namespace", Integer.toString(namespace));
    }
}

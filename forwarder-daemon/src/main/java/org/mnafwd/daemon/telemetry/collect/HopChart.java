package org.mnafwd.daemon.telemetry.collect;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.LongStream;
import org.mnafwd.daemon.telemetry.Findings;
import org.mnafwd.daemon.telemetry.FindingsText;
import org.mnafwd.daemon.text.Table;

/** One path as an SVG chart: a row for each link, with bars for its delay percentiles and its loss. */
final class HopChart {
    private static final int WIDTH = 900;
    private static final int TOP = 34;
    private static final int ROW = 34;
    private static final int BAR = 18;
    private static final int DELAY_LEFT = 130;
    private static final int DELAY_WIDTH = 480;
    private static final int LOSS_LEFT = 690;
    private static final int LOSS_WIDTH = 130;

    private final StringBuilder svg = new StringBuilder();
    private final List<Findings.Hop> hops;
    private final int bottom;

    private HopChart(Findings.Path path) {
        hops = path.hops();
        bottom = TOP + ROW * (hops.size() - 1);
    }

    /** Empty if the path has neither delays nor loss to draw. */
    static String of(Findings.Path path) {
        boolean measured =
                path.hops().stream().skip(1).anyMatch(hop -> hop.delayNs().samples() > 0 || hop.lost() != null);
        return measured ? new HopChart(path).draw() : "";
    }

    private String draw() {
        add("<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"Delay and loss of each hop\">", WIDTH, bottom + 26);
        long longestNs = hops.stream().mapToLong(hop -> hop.delayNs().p99()).reduce(1000, Math::max);
        long stepNs = step(longestNs);
        long fullNs = Math.ceilDiv(longestNs, stepNs) * stepNs;
        for (long ns = 0; ns <= fullNs; ns += stepNs) {
            double x = DELAY_LEFT + length(ns, fullNs);
            add("<line x1=\"%.1f\" x2=\"%.1f\" y1=\"%d\" y2=\"%d\"/>", x, x, TOP, bottom);
            text(x, bottom + 18, "middle", ns == 0 ? "0" : duration(ns));
        }
        text(DELAY_LEFT, 19, "start", "Delay");
        List<String> percentiles = List.of("p50", "p90", "p99");
        for (int i = 0; i < percentiles.size(); i++) {
            add(
                    "<rect class=\"%s\" x=\"%d\" y=\"8\" width=\"12\" height=\"12\"/>",
                    percentiles.get(i), DELAY_LEFT + 60 * (i + 1));
            text(DELAY_LEFT + 60 * (i + 1) + 17, 19, "start", percentiles.get(i));
        }
        if (hops.getLast().lost() != null) {
            text(LOSS_LEFT, 19, "start", "Loss");
            add("<line x1=\"%d\" x2=\"%d\" y1=\"%d\" y2=\"%d\"/>", LOSS_LEFT, LOSS_LEFT, TOP, bottom);
        }
        double worstLoss = hops.stream().mapToDouble(HopChart::loss).reduce(0.01, Math::max);
        for (int i = 1; i < hops.size(); i++) {
            row(i, fullNs, worstLoss);
        }
        return svg + "</svg>\n";
    }

    private void row(int index, long fullNs, double worstLoss) {
        Findings.Hop hop = hops.get(index);
        Findings.Delay delay = hop.delayNs();
        int y = TOP + ROW * (index - 1) + (ROW - BAR) / 2;
        text(DELAY_LEFT - 12, y + 14, "end", hops.get(index - 1).name() + " > " + hop.name());
        if (delay.samples() > 0) {
            bar("p99", DELAY_LEFT, y, length(delay.p99(), fullNs), "p99 " + duration(delay.p99()));
            bar("p90", DELAY_LEFT, y, length(delay.p90(), fullNs), "p90 " + duration(delay.p90()));
            bar("p50", DELAY_LEFT, y, length(delay.p50(), fullNs), "p50 " + duration(delay.p50()));
        }
        if (hop.lost() != null) {
            double width = LOSS_WIDTH * loss(hop) / worstLoss;
            bar("loss", LOSS_LEFT, y, width, Table.number(hop.lost()) + " lost");
            text(LOSS_LEFT + width + 6, y + 14, "start", FindingsText.share(hop.lost(), hop.packets()));
        }
    }

    private static double loss(Findings.Hop hop) {
        long lost = Objects.requireNonNullElse(hop.lost(), 0L);
        return lost == 0 ? 0 : (double) lost / (double) (lost + hop.packets());
    }

    private static double length(long ns, long fullNs) {
        return DELAY_WIDTH * (double) ns / (double) fullNs;
    }

    /** The round step, 1, 2 or 5 times a power of ten, that covers {@code longestNs} in five or fewer. */
    private static long step(long longestNs) {
        return LongStream.iterate(1, power -> power * 10)
                .flatMap(power -> LongStream.of(power, 2 * power, 5 * power))
                .filter(step -> 5 * step >= longestNs)
                .findFirst()
                .orElseThrow();
    }

    private static String duration(long ns) {
        return ns < 1_000_000 ? Table.decimal((double) ns / 1e3) + " µs" : Table.decimal((double) ns / 1e6) + " ms";
    }

    private void bar(String style, int x, int y, double width, String hint) {
        add(
                "<rect class=\"%s\" x=\"%d\" y=\"%d\" width=\"%.1f\" height=\"%d\"><title>%s</title></rect>",
                style, x, y, width, BAR, Page.escape(hint));
    }

    private void text(double x, int y, String anchor, String text) {
        add("<text x=\"%.1f\" y=\"%d\" text-anchor=\"%s\">%s</text>", x, y, anchor, Page.escape(text));
    }

    @SuppressWarnings("AnnotateFormatMethod") // the annotation is not on the class path
    private void add(String format, Object... arguments) {
        svg.append(String.format(Locale.ROOT, format, arguments)).append('\n');
    }
}

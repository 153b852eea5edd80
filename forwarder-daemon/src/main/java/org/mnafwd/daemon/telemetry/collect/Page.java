package org.mnafwd.daemon.telemetry.collect;

import java.util.List;
import org.mnafwd.daemon.telemetry.FindingsText;
import org.mnafwd.daemon.text.Text;

/** An {@link Outcome} as one HTML page that needs no other file, no script and no network. */
public final class Page {
    private static final String HEAD = """
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>IOAM, hop by hop</title>
            <style>
            body { font: 15px/1.5 system-ui, sans-serif; color: #1c2430; background: #fff; max-width: 1100px; margin: 2em auto; padding: 0 1em }
            h2 { font-size: 1.1em; margin: 2em 0 .5em }
            p { color: #4a5568; margin: .4em 0; overflow-wrap: anywhere }
            section { overflow-x: auto }
            table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums }
            th, td { text-align: right; padding: .25em .45em; border-bottom: 1px solid #dde2e8; white-space: nowrap }
            svg { width: 100%; font-size: 13px }
            svg text { fill: #1c2430 }
            svg line { stroke: #dde2e8 }
            .p50 { fill: #1f5a99 } .p90 { fill: #6fa3d6 } .p99 { fill: #c5daf0 } .loss { fill: #c2410c }
            </style>
            </head>
            <body>
            <h1>IOAM, hop by hop</h1>
            """;

    private final StringBuilder html = new StringBuilder(HEAD);

    private Page() {}

    public static String of(Outcome outcome) {
        Page page = new Page();
        page.element("p", outcome.heading());
        page.element(
                "p", "A hop's delay and loss are those since the node before it. Delays are in microseconds (us).");
        outcome.remarks().forEach(remark -> page.element("p", remark));
        outcome.findings().paths().forEach(path -> page.section(FindingsText.path(path), HopChart.of(path)));
        FindingsText.totals(outcome.findings(), Integer.MAX_VALUE).forEach(section -> page.section(section, ""));
        return page.html + "</body>\n</html>\n";
    }

    private void section(FindingsText.Section section, String chart) {
        html.append("<section>\n");
        element("h2", section.title());
        html.append(chart).append("<table>\n");
        row("th", section.headings());
        section.rows().forEach(cells -> row("td", cells));
        html.append("</table>\n");
        section.notes().forEach(note -> element("p", note));
        html.append("</section>\n");
    }

    private void row(String tag, List<String> cells) {
        html.append("<tr>");
        cells.forEach(cell -> element(tag, cell));
        html.append("</tr>\n");
    }

    private void element(String tag, String text) {
        html.append("<%s>%s</%s>".formatted(tag, escape(text), tag));
    }

    static String escape(String text) {
        return Text.printable(text)
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;");
    }
}

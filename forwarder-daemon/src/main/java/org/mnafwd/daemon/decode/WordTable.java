package org.mnafwd.daemon.decode;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.mnafwd.daemon.text.Text;

/** Shows a packet with a row for each word: its position, its bits, what it is, and its fields. */
public final class WordTable {
    /** Marks no row. */
    public static final int NO_MARK = -1;

    private static final String ROW = "%s %4s  %8s  %-28s  %s";
    /** The row's title gives these already. */
    private static final Set<String> IN_TITLE = Set.of("label", "opcode", "scope", "flags");

    private WordTable() {}

    /** The row of the LSE at position {@code marked} starts with {@code >}. */
    public static List<String> lines(Dissection packet, int marked) {
        List<String> lines = new ArrayList<>();
        packet.stack().forEach(word -> lines.add(row(word.position() == marked ? ">" : " ", "", word)));
        packet.afterStack().forEach(word -> lines.add(row(" ", "+", word)));
        if (packet.payload() != null) {
            lines.add(line(packet.payload()));
        }
        return lines;
    }

    public static String line(PayloadGuess payload) {
        return ROW.formatted(
                        " ",
                        "",
                        "",
                        payload.name() + ", " + Text.count(payload.bytes(), "byte"),
                        payload.fields().textWithout(IN_TITLE))
                .stripTrailing();
    }

    private static String row(String mark, String sign, Word word) {
        String title = switch (word.kind()) {
            case LABEL -> "label " + word.name();
            case ENTROPY_LABEL -> "  entropy label " + word.name();
            case EXTENDED_LABEL -> "  extended label " + word.name();
            case FORMAT_A -> word.name() + " NAS";
            case FORMAT_B -> "  B " + word.name();
            case FORMAT_C -> "  C " + word.name();
            case FORMAT_D -> "    D";
            case HEADER_INDICATOR -> "MEH " + word.name();
            case BOS_HEADER -> "BOS " + word.name();
            case POST_STACK_ACTION, HEADER_CONTROL, INSTRUCTION -> "  " + word.name();
            case POST_STACK_DATA, CONTINUED_DATA -> "    " + word.name();
            case UNREAD, CONTROL_WORD, PSMH, OTHER -> word.name();
        };
        return ROW.formatted(
                        mark,
                        sign + word.position(),
                        HexFormat.of().toHexDigits(word.bits()),
                        title,
                        word.fields().textWithout(IN_TITLE))
                .stripTrailing();
    }
}

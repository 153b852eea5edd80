package org.mnafwd.daemon.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Rows of text in aligned columns. A column whose cells are all numbers is aligned to the right. */
public final class Table {
    private static final Pattern NUMBER = Pattern.compile("[-\\d.,]*[%x]?");

    private final List<List<String>> rows = new ArrayList<>();

    public Table(String... headings) {
        rows.add(List.of(headings));
    }

    public static String number(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    public static String decimal(double value) {
        return String.format(Locale.ROOT, "%,.1f", value);
    }

    public Table row(String... cells) {
        rows.add(Arrays.stream(cells).map(Text::printable).toList());
        return this;
    }

    public boolean isEmpty() {
        return rows.size() == 1;
    }

    public List<String> lines() {
        List<String> formats = IntStream.range(0, rows.getFirst().size())
                .mapToObj(this::format)
                .toList();
        return rows.stream()
                .map(row -> IntStream.range(0, row.size())
                        .mapToObj(column -> formats.get(column).formatted(row.get(column)))
                        .collect(Collectors.joining("  "))
                        .stripTrailing())
                .toList();
    }

    private String format(int column) {
        int width = rows.stream().mapToInt(row -> row.get(column).length()).reduce(1, Math::max);
        boolean numbers = rows.stream()
                .skip(1)
                .allMatch(row -> NUMBER.matcher(row.get(column)).matches());
        return (numbers ? "%" : "%-") + width + "s";
    }
}

package org.mnafwd.daemon.config.yaml;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** Shows users their own words, and guesses what they meant. */
public final class Spelling {
    private static final int MAX_QUOTED = 60;
    private static final int MAX_LISTED = 20;

    private Spelling() {}

    /** Shortens a long text, and makes odd spaces visible. */
    public static String quote(String text) {
        StringBuilder quoted = new StringBuilder("`");
        text.codePoints().limit(MAX_QUOTED).forEach(c -> {
            if (c != ' ' && Character.isSpaceChar(c)) {
                quoted.append("\\u%04x".formatted(c));
            } else {
                quoted.appendCodePoint(c);
            }
        });
        return quoted + (text.codePointCount(0, text.length()) > MAX_QUOTED ? "...`" : "`");
    }

    /** How to fix {@code word}: the choice that it resembles, or else all of them. */
    public static String advice(String word, Collection<String> choices) {
        return nearest(word, choices)
                .map(choice -> "did you mean " + quote(choice) + "?")
                .orElseGet(() -> "use " + oneOf(choices));
    }

    static String oneOf(Collection<String> choices) {
        return (choices.size() == 1 ? "" : "one of: ")
                + choices.stream().limit(MAX_LISTED).collect(Collectors.joining(", "))
                + (choices.size() > MAX_LISTED ? ", ..." : "");
    }

    /** The choice that is a slip or two away. */
    static Optional<String> nearest(String word, Collection<String> choices) {
        String typed = fold(word);
        int least = typed.length() < 3 ? 1 : typed.length() < 6 ? 2 : 3;
        String nearest = null;
        for (String choice : choices) {
            String folded = fold(choice);
            int distance = Math.abs(folded.length() - typed.length()) < least ? distance(typed, folded) : least;
            if (distance < least) {
                least = distance;
                nearest = choice;
            }
        }
        return Optional.ofNullable(nearest);
    }

    /** Removes the differences that do not matter in a value: letter case, and {@code _} for {@code -}. */
    static String fold(String word) {
        return word.strip().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** The edit distance, in which two swapped letters are one edit. */
    private static int distance(String a, String b) {
        int[][] edits = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    edits[i][j] = i + j;
                    continue;
                }
                int replace = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                edits[i][j] = Math.min(replace, 1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
                }
            }
        }
        return edits[a.length()][b.length()];
    }
}

package org.mnafwd.daemon.text;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Keeps text from users and files from acting on a terminal or forging a line. */
public final class Text {
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

    private Text() {}

    /** Replaces control characters with their escapes. */
    public static String printable(String text) {
        return CONTROL.matcher(text)
                .replaceAll(match -> Matcher.quoteReplacement(
                        "\\u%04x".formatted(match.group().codePointAt(0))));
    }
}

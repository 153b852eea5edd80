package org.mnafwd.daemon.config.yaml;

/** What a document may cost. Each limit is checked as the text is read, so a refusal is quick. */
public final class Limits {
    /** The size of a file, and of its text with every alias written out. */
    public static final int MAX_BYTES = 256 << 20;

    /** Lists and maps within each other. */
    public static final int MAX_DEPTH = 20;

    /** The characters of one key or value. */
    public static final int MAX_TEXT = 1024;

    /** The characters of one comment or other token, past which the scanner's time grows with the square. */
    public static final int MAX_TOKEN = 65_536;

    /** The values held at once: all but those in the other items of top-level lists. */
    public static final int MAX_VALUES = 100_000;

    /** The items of all top-level lists together. */
    public static final int MAX_ITEMS = 3_000_000;

    /** How many times longer aliases may make the text, beyond {@link #FREE_ALIAS_CHARACTERS}. */
    public static final int MAX_ALIAS_GROWTH = 100;

    public static final int FREE_ALIAS_CHARACTERS = 1 << 20;

    private Limits() {}

    public static String tooLarge() {
        return "the config is larger than " + (MAX_BYTES >> 20) + " MiB; check that this is the right file";
    }
}

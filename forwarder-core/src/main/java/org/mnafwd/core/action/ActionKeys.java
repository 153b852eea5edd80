package org.mnafwd.core.action;

import java.util.List;

/**
 * The keys beside an action's name in a {@code push} list. A key that the action does not ask for is an error. Only
 * mnafwd implements this, and a release may add methods.
 */
public interface ActionKeys {
    /** A number that must be there. If it is absent or out of range, the config is refused. */
    long number(String key, long min, long max);

    /** A number that may be left out. */
    long number(String key, long min, long max, long absent);

    /** One of {@code choices}, which may be left out. */
    String word(String key, List<String> choices, String absent);

    /** A list of {@code choices}, which may be left out. */
    List<String> words(String key, List<String> choices, List<String> absent);

    /** Refuses the config at the line of a key. {@code message} says what is wrong, and how to fix it. */
    void refuse(String key, String message);
}

package org.mnafwd.core;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.mnafwd.core.action.ActionKeys;

/** Gives an action its keys from a map. The first mistake throws. */
final class MapKeys implements ActionKeys {
    private final String action;
    private final Map<String, ?> values;
    private final Set<String> unread;

    MapKeys(String action, Map<String, ?> values) {
        this.action = action;
        this.values = values;
        unread = new TreeSet<>(values.keySet());
    }

    @Override
    public long number(String key, long min, long max) {
        Object value = read(key);
        if ((value instanceof Integer || value instanceof Long)
                && value instanceof Number number
                && number.longValue() >= min
                && number.longValue() <= max) {
            return number.longValue();
        }
        throw mistake(key, "give a whole number from " + min + " to " + max);
    }

    @Override
    public long number(String key, long min, long max, long absent) {
        return values.containsKey(key) ? number(key, min, max) : absent;
    }

    @Override
    public String word(String key, List<String> choices, String absent) {
        Object value = read(key);
        return value == null ? absent : choice(key, value, choices);
    }

    @Override
    public List<String> words(String key, List<String> choices, List<String> absent) {
        return switch (read(key)) {
            case null -> absent;
            case List<?> list ->
                list.stream().map(item -> choice(key, item, choices)).toList();
            default -> throw mistake(key, "give a list of " + choices);
        };
    }

    @Override
    public void refuse(String key, String message) {
        throw mistake(key, message);
    }

    void requireAllRead() {
        Checks.require(unread.isEmpty(), "action " + action + " does not take " + unread);
    }

    private @Nullable Object read(String key) {
        unread.remove(key);
        return values.get(key);
    }

    private String choice(String key, @Nullable Object value, List<String> choices) {
        if (value instanceof String word && choices.contains(word)) {
            return word;
        }
        throw mistake(key, value + " is not one of " + choices);
    }

    private IllegalArgumentException mistake(String key, String message) {
        return new IllegalArgumentException("key " + key + " of action " + action + ": " + message);
    }
}

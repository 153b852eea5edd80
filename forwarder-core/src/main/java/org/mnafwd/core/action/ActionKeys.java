package org.mnafwd.core.action;

/** The keys beside an action's name in a {@code push} list. A key that the action does not ask for is an error. */
public interface ActionKeys {
    /** A number that must be there. If it is absent or out of range, the config is refused. */
    long number(String key, long min, long max);

    /** A number that may be left out. */
    long number(String key, long min, long max, long absent);
}

package org.mnafwd.core.action;

import java.util.List;

/** The actions that come with mnafwd. */
public final class BuiltInActions {
    public static final NetworkAction COUNT = new Count();

    private BuiltInActions() {}

    public static List<NetworkAction> all() {
        return List.of(COUNT);
    }

    /** Gives the actions that need no settings their default code points. */
    static void bindDefaults(CodePoints.Builder codePoints) {}
}

package org.mnafwd.core.action;

import java.util.List;

/**
 * The ancillary data of an action that is to be pushed.
 *
 * @param data the value in the action's own LSE or word
 * @param extra a 30-bit value for each Format D LSE, or whole words after the stack
 */
public record ActionData(int data, List<Integer> extra, Format format) {
    public static final ActionData NONE = new ActionData(0, List.of(), Format.EITHER);

    /** The in-stack formats that the action is defined for. */
    public enum Format {
        EITHER,
        B,
        C
    }

    public ActionData {
        extra = List.copyOf(extra);
    }
}

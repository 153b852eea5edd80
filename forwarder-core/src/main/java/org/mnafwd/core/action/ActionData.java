package org.mnafwd.core.action;

import java.util.List;
import java.util.OptionalLong;

/**
 * The ancillary data of an action that is to be pushed.
 *
 * @param data the value in the action's own LSE or word
 * @param extra a 30-bit value for each Format D LSE, or whole words after the stack
 * @param format the formats that it may take in the stack
 * @param sample one in how many of a route's packets get the action; the others get the stack without it
 * @param onPush if present, {@link NetworkAction#onPush} runs for each of those packets, with this argument
 */
public record ActionData(int data, List<Integer> extra, Format format, int sample, OptionalLong onPush) {

    /** No data, for every packet. */
    public static final ActionData NONE = new ActionData(0, List.of(), Format.EITHER);

    /** The in-stack formats that the action is defined for. */
    public enum Format {

        /** Format B or C, with the same number in both. */
        EITHER,
        /** Either; the data is that of Format B, and {@link NetworkAction#inFormatC} gives the other. */
        B_OR_CONVERTED,

        /** Format B only, so it must be the first action of its NAS. */
        B,

        /** Format C only. */
        C
    }

    /** Copies {@code extra}. */
    public ActionData {
        extra = List.copyOf(extra);
    }

    /** Data that every packet gets as it is. */
    public ActionData(int data, List<Integer> extra, Format format) {
        this(data, extra, format, 1, OptionalLong.empty());
    }
}

package org.mnafwd.daemon.decode;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * One LSE, or one word after the stack, as it was understood.
 *
 * @param position from 0 at the top of the stack, and again from 0 after it
 * @param name what it is in a word or two: a label's number, a NAS's scope, an action's name
 * @param fields its fields in wire order, by the names that the specs give them
 */
public record Word(int position, int bits, Kind kind, String name, Map<String, Object> fields) {
    /** The field that holds an action's own description of its data, if it has one. */
    static final String MEANING = "meaning";

    public enum Kind {
        LABEL,
        /** The value after label 7. */
        ENTROPY_LABEL,
        /** The value after label 15. */
        EXTENDED_LABEL,
        FORMAT_A,
        FORMAT_B,
        FORMAT_C,
        FORMAT_D,
        /** The first LSE of an extension header. */
        HEADER_INDICATOR,
        /** The entropy label under that, which then holds the control bits. */
        HEADER_CONTROL,
        INSTRUCTION,
        CONTINUED_DATA,
        BOS_HEADER,
        /** An LSE under a malformed one, so its format is not known. */
        UNREAD,
        CONTROL_WORD,
        PSMH,
        POST_STACK_ACTION,
        /** A word of a post-stack action, or of a PSMH of another type. */
        POST_STACK_DATA,
        /** A word ahead of a PSMH that belongs to none. */
        OTHER
    }

    /** {@code fields} holds each name and then its value. */
    static Word of(int position, int bits, Kind kind, String name, Object... fields) {
        Map<String, Object> named = new LinkedHashMap<>();
        for (int i = 0; i < fields.length; i += 2) {
            named.put((String) fields[i], fields[i + 1]);
        }
        named.remove(MEANING, "");
        return new Word(position, bits, kind, name, Collections.unmodifiableMap(named));
    }
}

package org.mnafwd.daemon.decode;

/**
 * One LSE, or one word after the stack, as it was understood.
 *
 * @param position from 0 at the top of the stack, and again from 0 after it
 * @param name what it is in a word or two: a label's number, a NAS's scope, an action's name
 */
public record Word(int position, int bits, Kind kind, String name, FieldList fields) {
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

    /** The same word under another name, with more fields after its own. */
    Word renamed(String newName, FieldList more) {
        return new Word(position, bits, kind, newName, fields.with(more));
    }
}

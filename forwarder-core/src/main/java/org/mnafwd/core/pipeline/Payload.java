package org.mnafwd.core.pipeline;

import org.mnafwd.core.action.MnaSettings;
import org.mnafwd.core.wire.Lse;
import org.mnafwd.core.wire.Nas;
import org.mnafwd.core.wire.Packet;
import org.mnafwd.core.wire.Psmh;

/** Finds the payload of an MPLS packet that has not been checked. */
public final class Payload {
    private Payload() {}

    /**
     * The offset of what follows the stack and its PSMHs. It is the packet's length, or more, if there is no such thing.
     *
     * @param top the offset of the stack
     */
    public static int offset(Packet packet, int top, MnaSettings mna) {
        int lastPsmh = -1;
        int at = top;
        do {
            if (at + Lse.BYTES > packet.length()) {
                return packet.length();
            }
            int next = afterEntry(packet, at, mna);
            if (next > packet.length()) {
                return packet.length();
            }
            if (Lse.label(packet.word(at)) == Lse.MNA_INDICATOR && Nas.hasPsmh(packet.word(at + Lse.BYTES))) {
                lastPsmh = Math.max(lastPsmh, psmhStart(packet, at + Lse.BYTES, next, mna));
            }
            at = next;
        } while (!Lse.isBottom(packet.word(at - Lse.BYTES)));

        if (lastPsmh < 0) {
            return at;
        }
        int header = at + lastPsmh * Psmh.WORD_BYTES;
        return header + Psmh.WORD_BYTES > packet.length()
                ? packet.length()
                : header + (1 + Psmh.lengthWords(packet.word(header))) * Psmh.WORD_BYTES;
    }

    /** The offset after the label, pair or NAS that starts at {@code at}; it may lie past the packet's end. */
    static int afterEntry(Packet packet, int at, MnaSettings mna) {
        int label = Lse.label(packet.word(at));
        if (label == Lse.MNA_INDICATOR && at + 2 * Lse.BYTES <= packet.length()) {
            return at + mna.layout().nasLength(packet.word(at + Lse.BYTES)) * Lse.BYTES;
        }
        return at + (label == Lse.MNA_INDICATOR || Lse.precedesValue(label) ? 2 : 1) * Lse.BYTES;
    }

    private static int psmhStart(Packet packet, int formatB, int end, MnaSettings mna) {
        for (int at = formatB; at < end; at += (1 + Nas.nal(packet.word(at))) * Lse.BYTES) {
            if (Nas.opcode(packet.word(at)) == mna.codePoints().psmhStart()) {
                return mna.layout().data(packet.word(at), at == formatB);
            }
        }
        return 0;
    }
}

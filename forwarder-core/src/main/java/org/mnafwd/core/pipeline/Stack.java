package org.mnafwd.core.pipeline;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.mnafwd.core.action.MnaSettings;
import org.mnafwd.core.trace.Fault;
import org.mnafwd.core.wire.Layout;
import org.mnafwd.core.wire.Lse;
import org.mnafwd.core.wire.Nas;
import org.mnafwd.core.wire.Packet;
import org.mnafwd.core.wire.Scope;

/** Step 1: reads and checks the label stack, and keeps it as it was received. */
final class Stack {
    final int[] lses = new int[Lse.MAX_DEPTH];
    final SubStack[] nases = new SubStack[Lse.MAX_DEPTH / 2];
    int depth;
    int nasCount;
    /** Whether a NAS began, even if it then proved malformed. On a legacy node: whether label 4 appeared. */
    boolean sawIndicator;
    /** The position of the LSE that the last fault is about. */
    int faultAt;

    private boolean ended;

    Stack() {
        Arrays.setAll(nases, _ -> new SubStack());
    }

    @Nullable
    Fault read(Packet packet, MnaSettings mna) {
        depth = 0;
        nasCount = 0;
        sawIndicator = false;
        ended = false;
        Fault fault = null;
        while (fault == null && !ended) {
            fault = take(packet);
            if (fault == null) {
                fault = readRestOfEntry(packet, mna);
            }
        }
        return fault;
    }

    int bytes() {
        return depth * Lse.BYTES;
    }

    /** The position of the action that follows the one at {@code position}. */
    int nextAction(int position) {
        return position + 1 + Nas.nal(lses[position]);
    }

    private @Nullable Fault readRestOfEntry(Packet packet, MnaSettings mna) {
        int label = Lse.label(lses[depth - 1]);
        if (label >= Lse.FIRST_ORDINARY_LABEL) {
            return null;
        }
        if (Lse.precedesValue(label)) {
            return ended ? Fault.MISSING_VALUE : take(packet);
        }
        sawIndicator |= label == Lse.MNA_INDICATOR;
        return label == Lse.MNA_INDICATOR && mna.enabled() ? readNas(packet, mna.layout()) : null;
    }

    private @Nullable Fault readNas(Packet packet, Layout layout) {
        int at = depth - 1;
        Fault fault = takeWithinNas(packet);
        if (fault != null) {
            return fault;
        }
        int formatB = lses[at + 1];
        int end = at + layout.nasLength(formatB);
        while (depth < end) {
            fault = takeWithinNas(packet);
            if (fault != null) {
                return fault;
            }
        }
        for (int action = at + 1; action < end; action = nextAction(action)) {
            int next = nextAction(action);
            if (next > end) {
                return fault(Fault.NAL_OVERRUN, action);
            }
            for (int extra = action + 1; extra < next; extra++) {
                if (!Nas.isFormatD(lses[extra])) {
                    return fault(Fault.NOT_FORMAT_D, extra);
                }
            }
        }
        if (Nas.scope(formatB) == Scope.RESERVED && layout.dropsUnknown(formatB)) {
            return fault(Fault.RESERVED_SCOPE, at + 1);
        }
        nases[nasCount++].reset(at, end, formatB);
        return null;
    }

    private @Nullable Fault takeWithinNas(Packet packet) {
        return ended ? Fault.EARLY_BOTTOM : take(packet);
    }

    private @Nullable Fault take(Packet packet) {
        faultAt = depth;
        if (bytes() + Lse.BYTES > packet.length()) {
            return Fault.NO_BOTTOM;
        }
        if (depth == Lse.MAX_DEPTH) {
            return Fault.TOO_DEEP;
        }
        int lse = packet.word(bytes());
        lses[depth++] = lse;
        ended = Lse.isBottom(lse);
        return null;
    }

    private Fault fault(Fault fault, int at) {
        faultAt = at;
        return fault;
    }
}

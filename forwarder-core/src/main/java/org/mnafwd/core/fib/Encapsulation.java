package org.mnafwd.core.fib;

import java.util.Arrays;
import java.util.List;
import org.mnafwd.core.wire.Lse;
import org.mnafwd.core.wire.Packet;
import org.mnafwd.core.wire.Psmh;

/** What a route puts in front of a packet, encoded but for the fields that come from each packet. */
public final class Encapsulation {
    private final int[] lses;
    private final Fill[] fills;
    private final int[] postStack;
    private final int lastLabel;
    private final boolean entropy;

    /** What an LSE still needs. */
    public enum Fill {
        /** A label: its TC and TTL. */
        LABEL,
        /** A Format A LSE: the TC and TTL of the top label (RFC 9994 section 5). */
        AS_TOP_LABEL,
        /** An entropy indicator: the TC and TTL of the label above (RFC 6790 section 4.2). */
        AS_LABEL_ABOVE,
        /** An entropy label: its value, from the flow. */
        ENTROPY,
        /** Nothing. */
        COMPLETE
    }

    /** One LSE, with S=0. */
    public record Entry(int lse, Fill fill) {}

    /** {@code postStack} holds the words that follow the stack: a control word, then PSMHs. */
    public Encapsulation(List<Entry> entries, List<Integer> postStack) {
        this.lses = entries.stream().mapToInt(Entry::lse).toArray();
        this.fills = entries.stream().map(Entry::fill).toArray(Fill[]::new);
        this.postStack = postStack.stream().mapToInt(Integer::intValue).toArray();
        this.lastLabel = Arrays.asList(fills).lastIndexOf(Fill.LABEL);
        this.entropy = Arrays.asList(fills).contains(Fill.ENTROPY);
    }

    public int depth() {
        return lses.length;
    }

    public int bytes() {
        return lses.length * Lse.BYTES + postStack.length * Psmh.WORD_BYTES;
    }

    /** Whether {@link #push} uses the flow's hash. */
    public boolean hasEntropy() {
        return entropy;
    }

    /**
     * Writes the entries in front of the packet.
     *
     * @param lastTtl the TTL of the last label
     * @param outerTtl the TTL of the labels above it
     * @param bottom whether the last LSE ends the stack
     */
    public void push(Packet packet, int tc, int lastTtl, int outerTtl, int flowHash, boolean bottom) {
        packet.push(bytes());
        int topTtl = lastLabel <= 0 ? lastTtl : outerTtl;
        int ttl = topTtl;
        for (int i = 0; i < lses.length; i++) {
            if (fills[i] == Fill.LABEL) {
                ttl = i == lastLabel ? lastTtl : outerTtl;
            }
            int lse = switch (fills[i]) {
                case LABEL, AS_LABEL_ABOVE -> Lse.withTcAndTtl(lses[i], tc, ttl);
                case AS_TOP_LABEL -> Lse.withTcAndTtl(lses[i], tc, topTtl);
                case ENTROPY -> Lse.of(entropyLabel(flowHash), 0, 0);
                case COMPLETE -> lses[i];
            };
            packet.putWord(i * Lse.BYTES, bottom && i == lses.length - 1 ? Lse.asBottom(lse) : lse);
        }
        for (int i = 0; i < postStack.length; i++) {
            packet.putWord(lses.length * Lse.BYTES + i * Psmh.WORD_BYTES, postStack[i]);
        }
    }

    /** RFC 6790 section 3: an entropy label is never a special-purpose one. */
    private static int entropyLabel(int flowHash) {
        return Lse.FIRST_ORDINARY_LABEL
                + Integer.remainderUnsigned(flowHash, Lse.MAX_LABEL + 1 - Lse.FIRST_ORDINARY_LABEL);
    }
}

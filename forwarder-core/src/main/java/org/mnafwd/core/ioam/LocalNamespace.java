package org.mnafwd.core.ioam;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;
import org.mnafwd.core.action.ActionContext;
import org.mnafwd.core.fib.Port;

/** This node within one namespace: writes its data (RFC 9197 section 4.4.2), from values that are worked out once. */
final class LocalNamespace {
    private static final int NOT_KNOWN = -1;
    private static final int SHORT_NODE = 0xffffff;
    private static final int SHORT_PORT = 0xffff;
    private static final int TIMESTAMP = TraceField.TIMESTAMP_SECONDS.mask() | TraceField.TIMESTAMP_FRACTION.mask();
    private static final int IDS = TraceField.NODE.mask() | TraceField.PORTS.mask();

    final int id;
    final TimestampFormat format;
    final @Nullable Prover prover;

    private final long nodeId;
    private final int shortNodeId;
    private final int data;
    private final long dataWide;

    /** With its header. */
    private final int[] snapshot;

    LocalNamespace(long nodeId, Namespace namespace) {
        this.nodeId = nodeId;
        id = namespace.id();
        format = namespace.timestampFormat();
        prover = namespace.proof().map(Prover::new).orElse(null);
        shortNodeId = (int) Math.min(nodeId, SHORT_NODE);
        data = (int) namespace.data().orElse(NOT_KNOWN);
        dataWide = namespace.dataWide().orElse(NOT_KNOWN);
        NodeData.Snapshot state = namespace.snapshot().orElse(new NodeData.Snapshot(OptionLayout.NO_SCHEMA, ""));
        byte[] bytes = HexFormat.of().parseHex(state.hex());
        snapshot = new int[1 + bytes.length / Integer.BYTES];
        snapshot[0] = OptionLayout.snapshotHeader(snapshot.length - 1, state.schema());
        ByteBuffer.wrap(bytes).asIntBuffer().get(snapshot, 1, snapshot.length - 1);
    }

    /** The words that {@link #write} writes. */
    int words(int traceType) {
        return TraceField.nodeWords(traceType) + (TraceField.SNAPSHOT.isIn(traceType) ? snapshot.length : 0);
    }

    /** Writes the node's data from {@code words[0]} on. */
    void write(ActionContext context, int traceType, int[] words) {
        int at = 0;
        if (TraceField.NODE.isIn(traceType)) {
            words[at++] = hopLimit(context) << 24 | shortNodeId;
        }
        if (TraceField.PORTS.isIn(traceType)) {
            words[at++] =
                    shortId(context.inPort()) << 16 | shortId(context.nextHop().port());
        }
        if ((traceType & ~IDS) != 0) {
            writeWide(context, traceType, words, writeShort(context, traceType, words, at));
        }
    }

    private int writeShort(ActionContext context, int traceType, int[] words, int from) {
        int at = from;
        long epochNs = (traceType & TIMESTAMP) == 0 ? 0 : context.receivedEpochNs();
        if (TraceField.TIMESTAMP_SECONDS.isIn(traceType)) {
            words[at++] = format.seconds(epochNs);
        }
        if (TraceField.TIMESTAMP_FRACTION.isIn(traceType)) {
            words[at++] = format.fraction(epochNs);
        }
        if (TraceField.TRANSIT_DELAY.isIn(traceType)) {
            // 2^31 is the overflow bit alone (section 4.4.2.5).
            words[at++] = (int) Math.clamp(context.elapsedNs(), 0L, 1L << 31);
        }
        if (TraceField.NAMESPACE_DATA.isIn(traceType)) {
            words[at++] = data;
        }
        if (TraceField.QUEUE_DEPTH.isIn(traceType)) {
            words[at++] = context.queuedPackets();
        }
        if (TraceField.CHECKSUM_COMPLEMENT.isIn(traceType)) {
            // A udp port computes each checksum anew, which is the first alternative of section 4.4.2.8.
            words[at++] = NOT_KNOWN;
        }
        return at;
    }

    private void writeWide(ActionContext context, int traceType, int[] words, int from) {
        int at = from;
        if (TraceField.NODE_WIDE.isIn(traceType)) {
            words[at++] = hopLimit(context) << 24 | (int) (nodeId >>> Integer.SIZE);
            words[at++] = (int) nodeId;
        }
        if (TraceField.PORTS_WIDE.isIn(traceType)) {
            words[at++] = (int) context.inPort().id();
            words[at++] = (int) context.nextHop().port().id();
        }
        if (TraceField.NAMESPACE_DATA_WIDE.isIn(traceType)) {
            words[at++] = (int) (dataWide >>> Integer.SIZE);
            words[at++] = (int) dataWide;
        }
        if (TraceField.BUFFER_OCCUPANCY.isIn(traceType)) {
            words[at++] = context.queuedBytes();
        }
        for (int i = Integer.bitCount(traceType & TraceField.UNDEFINED); i > 0; i--) {
            words[at++] = NOT_KNOWN;
        }
        if (TraceField.SNAPSHOT.isIn(traceType)) {
            System.arraycopy(snapshot, 0, words, at, snapshot.length);
        }
    }

    /** The TTL with which the packet leaves the node (section 4.4.2.1). */
    private static int hopLimit(ActionContext context) {
        return context.isIngress() ? context.ttl() : Math.max(context.ttl() - 1, 0);
    }

    /** Cutting an id short would name another port. */
    private static int shortId(Port port) {
        return port.id() == Port.NO_ID ? SHORT_PORT : (int) Math.min(port.id(), SHORT_PORT);
    }
}

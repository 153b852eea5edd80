package org.mnafwd.daemon.decode;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.mnafwd.core.ioam.CarriedOption;
import org.mnafwd.core.ioam.IoamOption;
import org.mnafwd.core.ioam.NodeData;
import org.mnafwd.core.ioam.OptionLayout;
import org.mnafwd.core.ioam.OptionType;
import org.mnafwd.core.ioam.TraceField;
import org.mnafwd.core.wire.Names;
import org.mnafwd.core.wire.Place;

/** Gives the words of one IOAM option their names and fields. */
final class IoamWords {
    /** Stands for a field of all ones, which its node could not fill. */
    private static final String NOT_KNOWN = "none";

    private final List<Word> words;
    private final CarriedOption carried;
    private int position;

    private IoamWords(List<Word> words, CarriedOption carried) {
        this.words = words;
        this.carried = carried;
        this.position = carried.position();
    }

    /** Changes {@code words}, which are those of the stack or those after it, as the option's place says. */
    static void annotate(List<Word> words, CarriedOption carried) {
        new IoamWords(words, carried).annotate();
    }

    private void annotate() {
        IoamOption option = carried.option();
        addToAction(option);
        switch (option) {
            case IoamOption.Trace trace -> trace(trace);
            case IoamOption.ProofOfTransit proof -> {
                name("header", "namespace", proof.namespace(), "pot-type", 0);
                nameLong("packet-id", "0x%016x".formatted(proof.packetId()));
                nameLong("cumulative", "0x%016x".formatted(proof.cumulative()));
            }
            case IoamOption.EdgeToEdge edge -> edgeToEdge(edge);
            case IoamOption.DirectExport export -> {
                name("header", "namespace", export.namespace(), "dex-flags", export.flags());
                name("trace type", "fields", fieldNames(export.traceType()));
                export.flowId().ifPresent(id -> name("flow-id", "flow-id", id));
                export.sequence().ifPresent(number -> name("sequence", "sequence", number));
            }
            case IoamOption.Unknown _ -> {}
        }
    }

    private void addToAction(IoamOption option) {
        Word action = words.get(position);
        Map<String, Object> fields = new LinkedHashMap<>(action.fields());
        if (carried.place() == Place.POST_STACK) {
            OptionType type = OptionType.of(carried.optionType());
            fields.put("block", carried.block());
            fields.put("option", type == null ? "type-" + carried.optionType() : Names.of(type));
        }
        if (option instanceof IoamOption.Unknown unknown && unknown.malformed()) {
            fields.put("malformed", true);
        }
        words.set(position++, new Word(action.position(), action.bits(), action.kind(), action.name(), fields));
    }

    private void trace(IoamOption.Trace trace) {
        int type = trace.traceType();
        name(
                "header",
                "namespace",
                trace.namespace(),
                "node-len",
                TraceField.nodeWords(type),
                "overflow",
                trace.overflow() ? 1 : 0,
                "remaining-len",
                trace.remainingWords());
        name("trace type", "fields", fieldNames(type));
        for (int i = 0; !trace.incremental() && i < trace.remainingWords(); i++) {
            name("free");
        }
        for (int hop = trace.hops().size(); hop > 0; hop--) {
            int end = position + TraceField.nodeWords(type);
            for (TraceField field : TraceField.in(type & ~TraceField.SNAPSHOT.mask())) {
                field(hop, field);
            }
            while (position < end) {
                name("hop " + hop + " undefined");
            }
            if (TraceField.SNAPSHOT.isIn(type)) {
                snapshot(hop, trace.hops().get(hop - 1).snapshot());
            }
        }
    }

    /** Each field is read by itself, since a hop's short and wide ids may differ. */
    private void field(int hop, TraceField field) {
        int from = (position - carried.position() - 1) * Integer.BYTES;
        int length = TraceField.nodeWords(field.mask());
        NodeData data = NodeData.parse(
                        field.mask(), Arrays.copyOfRange(carried.optionBytes(), from, from + length * Integer.BYTES))
                .orElseThrow();
        Object[] fields = switch (field) {
            case NODE, NODE_WIDE ->
                new Object[] {"hop-limit", data.hopLimit().orElseThrow(), "node", shown(data.nodeId())};
            case PORTS, PORTS_WIDE -> new Object[] {"in-port", shown(data.inPort()), "out-port", shown(data.outPort())};
            case TIMESTAMP_SECONDS -> new Object[] {"seconds", shown(data.seconds())};
            case TIMESTAMP_FRACTION -> new Object[] {"fraction", shown(data.fraction())};
            case TRANSIT_DELAY -> new Object[] {"transit-delay-ns", shown(data.transitDelayNs())};
            case NAMESPACE_DATA -> new Object[] {"namespace-data", inHex(data.namespaceData())};
            case NAMESPACE_DATA_WIDE -> new Object[] {"namespace-data", inHex(data.namespaceDataWide())};
            case QUEUE_DEPTH -> new Object[] {"queue-depth", shown(data.queueDepth())};
            case CHECKSUM_COMPLEMENT -> new Object[] {"checksum-complement", inHex(data.checksumComplement())};
            case BUFFER_OCCUPANCY -> new Object[] {"buffer-occupancy", shown(data.bufferOccupancy())};
            case SNAPSHOT -> throw new IllegalArgumentException("a snapshot has no fixed length");
        };
        name("hop " + hop, fields);
        if (length > 1) {
            name("hop " + hop);
        }
    }

    private void snapshot(int hop, Optional<NodeData.Snapshot> snapshot) {
        int length = snapshot.map(state -> state.hex().length() / (2 * Integer.BYTES))
                .orElse(0);
        name(
                "hop " + hop,
                "snapshot-words",
                length,
                "schema",
                snapshot.<Object>map(NodeData.Snapshot::schema).orElse(NOT_KNOWN));
        for (int i = 0; i < length; i++) {
            name("hop " + hop + " snapshot");
        }
    }

    private void edgeToEdge(IoamOption.EdgeToEdge edge) {
        int type = OptionLayout.edgeToEdgeType(words.get(position).bits());
        name("header", "namespace", edge.namespace(), "e2e-type", "0x%04x".formatted(type));
        if (edge.sequenceBits() == Long.SIZE) {
            nameLong(
                    "sequence",
                    new BigInteger(Long.toUnsignedString(edge.sequence().orElseThrow())));
        } else {
            edge.sequence().ifPresent(number -> name("sequence", "sequence", number));
        }
        if ((type & OptionLayout.SECONDS) != 0) {
            name("timestamp", "seconds", shown(edge.seconds()));
        }
        if ((type & OptionLayout.FRACTION) != 0) {
            name("timestamp", "fraction", shown(edge.fraction()));
        }
    }

    private void nameLong(String name, Object value) {
        name(name, name, value);
        name(name);
    }

    /** Names the next word. A Format D LSE keeps its own fields, ahead of the new ones. */
    private void name(String name, Object... fields) {
        Word word = words.get(position);
        Map<String, Object> all = new LinkedHashMap<>(word.fields());
        all.putAll(Word.of(position, word.bits(), word.kind(), name, fields).fields());
        words.set(position++, new Word(word.position(), word.bits(), word.kind(), name, all));
    }

    private static List<String> fieldNames(int traceType) {
        return TraceField.in(traceType).stream().map(Names::of).toList();
    }

    private static Object shown(OptionalLong value) {
        return value.isPresent() ? value.getAsLong() : NOT_KNOWN;
    }

    private static String inHex(OptionalLong value) {
        return value.isPresent() ? "0x" + Long.toHexString(value.getAsLong()) : NOT_KNOWN;
    }
}

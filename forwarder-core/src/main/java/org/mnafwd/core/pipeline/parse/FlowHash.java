package org.mnafwd.core.pipeline.parse;

import java.util.function.IntBinaryOperator;
import org.jspecify.annotations.Nullable;
import org.mnafwd.core.action.NetworkAction;
import org.mnafwd.core.encoding.Encoding;
import org.mnafwd.core.fib.Port;
import org.mnafwd.core.fib.PortType;
import org.mnafwd.core.format.Ethernet;
import org.mnafwd.core.format.Ip;
import org.mnafwd.core.format.Lse;
import org.mnafwd.core.format.Nas;
import org.mnafwd.core.format.Packet;
import org.mnafwd.core.format.Payload;
import org.mnafwd.core.format.StackCursor;
import org.mnafwd.core.route.table.ForwardingTable;
import org.mnafwd.core.settings.MnaSettings;
import org.mnafwd.core.wire.Place;

/**
 * Hashes a packet's flow, for choosing a worker, a next hop, an entropy label and a UDP source port. For one thread.
 *
 * <p>The key is the topmost entropy label (RFC 6790 section 4.3) or action with entropy, or else the ordinary labels and the
 * payload's addresses, protocol and ports. No other action data is in it (RFC 9994 sections 5.2 and 12.3). This runs before the
 * packet is checked, so it takes any bytes.
 */
public final class FlowHash {
    private static final int UDP = 17;
    private static final int SCTP = 132;

    private final long seed;
    private final UncheckedStack reader;
    private final IntBinaryOperator entropyOfAction = this::entropy;

    /** The in-stack actions whose data stands for the flow, by opcode. */
    private final @Nullable NetworkAction[] withEntropy = new NetworkAction[Nas.OPCODES];

    public FlowHash(ForwardingTable table) {
        MnaSettings mna = table.mna();
        seed = mix(0, table.hashSeed());
        reader = new UncheckedStack(mna);
        for (int opcode = 0; (mna.enabled() || mna.extension() != null) && opcode < Nas.OPCODES; opcode++) {
            withEntropy[opcode] = mna.codePoints().action(Place.IN_STACK, opcode);
            if (entropy(opcode, 0) == NetworkAction.NO_ENTROPY) {
                withEntropy[opcode] = null;
            }
        }
    }

    /** The hash of a packet as {@code port} carries it. */
    public int ofReceived(Packet packet, Port port) {
        return of(packet, LinkLayer.headerBytes(packet, port), port.type());
    }

    int of(Packet packet, int at, PortType type) {
        return finish(
                type.carriesMpls()
                        ? ofStack(packet, at)
                        : type.carriesIp() ? ofIp(packet, at, seed) : ofFrame(packet, at, seed));
    }

    /** The hash of the IP packet or frame at {@code at}, without labels or a seed, so that all nodes agree on it. */
    public static int ofPayload(Packet packet, int at) {
        return finish(
                Payload.isIp(packet, at) ? ofIp(packet, at, 0) : ofFrame(packet, Payload.frameOffset(packet, at), 0));
    }

    private long ofStack(Packet packet, int top) {
        StackCursor stack = reader.read(packet, top);
        long hash = seed;
        for (int at = 0, end; at < stack.depth(); at = end) {
            end = stack.after(at);
            if (end > stack.depth()) {
                return hash;
            }
            int label = stack.label(at);
            Encoding encoding = reader.encodingOf(stack.entry(at));
            int entropy = label == Lse.ENTROPY_INDICATOR
                    ? stack.label(at + 1)
                    : encoding == null ? NetworkAction.NO_ENTROPY : encoding.entropy(at, end, entropyOfAction);
            if (entropy >= 0) {
                return mix(seed, entropy);
            }
            hash = encoding == null && label >= Lse.FIRST_ORDINARY_LABEL ? mix(hash, label) : hash;
        }
        int payload = top + reader.payloadOffset();
        return Payload.isIp(packet, payload) ? ofIp(packet, payload, hash) : hash;
    }

    private int entropy(int opcode, int data) {
        NetworkAction action = withEntropy[opcode];
        try {
            return action == null ? NetworkAction.NO_ENTROPY : action.entropy(data);
        } catch (Exception | AssertionError | LinkageError | StackOverflowError _) {
            // The packet is hashed as if the action were not there.
            return NetworkAction.NO_ENTROPY;
        }
    }

    private static long ofFrame(Packet packet, int at, long seed) {
        if (at + Ethernet.HEADER_BYTES > packet.length()) {
            return seed;
        }
        long hash = mix(mix(seed, Ethernet.destination(packet, at)), Ethernet.source(packet, at));
        int type = Ethernet.innerTypeOffset(packet, at);
        for (int tag = at + Ethernet.TYPE; tag < type; tag += Ethernet.TAG_BYTES) {
            // The priority is no part of a flow, and a tag of VLAN 0 holds nothing else.
            int vlan = Ethernet.vlan(packet, tag);
            hash = vlan == Ethernet.UNTAGGED ? hash : mix(hash, vlan);
        }
        return Ethernet.isIp(packet.u16(type)) ? ofIp(packet, type + Short.BYTES, hash) : hash;
    }

    private static long ofIp(Packet packet, int at, long seed) {
        int length = Ip.wholeLength(packet, at);
        if (length == Ip.NOT_IP) {
            return seed;
        }
        long hash = seed;
        int addresses = Ip.sourceOffset(packet, at);
        for (int i = 0; i < 2 * Ip.addressBytes(packet, at); i += Long.BYTES) {
            hash = mix(hash, packet.u64(addresses + i));
        }
        int protocol = Ip.protocol(packet, at);
        int header = Ip.headerBytes(packet, at);
        // Only a datagram's first fragment has ports, and its fragments must stay together.
        boolean hasPorts = (protocol == Ip.PROTOCOL_TCP || protocol == UDP || protocol == SCTP)
                && header + Integer.BYTES <= length
                && !(Ip.isV4(packet, at) && Ip.isV4Fragment(packet, at));
        return mix(hash, (long) protocol << 32 | (hasPorts ? Integer.toUnsignedLong(packet.word(at + header)) : 0));
    }

    private static int finish(long hash) {
        return (int) (mix(hash, 0) >>> 32);
    }

    private static long mix(long hash, long value) {
        long mixed = (hash ^ value) * 0x9e3779b97f4a7c15L;
        return mixed ^ mixed >>> 29;
    }
}

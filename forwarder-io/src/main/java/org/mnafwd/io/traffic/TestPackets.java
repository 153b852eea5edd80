package org.mnafwd.io.traffic;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mnafwd.core.fib.Encapsulation;
import org.mnafwd.core.pipeline.Payload;
import org.mnafwd.core.wire.Checksum;
import org.mnafwd.core.wire.Ethernet;
import org.mnafwd.core.wire.Ip;
import org.mnafwd.core.wire.Lse;
import org.mnafwd.core.wire.Packet;
import org.mnafwd.io.linux.Memory;

/**
 * Makes the test packets of one trial, and knows them again. A packet's number says which stream it belongs to and when
 * it was due, so that is all it carries, after the trial's own mark.
 *
 * <pre>
 * | stack | IPv4 | UDP | trial 32 | number 32 | zeros |
 * </pre>
 */
final class TestPackets implements AutoCloseable {
    static final int MIN_IP_BYTES = 36;
    static final long FOREIGN = -1;

    private static final int PORTS = 20;
    private static final int TRIAL = 28;
    private static final int NUMBER = 32;
    private static final int FIRST_PORT = 1024;
    private static final int PORT_BITS = 15;
    private static final int TTL = 64;
    private static final int SLOT_BYTES = 1 << 15;
    private static final int HEADROOM = SLOT_BYTES / 2;

    private final Traffic traffic;
    private final @Nullable Encapsulation stack;
    private final int mark = ThreadLocalRandom.current().nextInt();
    private final int[] ipBytes;
    private final Memory templates;
    /** The streams in the order of their turns. It is shuffled, so that no prefetcher can guess the next label. */
    private final int[] streams;

    private int size;
    private int turn;
    private int flowHash;

    TestPackets(Traffic traffic) {
        this.traffic = traffic;
        stack = traffic.stack().orElse(null);
        ipBytes = traffic.sentFrameBytes().stream()
                .mapToInt(bytes -> bytes - Traffic.FRAME_OVERHEAD - traffic.stackBytes())
                .toArray();
        templates = Memory.allocate(ipBytes.length * SLOT_BYTES);
        Packet packet = new Packet();
        for (int i = 0; i < ipBytes.length; i++) {
            writeHeaders(template(packet, i));
        }
        List<Integer> order = IntStream.range(0, Math.max(traffic.flows(), traffic.labels()))
                .boxed()
                .collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(order, new Random(1));
        streams = order.stream().mapToInt(Integer::intValue).toArray();
    }

    private Packet template(Packet packet, int index) {
        return packet.wrap(templates.address() + (long) index * SLOT_BYTES + HEADROOM, ipBytes[index], HEADROOM);
    }

    private void writeHeaders(Packet ip) {
        ip.putWord(0, 0x4500_0000 | ip.length());
        ip.putWord(4, 0x4000); // don't fragment
        ip.putWord(8, (TTL << 24) | (17 << 16));
        ip.putWord(12, 0xc612_0001); // 198.18.0.1
        ip.putWord(16, 0xc613_0001); // 198.19.0.1
        ip.putU16(10, Checksum.finish(Checksum.sum(ip, 0, Ip.V4_HEADER_BYTES)));
        ip.putU16(PORTS + 4, ip.length() - Ip.V4_HEADER_BYTES);
        ip.putWord(TRIAL, mark);
    }

    /** Packet N belongs to the stream whose turn is N modulo this. */
    int streamCount() {
        return streams.length;
    }

    /** Makes the packet with this number, which must be one more than the last, and returns its ethertype. */
    int next(Packet packet, long number) {
        int stream = streams[turn];
        int flow = stream < traffic.flows() ? stream : stream % traffic.flows();
        template(packet, size);
        turn = turn + 1 == streams.length ? 0 : turn + 1;
        size = size + 1 == ipBytes.length ? 0 : size + 1;
        flowHash = flow * 0x9e3779b1;
        packet.putU16(PORTS, FIRST_PORT + (flow & ((1 << PORT_BITS) - 1)));
        packet.putU16(PORTS + 2, FIRST_PORT + (flow >>> PORT_BITS));
        packet.putWord(NUMBER, (int) number);
        if (stack == null) {
            return Ethernet.IPV4;
        }
        stack.push(packet, 0, TTL, TTL, flowHash, true);
        if (traffic.labels() > 1) {
            packet.putWord(0, packet.word(0) + Lse.of(stream % traffic.labels(), 0, 0));
        }
        return Ethernet.MPLS;
    }

    /** The hash of the flow of the packet last made. */
    int flowHash() {
        return flowHash;
    }

    /** The number of a packet of this trial, whatever a router did to its stack; else {@link #FOREIGN}. */
    long numberOf(Packet packet, boolean ethernet) {
        int at = 0;
        int type = Ethernet.MPLS;
        if (ethernet && packet.length() >= Ethernet.HEADER_BYTES + Ethernet.TAG_BYTES) {
            boolean tagged = Ethernet.type(packet) == Ethernet.VLAN;
            at = Ethernet.HEADER_BYTES + (tagged ? Ethernet.TAG_BYTES : 0);
            type = tagged ? Ethernet.taggedType(packet) : Ethernet.type(packet);
        }
        int ip = type == Ethernet.MPLS ? Payload.offset(packet, at, traffic.mna()) : at;
        boolean ours = Ip.wholeLength(packet, ip) >= MIN_IP_BYTES && packet.word(ip + TRIAL) == mark;
        return ours ? Integer.toUnsignedLong(packet.word(ip + NUMBER)) : FOREIGN;
    }

    @Override
    public void close() {
        templates.close();
    }
}

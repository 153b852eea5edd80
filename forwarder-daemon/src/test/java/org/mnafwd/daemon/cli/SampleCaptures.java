package org.mnafwd.daemon.cli;

import static org.mnafwd.core.testing.Packets.action;
import static org.mnafwd.core.testing.Packets.entropy;
import static org.mnafwd.core.testing.Packets.frame;
import static org.mnafwd.core.testing.Packets.ipv4;
import static org.mnafwd.core.testing.Packets.ipv6;
import static org.mnafwd.core.testing.Packets.label;
import static org.mnafwd.core.testing.Packets.nas;
import static org.mnafwd.core.testing.Packets.packet;
import static org.mnafwd.core.testing.Packets.raw;
import static org.mnafwd.core.testing.Packets.taggedFrame;
import static org.mnafwd.core.testing.Packets.words;
import static org.mnafwd.core.testing.TestNode.OUT;
import static org.mnafwd.core.testing.TestNode.WEST;
import static org.mnafwd.core.wire.Scope.HBH;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.mnafwd.core.testing.Part;
import org.mnafwd.io.capture.PcapngWriter;

/** Captures of one MPLS packet under every link layer that is read. */
final class SampleCaptures {
    /** tshark takes the LSEs of a NAS for labels, so it can judge where the stack starts and ends, whatever is in it. */
    static final byte[] MPLS =
            packet(label(100).tc(5).ttl(9), entropy(77), nas(HBH, action(8)), label(0xfffff), ipv4());

    private SampleCaptures() {}

    /** Each link layer's pcap file, by a name for it. */
    static Map<String, byte[]> all() {
        byte[] inIpv4 = inUdp(ipv4(), 6635);
        byte[] inIpv6 = inUdp(ipv6(), 6635);
        byte[] providerTagged = taggedFrame(20, taggedFrame(10, frame(MPLS)));
        providerTagged[12] = (byte) 0x88;
        providerTagged[13] = (byte) 0xa8;
        return new TreeMap<>(Map.ofEntries(
                Map.entry("Ethernet", pcap(1, frame(MPLS))),
                Map.entry("stacked VLANs", pcap(1, providerTagged)),
                Map.entry(
                        "Arista timestamp",
                        pcap(1, frame(1, 2, 0xd28b, after("0001 0010 0000000100000002 8847", MPLS)))),
                Map.entry("Linux cooked", pcap(113, after("0000 0001 0006 0200000000010000 8847", MPLS))),
                Map.entry("Linux cooked v2", pcap(276, after("8847 0000 00000002 0001 00 06 0200000000010000", MPLS))),
                Map.entry("PPP", pcap(9, after("ff03 0281", MPLS))),
                Map.entry("PPP without address", pcap(9, after("0281", MPLS))),
                Map.entry("UDP on compressed PPP", pcap(9, after("21", inIpv4))),
                Map.entry("UDP on Ethernet, padded", pcap(1, frame(1, 2, 0x0800, packet(raw(inIpv4), words(0))))),
                Map.entry("UDP on raw IPv4", pcap(101, inIpv4)),
                Map.entry("UDP on raw IPv6", pcap(101, inIpv6))));
    }

    static byte[] inUdp(Part.IpPacket outer, int port) {
        int udp = outer.length() - 28;
        byte[] bytes = outer.length(udp + 8 + MPLS.length).bytes();
        return ByteBuffer.wrap(bytes)
                .putChar(udp + 2, (char) port)
                .put(udp + 8, MPLS)
                .array();
    }

    static byte[] pcap(int linkType, byte[]... packets) {
        ByteBuffer file = ByteBuffer.allocate(
                24 + Stream.of(packets).mapToInt(bytes -> 16 + bytes.length).sum());
        file.putInt(0xa1b2c3d4).putInt(0x0002_0004).putLong(0).putInt(262_144).putInt(linkType);
        for (byte[] bytes : packets) {
            file.putInt(1_700_000_000)
                    .putInt(250_000)
                    .putInt(bytes.length)
                    .putInt(bytes.length)
                    .put(bytes);
        }
        return file.array();
    }

    /** What {@link PcapngWriter} makes of the packet on an ethernet port and on a udp port. */
    static byte[] written() {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try (PcapngWriter writer = new PcapngWriter(file)) {
            writer.write(WEST, true, 1_700_000_000_000_000_001L, frame(MPLS), "received");
            writer.write(OUT, false, 1_700_000_000_000_000_002L, MPLS, "");
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return file.toByteArray();
    }

    private static byte[] after(String header, byte[] payload) {
        return packet(raw(HexFormat.of().parseHex(header.replace(" ", ""))), raw(payload));
    }
}

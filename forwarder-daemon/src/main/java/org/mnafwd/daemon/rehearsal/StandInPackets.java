package org.mnafwd.daemon.rehearsal;

import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.List;
import org.mnafwd.core.format.Ip;
import org.mnafwd.daemon.run.SampleDatagram;

/** What the {@link StandIn} forwards: a packet for each of its prefixes, with both versions of IP, UDP and TCP. */
final class StandInPackets {
    private static final int TCP_HEADER_BYTES = 20;
    private static final int ACK_AND_PUSH = 0x18;
    private static final int TTL = 64;

    private StandInPackets() {}

    static List<byte[]> all() {
        return List.of(SampleDatagram.of("198.51.100.1", TTL, 1), SampleDatagram.of("203.0.113.1", TTL, 2), segment());
    }

    /** No host receives it, so it needs no checksum. */
    private static byte[] segment() {
        int tcpBytes = TCP_HEADER_BYTES + Long.BYTES;
        return ByteBuffer.allocate(Ip.V6_HEADER_BYTES + tcpBytes)
                .putInt(6 << 28)
                .putInt((tcpBytes << 16) | (Ip.PROTOCOL_TCP << 8) | TTL)
                .put(InetAddress.ofLiteral("2001:db8:1::1").getAddress())
                .put(InetAddress.ofLiteral("2001:db8:2::1").getAddress())
                .putInt((50_000 << 16) | 9)
                .putLong(0)
                .putInt(((TCP_HEADER_BYTES / Integer.BYTES) << 28) | (ACK_AND_PUSH << 16))
                .array();
    }
}

package org.mnafwd.core.format;

/** An IPv4 (RFC 791) or IPv6 (RFC 8200) header, {@code at} bytes into a packet. */
public final class Ip {
    public static final int V4_HEADER_BYTES = 20;
    public static final int V6_HEADER_BYTES = 40;
    public static final int NOT_IP = -1;
    public static final int PROTOCOL_TCP = 6;

    /** {@link #setTtl} changes nothing past so many bytes. */
    public static final int TTL_BYTES = 12;

    private static final int V4_LENGTH = 2;
    private static final int V4_FRAGMENT = 6;
    private static final int V4_TTL = 8;
    private static final int V4_PROTOCOL = 9;
    private static final int V4_CHECKSUM = 10;
    private static final int V4_SOURCE = 12;
    public static final int V4_DESTINATION = 16;
    private static final int V6_LENGTH = 4;
    private static final int V6_NEXT_HEADER = 6;
    private static final int V6_HOP_LIMIT = 7;
    private static final int V6_SOURCE = 8;
    public static final int V6_DESTINATION = 24;

    private Ip() {}

    /** The length of the IP packet by its own header, or {@link #NOT_IP} unless a whole one is there. */
    public static int wholeLength(Packet packet, int at) {
        int available = packet.length() - at;
        if (available < V4_HEADER_BYTES) {
            return NOT_IP;
        }
        int version = packet.u8(at) >>> 4;
        if (version == 4) {
            int header = headerBytes(packet, at);
            int length = packet.u16(at + V4_LENGTH);
            return header >= V4_HEADER_BYTES && header <= length && length <= available ? length : NOT_IP;
        }
        int length = V6_HEADER_BYTES + packet.u16(at + V6_LENGTH);
        return version == 6 && length <= available ? length : NOT_IP;
    }

    public static boolean isV4(Packet packet, int at) {
        return packet.u8(at) >>> 4 == 4;
    }

    /** With IPv4 options, without IPv6 extension headers. */
    public static int headerBytes(Packet packet, int at) {
        return isV4(packet, at) ? (packet.u8(at) & 0xf) * 4 : V6_HEADER_BYTES;
    }

    public static int protocol(Packet packet, int at) {
        return packet.u8(at + (isV4(packet, at) ? V4_PROTOCOL : V6_NEXT_HEADER));
    }

    /** Whether an IPv4 packet is any part of a fragmented one. */
    public static boolean isV4Fragment(Packet packet, int at) {
        return (packet.u16(at + V4_FRAGMENT) & 0x3fff) != 0;
    }

    /** Whether it is IPv4 without the DF flag. */
    public static boolean mayFragment(Packet packet, int at) {
        return isV4(packet, at) && (packet.u16(at + V4_FRAGMENT) & 0x4000) == 0;
    }

    /** The top three bits of the DSCP. */
    public static int precedence(Packet packet, int at) {
        return packet.u16(at) >>> (isV4(packet, at) ? 5 : 9) & 7;
    }

    public static int ttl(Packet packet, int at) {
        return packet.u8(at + (isV4(packet, at) ? V4_TTL : V6_HOP_LIMIT));
    }

    /** Updates the IPv4 checksum incrementally (RFC 1624 equation 3), so that a wrong one stays wrong. */
    public static void setTtl(Packet packet, int at, int ttl) {
        if (!isV4(packet, at)) {
            packet.putU8(at + V6_HOP_LIMIT, ttl);
            return;
        }
        int before = packet.u16(at + V4_TTL);
        if (before >>> 8 != ttl) {
            packet.putU8(at + V4_TTL, ttl);
            int sum = (~packet.u16(at + V4_CHECKSUM) & 0xffff) + (~before & 0xffff) + packet.u16(at + V4_TTL);
            packet.putU16(at + V4_CHECKSUM, Checksum.finish(sum));
        }
    }

    /** The offset of the source address, which the destination address follows. */
    public static int sourceOffset(Packet packet, int at) {
        return at + (isV4(packet, at) ? V4_SOURCE : V6_SOURCE);
    }

    public static int destinationOffset(Packet packet, int at) {
        return at + (isV4(packet, at) ? V4_DESTINATION : V6_DESTINATION);
    }

    public static int addressBytes(Packet packet, int at) {
        return isV4(packet, at) ? 4 : 16;
    }
}

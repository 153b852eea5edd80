package org.mnafwd.io.port.tun.offload;

import org.mnafwd.core.format.Checksum;
import org.mnafwd.core.format.Ethernet;
import org.mnafwd.core.format.Ip;
import org.mnafwd.core.format.Packet;

/** Where the headers of a TCP segment (RFC 9293 section 3.1) lie. It serves for any packet with the same layout. */
final class TcpHeaders {
    static final int SEQUENCE = 4;
    static final int ACKNOWLEDGMENT = 8;
    /** The 16 bits of data offset and flags. */
    static final int CONTROL = 12;

    static final int WINDOW = 14;
    static final int CHECKSUM = 16;
    static final int URGENT_POINTER = 18;

    static final int FIN = 0x01;
    static final int SYN = 0x02;
    static final int RST = 0x04;
    static final int PSH = 0x08;
    static final int ACK = 0x10;
    static final int URG = 0x20;
    static final int CWR = 0x80;

    static final int V4_ID = 4;

    private static final int MIN_BYTES = 20;
    private static final int V4_LENGTH = 2;
    private static final int V4_CHECKSUM = 10;
    private static final int V6_LENGTH = 4;
    private static final int HOP_BY_HOP = 0;
    private static final int ROUTING = 43;
    private static final int DESTINATION_OPTIONS = 60;

    private final boolean framed;

    boolean v4;
    int ip;
    int tcp;
    int payload;

    /** @param framed whether packets start with an Ethernet header */
    TcpHeaders(boolean framed) {
        this.framed = framed;
    }

    /** False unless the packet is TCP, no fragment, and holds all its headers. */
    boolean find(Packet packet) {
        ip = framed ? behindTags(packet) : 0;
        if (ip + Ip.V4_HEADER_BYTES + MIN_BYTES > packet.length()) {
            return false;
        }
        v4 = Ip.isV4(packet, ip);
        if ((!v4 && packet.u8(ip) >>> 4 != 6)
                || (framed && packet.u16(ip - Short.BYTES) != (v4 ? Ethernet.IPV4 : Ethernet.IPV6))) {
            return false;
        }
        tcp = ip + Ip.headerBytes(packet, ip);
        if (v4 && (tcp < ip + Ip.V4_HEADER_BYTES || Ip.isV4Fragment(packet, ip))) {
            return false;
        }
        int protocol = Ip.protocol(packet, ip);
        while (!v4 && isExtension(protocol) && tcp + MIN_BYTES <= packet.length()) {
            protocol = packet.u8(tcp);
            tcp += (packet.u8(tcp + 1) + 1) * 8;
        }
        if (protocol != Ip.PROTOCOL_TCP || tcp + MIN_BYTES > packet.length()) {
            return false;
        }
        payload = tcp + (control(packet) >>> 12) * 4;
        return payload >= tcp + MIN_BYTES && payload <= packet.length();
    }

    /** Passes only the tags that Linux knows, as it could not cut a merged frame with another. */
    private static int behindTags(Packet frame) {
        int type = Ethernet.TYPE;
        while (type + Short.BYTES <= frame.length()
                && (frame.u16(type) == Ethernet.VLAN || frame.u16(type) == Ethernet.SERVICE_VLAN)) {
            type += Ethernet.TAG_BYTES;
        }
        return type + Short.BYTES;
    }

    private static boolean isExtension(int protocol) {
        return protocol == HOP_BY_HOP || protocol == ROUTING || protocol == DESTINATION_OPTIONS;
    }

    /** Whether there are IPv4 options or IPv6 extension headers. */
    boolean hasIpOptions() {
        return tcp - ip != (v4 ? Ip.V4_HEADER_BYTES : Ip.V6_HEADER_BYTES);
    }

    int gsoType() {
        return v4 ? VnetHeader.GSO_TCP_V4 : VnetHeader.GSO_TCP_V6;
    }

    int control(Packet packet) {
        return packet.u16(tcp + CONTROL);
    }

    /** The sum of the pseudo-header, without its length. */
    long pseudoHeader(Packet packet) {
        return Checksum.sum(packet, Ip.sourceOffset(packet, ip), 2 * Ip.addressBytes(packet, ip)) + Ip.PROTOCOL_TCP;
    }

    /** The checksum of a packet as it stands, which is 0 if its checksum field is right. */
    int checksum(Packet packet, long pseudoHeader) {
        int bytes = packet.length() - tcp;
        return Checksum.finish(pseudoHeader + bytes + Checksum.sum(packet, tcp, bytes));
    }

    boolean hasGoodChecksums(Packet packet) {
        return (!v4 || v4Checksum(packet) == 0) && checksum(packet, pseudoHeader(packet)) == 0;
    }

    /** Makes the IP header's length, and its checksum, fit the packet. */
    void fitIpHeader(Packet packet) {
        if (v4) {
            packet.putU16(ip + V4_LENGTH, packet.length() - ip);
            packet.putU16(ip + V4_CHECKSUM, 0);
            packet.putU16(ip + V4_CHECKSUM, v4Checksum(packet));
        } else {
            packet.putU16(ip + V6_LENGTH, packet.length() - ip - Ip.V6_HEADER_BYTES);
        }
    }

    private int v4Checksum(Packet packet) {
        return Checksum.finish(Checksum.sum(packet, ip, tcp - ip));
    }
}

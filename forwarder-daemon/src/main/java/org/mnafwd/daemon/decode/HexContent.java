package org.mnafwd.daemon.decode;

import java.util.Set;
import org.mnafwd.io.capture.CapturedPacket;
import org.mnafwd.io.capture.Contents;
import org.mnafwd.io.capture.LinkType;

/** What a line of hex holds, since it does not say. */
public enum HexContent {
    /** A frame if it reads as an Ethernet header and MPLS, IP or ARP; else a stack. */
    AUTO,
    FRAME,
    STACK;

    private static final int ARP = 0x0806;

    /** The link type with which to read the packet. */
    int linkType(CapturedPacket packet) {
        if (packet.linkType() != LinkType.UNSTATED) {
            return packet.linkType();
        }
        return this == FRAME || (this == AUTO && isFrame(packet.bytes())) ? LinkType.ETHERNET : LinkType.MPLS;
    }

    private static boolean isFrame(byte[] bytes) {
        Contents contents = Contents.of(LinkType.ETHERNET, bytes, Set.of());
        return contents.mpls() != null
                || contents.etherType() == ARP
                || (contents.isIp()
                        && Contents.of(LinkType.RAW, contents.network(), Set.of())
                                        .etherType()
                                == contents.etherType());
    }
}

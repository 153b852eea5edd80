package org.mnafwd.io.capture;

/** What a captured packet starts with: the LINKTYPE numbers that pcap and pcapng share. */
public final class LinkType {
    /** A line of hex, which does not say. */
    public static final int UNSTATED = -1;

    public static final int ETHERNET = 1;
    public static final int PPP = 9;
    /** Raw IP, as Linux numbers it in some old files. */
    public static final int RAW_LINUX = 12;

    public static final int PPP_HDLC = 50;
    public static final int RAW = 101;
    public static final int LINUX_SLL = 113;
    public static final int MPLS = 219;
    public static final int IPV4 = 228;
    public static final int IPV6 = 229;
    public static final int LINUX_SLL2 = 276;

    private LinkType() {}
}

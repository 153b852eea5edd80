package org.mnafwd.io.icmp;

/** What becomes of packets that expire or are too big. They also count as dropped. */
public enum IcmpCounter {
    ICMP_ERRORS("ICMP errors that the node made"),
    ICMP_RATE_LIMITED("ICMP errors that the rate limit held back"),
    ICMP_UNROUTABLE("ICMP errors that had no source address or no way back"),
    FRAGMENTED_PACKETS("IPv4 packets that were too big, and were sent on as fragments"),
    SLOW_PATH_FULL("ICMP errors and fragments that were lost because the slow path was full");

    private final String meaning;

    IcmpCounter(String meaning) {
        this.meaning = meaning;
    }

    public String meaning() {
        return meaning;
    }
}

package org.mnafwd.core.stats;

/** What a node counts besides drops. With the drop reasons, the first five complete RFC 9994 section 12.1. */
public enum NodeCounter {
    MNA_PACKETS("Packets received with at least one NAS"),
    NAS_PROCESSED("NASes whose actions ran"),
    UNKNOWN_SKIPPED_PACKETS("Packets in which at least one unknown action was skipped"),
    NAS_BEYOND_DEPTH("HbH NASes that did not run because they end past the readable depth"),
    PSMH_BEYOND_DEPTH("Post-stack headers that did not run because they end past the readable depth"),
    NAS_LOST("Last copies of HbH or I2E NASes that a pop removed; the route should probably say php"),
    BACKUP_PACKETS("Packets given to a backup next hop"),
    REROUTES_MARKED("Packets that left by a backup next hop with no-further-reroute set"),
    REROUTES_UNMARKED("Packets on a backup next hop whose NAS or MTU had no room for no-further-reroute"),
    NAS_MERGED("Packets whose HbH actions were merged into the HbH NAS that a swap pushed"),
    NAS_NOT_MERGED("Packets whose HbH actions did not fit into the HbH NAS that a swap pushed"),
    NAS_COPIED("Copies of HbH NASes that a swap made to stay within the downstream depth"),
    NAS_OUT_OF_REACH("Pushed labels whose nodes could be given no HbH NAS within their depth"),
    EXTENSION_HEADER_PACKETS("Packets received with at least one extension header"),
    EXPORTS_LOST("Records of actions that were lost because their ring was full"),
    IOAM_TRACE_OVERFLOWS("IOAM traces in which this node found no room, and set the overflow flag"),
    DEX_LIMITED("Direct-export records that the rate limit held back"),
    POT_VERIFIED("Packets whose proof of transit this node verified"),
    POT_FAILED("Packets whose proof of transit failed here, whether or not they were dropped");

    private final String meaning;

    NodeCounter(String meaning) {
        this.meaning = meaning;
    }

    public String meaning() {
        return meaning;
    }
}

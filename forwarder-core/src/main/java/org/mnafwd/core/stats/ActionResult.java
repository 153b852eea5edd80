package org.mnafwd.core.stats;

/** What became of one action of one packet. */
public enum ActionResult {
    /** It ran and succeeded. */
    DONE,
    /** It ran and failed, whether or not the packet was dropped for that. */
    FAILED,
    /** It ran and chose to drop the packet, or is unknown and has U=1. */
    DROPPED,
    /** It is unknown and was passed over. */
    SKIPPED
}

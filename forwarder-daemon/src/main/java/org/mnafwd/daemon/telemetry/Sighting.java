package org.mnafwd.daemon.telemetry;

/**
 * One node's direct export of one packet.
 *
 * @param hopLimit {@link #NO_HOP_LIMIT} unless the option asks for it
 */
record Sighting(PacketId packet, long node, boolean ingress, boolean egress, int hopLimit, long timeNs) {
    static final int NO_HOP_LIMIT = -1;

    /** A route may push direct export both in the stack and after it, and each counts for itself. */
    record FlowId(int namespace, long flow, boolean inStack) {}

    /** What the records of one packet share (RFC 9326 section 3.2), until the sequence number wraps. */
    record PacketId(FlowId flow, long sequence) {}
}

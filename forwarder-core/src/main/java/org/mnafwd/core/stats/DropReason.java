package org.mnafwd.core.stats;

/** Why a received packet was not sent. */
public enum DropReason {
    NOT_MPLS("The frame's ethertype is not 0x8847"),
    WRONG_MAC("The frame is addressed to another MAC"),
    WRONG_VLAN("The frame does not carry the port's VLAN tag"),
    PEER_REFUSED("The datagram's sender is not among the port's accepted peers"),
    OVERSIZED("The received frame is longer than the port can take"),
    TRUNCATED("The packet ends before its label stack does"),
    STACK_TOO_DEEP("The stack has more than 255 LSEs"),
    MALFORMED_STACK("Label 7 or 15 is at the bottom of the stack"),
    MALFORMED_NAS("A NAS contradicts its own lengths or formats"),
    MALFORMED_PSMH("A post-stack header is missing or contradicts its lengths or offsets"),
    MALFORMED_EXTENSION_HEADER("An extension header contradicts its own lengths or formats"),
    MALFORMED_ACTION("An action found its own data malformed"),
    RESERVED_SCOPE("A NAS has the reserved scope and U=1"),
    FILTERED("The port's MNA filter refuses the packet"),
    RESERVED_LABEL("The label to look up is a special-purpose label that the node does not handle"),
    NO_ROUTE("No route matches the label or the destination"),
    UNEXPECTED_LABEL("A label lies under one that is decapsulated"),
    UNKNOWN_ACTION("An unknown action has U=1, or the opcode is 127"),
    ACTION_DROP("An action chose to drop the packet"),
    PROOF_FAILED("Proof of transit shows that the packet skipped a node"),
    NO_OFFSET_ROOM("A swap pushes a PSMH, and a NAS under it cannot hold its new offsets"),
    ACTION_ERROR("An action threw an exception"),
    TTL_EXPIRED("The packet would leave with TTL 0"),
    BAD_PAYLOAD("The payload is not the whole IP packet or Ethernet frame that the route needs"),
    TOO_BIG("The packet is longer than the outgoing port's MTU"),
    PORT_DOWN("The outgoing port's device is down or absent"),
    NO_NEIGHBOUR("The gateway's MAC is not known"),
    RING_FULL("The ring of the worker that owns the flow is full"),
    SEND_FAILED("The kernel refused the packet, or the port's send queue is full");

    private final String meaning;

    DropReason(String meaning) {
        this.meaning = meaning;
    }

    public String meaning() {
        return meaning;
    }
}

package org.mnafwd.bench;

import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import org.mnafwd.core.action.ActionData;
import org.mnafwd.core.fib.Encapsulation;
import org.mnafwd.core.fib.Port;
import org.mnafwd.core.push.InStackAction;
import org.mnafwd.core.push.PostStackAction;
import org.mnafwd.core.push.PushEntry;
import org.mnafwd.core.push.PushEntry.Label;
import org.mnafwd.core.push.PushEntry.SubStack;
import org.mnafwd.core.push.StackEncoder;
import org.mnafwd.core.wire.Ethernet;
import org.mnafwd.core.wire.Nas;
import org.mnafwd.core.wire.Packet;
import org.mnafwd.core.wire.Scope;

/** A packet, and the kind of work that it is for the benchmarks' node. */
@SuppressWarnings("ImmutableEnumChecker") // the lists are never changed
public enum Scenario {
    SWAP(new Label(Routes.SWAP)),
    HBH_TWO_ACTIONS(new Label(Routes.SWAP), nas(Scope.HBH, 2, 0)),
    HBH_TWO_ACTIONS_AND_PSMH(new Label(Routes.SWAP), nas(Scope.HBH, 2, 1)),
    LONGEST_NAS(new Label(Routes.SWAP), nas(Scope.HBH, 1 + Nas.MAX_NASL, 0)),
    POP_WITH_PSMH_REMOVAL(new Label(Routes.POP), nas(Scope.SELECT, 1, 1), new Label(500), nas(Scope.HBH, 1, 1)),
    /** Bare IP from the tun port, which gets the stack of {@link #HBH_TWO_ACTIONS_AND_PSMH}. */
    PUSH,
    EGRESS(nas(Scope.HBH, 2, 1));

    private static final byte[] IP =
            HexFormat.of().parseHex("4500002a000040004011ae9bc6120001c6130001" + "00".repeat(22));

    private final List<PushEntry> stack;

    Scenario(PushEntry... stack) {
        this.stack = List.of(stack);
    }

    Port port() {
        return stack.isEmpty() ? Routes.HOST : Routes.WEST;
    }

    Encapsulation encoded() {
        return StackEncoder.encode(stack, false, Routes.MNA);
    }

    byte[] received() {
        Packet packet = new Packet().load(IP);
        if (!stack.isEmpty()) {
            encoded().push(packet, 0, 64, 64, 0, true);
            Ethernet.push(packet, Routes.WEST.link().mac(), 0, Ethernet.UNTAGGED, Ethernet.MPLS);
        }
        return packet.toByteArray();
    }

    private static SubStack nas(Scope scope, int inStack, int postStack) {
        return new SubStack(
                scope,
                false,
                Collections.nCopies(inStack, new InStackAction.Opcode(Routes.COUNT, ActionData.NONE, false)),
                Collections.nCopies(postStack, new PostStackAction(Routes.COUNT, ActionData.NONE)));
    }
}

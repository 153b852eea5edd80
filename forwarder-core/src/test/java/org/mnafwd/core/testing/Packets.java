package org.mnafwd.core.testing;

import java.io.ByteArrayOutputStream;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.mnafwd.core.testing.Part.Action;
import org.mnafwd.core.wire.Scope;

/**
 * Builds packets so that a test reads like the spec's figure: {@code packet(label(100), nas(HBH, action(8)), ipv4())}.
 * Unless changed, an LSE has TTL 64 and TC 0, and an IP packet has TTL 61.
 */
public final class Packets {
    private Packets() {}

    /** Joins the parts, and sets S in the last LSE. */
    public static byte[] packet(Part... parts) {
        List<Integer> lses = new ArrayList<>();
        ByteArrayOutputStream rest = new ByteArrayOutputStream();
        for (Part part : parts) {
            switch (part) {
                case Part.InStack inStack -> lses.addAll(inStack.lses());
                case Part.AfterStack afterStack -> rest.writeBytes(afterStack.bytes());
            }
        }
        if (!lses.isEmpty()) {
            lses.add(lses.removeLast() | 0x100);
        }
        ByteBuffer bytes = ByteBuffer.allocate(4 * lses.size() + rest.size());
        lses.forEach(bytes::putInt);
        return bytes.put(rest.toByteArray()).array();
    }

    public static Part.Label label(int value) {
        return new Part.Label(value, 0, 64);
    }

    /** An entropy label indicator and its value. */
    public static Part.RawLses entropy(int value) {
        return lse(7 << 12 | 64, value << 12);
    }

    /** LSEs given bit for bit. */
    public static Part.RawLses lse(int... lses) {
        return new Part.RawLses(Arrays.stream(lses).boxed().toList());
    }

    public static Part.SubStack nas(Scope scope, Action... actions) {
        return new Part.SubStack(scope, List.of(actions), false, false, label(4));
    }

    /** An action for a NAS or a PSMH. */
    public static Action action(int opcode) {
        return new Action(opcode, 0, List.of(), false, List.of());
    }

    public static Action noOp() {
        return action(2);
    }

    /** Opcode 1, with as many Format D LSEs as the positions need. */
    public static Action flags(int... positions) {
        List<Integer> flags = Arrays.stream(positions).boxed().toList();
        int highest = Arrays.stream(positions).max().orElse(0);
        List<Integer> extra = IntStream.iterate(20, first -> first <= highest, first -> first + 30)
                .mapToObj(first -> Action.flagBits(flags, first, 30))
                .toList();
        return new Action(1, 0, extra, false, flags);
    }

    public static Part.PostStackHeader psmh(Action... actions) {
        return new Part.PostStackHeader(0, 1, List.of(actions));
    }

    public static Part.RawBytes controlWord() {
        return words(0);
    }

    /** Words after the stack, given bit for bit. */
    public static Part.RawBytes words(int... words) {
        ByteBuffer bytes = ByteBuffer.allocate(4 * words.length);
        bytes.asIntBuffer().put(words);
        return raw(bytes.array());
    }

    public static Part.RawBytes raw(byte[] bytes) {
        return new Part.RawBytes(bytes);
    }

    public static Part.IpPacket ipv4() {
        return new Part.IpPacket(
                InetAddress.ofLiteral("192.0.2.1"), InetAddress.ofLiteral("198.51.100.1"), 0, 61, 4000, 48);
    }

    public static Part.IpPacket ipv6() {
        return ipv4().from("2001:db8:1::1").to("2001:db8:2::1").length(68);
    }

    /** The Ethernet frame that a pseudowire carries. */
    public static Part.RawBytes customerFrame() {
        return raw(frame(0x02_00_00_00_0c_02L, 0x02_00_00_00_0c_01L, 0x0800, ipv4().bytes()));
    }

    /** An MPLS frame for {@link TestNode#WEST}. */
    public static byte[] frame(byte[] mplsPacket) {
        return frame(TestNode.WEST_MAC, 0x02_00_00_00_01_01L, 0x8847, mplsPacket);
    }

    public static byte[] frame(long destination, long source, int etherType, byte[] payload) {
        return ByteBuffer.allocate(14 + payload.length)
                .putLong(destination << 16 | source >>> 32)
                .putInt((int) source)
                .putShort((short) etherType)
                .put(payload)
                .array();
    }

    /** The frame with a VLAN tag added outside any that it has. */
    public static byte[] taggedFrame(int vlan, byte[] frame) {
        return ByteBuffer.allocate(frame.length + 4)
                .put(frame, 0, 12)
                .putInt(0x8100 << 16 | vlan)
                .put(frame, 12, frame.length - 12)
                .array();
    }

    /** Bytes as hex words, which makes a failed comparison easy to read. */
    public static String hex(byte[] bytes) {
        return HexFormat.of().formatHex(bytes).replaceAll("(.{8})(?=.)", "$1 ");
    }
}

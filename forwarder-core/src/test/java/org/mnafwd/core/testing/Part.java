package org.mnafwd.core.testing;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.mnafwd.core.wire.Scope;

/** A piece of a test packet. The bits are laid out here from the specs' figures, not by the code under test. */
public sealed interface Part {
    /** A part of the label stack. */
    sealed interface InStack extends Part {
        /** Its LSEs; {@link Packets#packet} sets the S bit. */
        List<Integer> lses();
    }

    /** A part that follows the stack. */
    sealed interface AfterStack extends Part {
        byte[] bytes();
    }

    record Label(int value, int tc, int ttl) implements InStack {
        public Label tc(int other) {
            return new Label(value, other, ttl);
        }

        public Label ttl(int other) {
            return new Label(value, tc, other);
        }

        @Override
        public List<Integer> lses() {
            return List.of(value << 12 | tc << 9 | ttl);
        }
    }

    record RawLses(List<Integer> lses) implements InStack {}

    /** An in-stack or post-stack action. Under opcode 1, {@code flags} gives the data that fits its format. */
    record Action(int opcode, int data, List<Integer> extra, boolean dropUnknown, List<Integer> flags) {
        public Action data(int other) {
            return new Action(opcode, other, extra, dropUnknown, flags);
        }

        public Action extra(int... values) {
            return new Action(opcode, data, Arrays.stream(values).boxed().toList(), dropUnknown, flags);
        }

        /** Sets the U bit. */
        public Action u() {
            return new Action(opcode, data, extra, true, flags);
        }

        int dataOfWidth(int width) {
            return data | flagBits(flags, 0, width);
        }

        static int flagBits(List<Integer> flags, int first, int width) {
            return flags.stream()
                    .filter(flag -> flag >= first && flag < first + width)
                    .mapToInt(flag -> 1 << (first + width - 1 - flag))
                    .sum();
        }
    }

    /** RFC 9994 section 4: the first action takes Format B, the others Format C. */
    record SubStack(Scope scope, List<Action> actions, boolean hasPsmh, boolean draftLayout, Label formatA)
            implements InStack {
        /** Sets the P bit. */
        public SubStack p() {
            return new SubStack(scope, actions, true, draftLayout, formatA);
        }

        public SubStack draft() {
            return new SubStack(scope, actions, hasPsmh, true, formatA);
        }

        public SubStack tc(int tc) {
            return new SubStack(scope, actions, hasPsmh, draftLayout, formatA.tc(tc));
        }

        public SubStack ttl(int ttl) {
            return new SubStack(scope, actions, hasPsmh, draftLayout, formatA.ttl(ttl));
        }

        @Override
        public List<Integer> lses() {
            int nasl = actions.stream().mapToInt(a -> 1 + a.extra().size()).sum() - 1;
            int ihs =
                    List.of(Scope.I2E, Scope.HBH, Scope.SELECT, Scope.RESERVED).indexOf(scope);
            List<Integer> lses = new ArrayList<>(formatA.lses());
            for (Action action : actions) {
                boolean formatB = lses.size() == 1;
                int data = action.dataOfWidth(formatB ? 13 : 20);
                int middle = formatB ? data << 12 | (hasPsmh ? 1 << 11 : 0) | ihs << 9 : data >>> 4 << 9;
                int nibble = formatB ? nasl : data & 0xf;
                int u = action.dropUnknown() ? 1 : 0;
                int last = draftLayout ? u << 7 | nibble << 3 : nibble << 4 | u << 3;
                lses.add(action.opcode() << 25 | middle | last | action.extra().size());
                action.extra().forEach(value -> lses.add(1 << 31 | value >>> 8 << 9 | (value & 0xff)));
            }
            return lses;
        }
    }

    /** draft-ietf-mpls-mna-ps-hdr-08 section 3.2. */
    record PostStackHeader(int firstNibble, int type, List<Action> actions) implements AfterStack {
        public PostStackHeader firstNibble(int other) {
            return new PostStackHeader(other, type, actions);
        }

        public PostStackHeader type(int other) {
            return new PostStackHeader(firstNibble, other, actions);
        }

        @Override
        public byte[] bytes() {
            int length = actions.stream().mapToInt(a -> 1 + a.extra().size()).sum();
            ByteBuffer bytes = ByteBuffer.allocate(4 + 4 * length).putInt(firstNibble << 28 | length << 16 | type);
            for (Action action : actions) {
                bytes.putInt(action.opcode() << 25 | action.extra().size() << 16 | action.data());
                action.extra().forEach(bytes::putInt);
            }
            return bytes.array();
        }
    }

    /** A UDP datagram to port 5000, in an IP packet of {@code length} bytes. */
    record IpPacket(InetAddress source, InetAddress destination, int dscp, int ttl, int sourcePort, int length)
            implements AfterStack {
        public IpPacket from(String address) {
            return new IpPacket(InetAddress.ofLiteral(address), destination, dscp, ttl, sourcePort, length);
        }

        public IpPacket to(String address) {
            return new IpPacket(source, InetAddress.ofLiteral(address), dscp, ttl, sourcePort, length);
        }

        public IpPacket dscp(int other) {
            return new IpPacket(source, destination, other, ttl, sourcePort, length);
        }

        public IpPacket ttl(int other) {
            return new IpPacket(source, destination, dscp, other, sourcePort, length);
        }

        public IpPacket sourcePort(int other) {
            return new IpPacket(source, destination, dscp, ttl, other, length);
        }

        public IpPacket length(int other) {
            return new IpPacket(source, destination, dscp, ttl, sourcePort, other);
        }

        @Override
        public byte[] bytes() {
            ByteBuffer bytes = ByteBuffer.allocate(length);
            boolean v4 = destination instanceof Inet4Address;
            if (v4) {
                // Identification 1, and DF set.
                bytes.putInt(0x45 << 24 | dscp << 18 | length)
                        .putInt(0x0001_4000)
                        .putInt(ttl << 24 | 17 << 16);
            } else {
                bytes.putInt(6 << 28 | dscp << 22).putInt((length - 40) << 16 | 17 << 8 | ttl);
            }
            bytes.put(source.getAddress()).put(destination.getAddress());
            if (v4) {
                int sum = IntStream.range(0, 10).map(i -> bytes.getChar(2 * i)).sum();
                bytes.putShort(10, (short) ~((sum - 1) % 0xffff + 1));
            }
            int udpLength = bytes.remaining();
            bytes.putInt(sourcePort << 16 | 5000).putInt(udpLength << 16);
            for (int i = 0; bytes.hasRemaining(); i++) {
                bytes.put((byte) i);
            }
            return bytes.array();
        }
    }

    @SuppressWarnings("ArrayRecordComponent") // parts are encoded, never compared
    record RawBytes(byte[] bytes) implements AfterStack {}
}

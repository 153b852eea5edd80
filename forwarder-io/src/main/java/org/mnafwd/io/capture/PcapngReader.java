package org.mnafwd.io.capture;

import static org.mnafwd.io.capture.BinaryInput.unsigned;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Reads pcapng: any number of sections, each with its own byte order and interfaces. */
final class PcapngReader implements CaptureReader {
    private static final int MAX_INTERFACES = 65_536;
    private static final int DEFAULT_RESOLUTION = 6;
    private static final BigInteger SECOND_NS = BigInteger.TEN.pow(9);

    private final BinaryInput in;
    private final List<Interface> interfaces = new ArrayList<>();
    private long blockBytes;

    private record Interface(int linkType, long snapLength, BigInteger ticksPerSecond, long offsetSeconds) {
        long epochNs(long high, long low) {
            BigInteger ticks = BigInteger.valueOf(high).shiftLeft(Integer.SIZE).add(BigInteger.valueOf(low));
            return ticks.multiply(SECOND_NS).divide(ticksPerSecond).longValue()
                    + TimeUnit.SECONDS.toNanos(offsetSeconds);
        }
    }

    PcapngReader(BinaryInput in) {
        this.in = in;
    }

    @Override
    public @Nullable CapturedPacket next() throws IOException {
        CapturedPacket packet = null;
        while (packet == null && in.nextRecord()) {
            packet = readBlock();
        }
        return packet;
    }

    private @Nullable CapturedPacket readBlock() throws IOException {
        ByteBuffer header = in.read(2 * Integer.BYTES);
        int type = header.getInt();
        if (type == Pcapng.SECTION_HEADER) {
            header.order(readByteOrder());
        }
        blockBytes = unsigned(header);
        in.require(blockBytes % Integer.BYTES == 0 && left() >= 0, "has an impossible length");
        CapturedPacket packet = null;
        switch (type) {
            case Pcapng.SECTION_HEADER -> startSection();
            case Pcapng.INTERFACE -> addInterface();
            case Pcapng.ENHANCED_PACKET -> packet = readPacket(unsigned(fields(4)));
            case Pcapng.OBSOLETE_PACKET -> packet = readPacket(fields(4).getChar());
            case Pcapng.SIMPLE_PACKET -> packet = readSimplePacket();
            default -> {}
        }
        in.skip(left());
        in.require(unsigned(in.read(Integer.BYTES)) == blockBytes, "ends with another length than it starts with");
        return packet;
    }

    private ByteOrder readByteOrder() throws IOException {
        int magic = in.read(Integer.BYTES).order(ByteOrder.BIG_ENDIAN).getInt();
        boolean big = magic == Pcapng.BYTE_ORDER_MAGIC;
        in.require(big || Integer.reverseBytes(magic) == Pcapng.BYTE_ORDER_MAGIC, "gives no byte order");
        ByteOrder order = big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        in.order(order);
        return order;
    }

    private void startSection() throws IOException {
        in.require(fields(4).getChar() == Pcapng.MAJOR_VERSION, "is not of pcapng version 1");
        interfaces.clear();
    }

    private void addInterface() throws IOException {
        in.require(interfaces.size() < MAX_INTERFACES, "makes more than " + MAX_INTERFACES + " interfaces");
        int linkType = fields(4).getChar();
        long snapLength = unsigned(fields(4));
        int resolution = DEFAULT_RESOLUTION;
        long offsetSeconds = 0;
        while (left() > 0) {
            ByteBuffer option = fields(4);
            int code = option.getChar();
            int length = option.getChar();
            if (code == Pcapng.END_OF_OPTIONS) {
                break;
            }
            ByteBuffer value = fields(Pcapng.padded(length));
            if (code == Pcapng.TIME_RESOLUTION && length == 1) {
                resolution = value.get();
            } else if (code == Pcapng.TIME_OFFSET && length == Long.BYTES) {
                offsetSeconds = value.getLong();
            }
        }
        // The resolution's top bit chooses between negative powers of 2 and of 10.
        BigInteger ticksPerSecond = (resolution < 0 ? BigInteger.TWO : BigInteger.TEN).pow(resolution & 0x7f);
        interfaces.add(new Interface(linkType, snapLength, ticksPerSecond, offsetSeconds));
    }

    private CapturedPacket readPacket(long interfaceNumber) throws IOException {
        Interface source = interfaceOf(interfaceNumber);
        ByteBuffer fields = fields(4 * Integer.BYTES);
        long epochNs = source.epochNs(unsigned(fields), unsigned(fields));
        return new CapturedPacket(source.linkType(), epochNs, bytes(unsigned(fields)), unsigned(fields));
    }

    private CapturedPacket readSimplePacket() throws IOException {
        Interface source = interfaceOf(0);
        long wireLength = unsigned(fields(4));
        long captured = source.snapLength() == 0 ? wireLength : Math.min(wireLength, source.snapLength());
        return new CapturedPacket(source.linkType(), 0, bytes(captured), wireLength);
    }

    private Interface interfaceOf(long number) throws CaptureException {
        in.require(number < interfaces.size(), "is from an interface that its section does not describe");
        return interfaces.get((int) number);
    }

    private byte[] bytes(long length) throws IOException {
        in.require(length <= left(), "is shorter than its packet");
        return in.readPacket(length);
    }

    private ByteBuffer fields(int length) throws IOException {
        in.require(length <= left(), "is shorter than its fields");
        return in.read(length);
    }

    /** The unread bytes of the block, but for its closing length. */
    private long left() {
        return blockBytes - in.consumed() - Integer.BYTES;
    }
}

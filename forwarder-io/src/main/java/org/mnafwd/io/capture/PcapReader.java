package org.mnafwd.io.capture;

import static org.mnafwd.io.capture.BinaryInput.unsigned;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Reads the classic pcap format.
 *
 * <pre>
 * file   | magic 32 | version 32 | unused 64 | snap length 32 | flags 16 | link type 16 |
 * packet | seconds 32 | fraction 32 | captured length 32 | wire length 32 | bytes |
 * </pre>
 */
final class PcapReader implements CaptureReader {
    private static final int MICROSECOND_MAGIC = 0xa1b2c3d4;
    private static final int NANOSECOND_MAGIC = 0xa1b23c4d;
    private static final int FILE_HEADER_BYTES = 24;
    private static final int LINK_TYPE = 20;
    private static final int PACKET_HEADER_BYTES = 16;

    private final BinaryInput in;
    private final int linkType;
    private final long fractionNs;

    PcapReader(BinaryInput in) throws IOException {
        this.in = in;
        ByteBuffer header = in.read(FILE_HEADER_BYTES);
        header.order(isMagic(header.getInt(0)) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        in.order(header.order());
        fractionNs = header.getInt(0) == NANOSECOND_MAGIC ? 1 : 1000;
        linkType = header.getInt(LINK_TYPE) & 0xffff;
    }

    static boolean isMagic(int word) {
        return word == MICROSECOND_MAGIC || word == NANOSECOND_MAGIC;
    }

    @Override
    public @Nullable CapturedPacket next() throws IOException {
        if (!in.nextRecord()) {
            return null;
        }
        ByteBuffer header = in.read(PACKET_HEADER_BYTES);
        long epochNs = TimeUnit.SECONDS.toNanos(unsigned(header)) + unsigned(header) * fractionNs;
        return new CapturedPacket(linkType, epochNs, in.readPacket(unsigned(header)), unsigned(header));
    }
}

package org.mnafwd.io.capture;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A stream of binary records that knows where it is, so that an error can say so. */
final class BinaryInput {
    private static final int SKIP_BYTES = 8192;

    private final InputStream in;
    private ByteOrder order = ByteOrder.BIG_ENDIAN;
    private long position;
    private long recordStart;

    /** {@code in} must support marks. */
    BinaryInput(InputStream in) {
        this.in = in;
    }

    void order(ByteOrder order) {
        this.order = order;
    }

    /** Starts a record; false if the input ends cleanly instead. */
    boolean nextRecord() throws IOException {
        recordStart = position;
        in.mark(1);
        boolean more = in.read() >= 0;
        in.reset();
        return more;
    }

    /** The bytes read since the record started. */
    long consumed() {
        return position - recordStart;
    }

    ByteBuffer read(int length) throws IOException {
        byte[] bytes = in.readNBytes(length);
        position += bytes.length;
        if (bytes.length < length) {
            throw new CaptureException("the capture is cut short: it ends at byte " + position
                    + ", inside the record that starts at byte " + recordStart);
        }
        return ByteBuffer.wrap(bytes).order(order);
    }

    byte[] readPacket(long length) throws IOException {
        require(
                length <= CaptureReader.MAX_PACKET_BYTES,
                "holds a packet of more than " + CaptureReader.MAX_PACKET_BYTES + " bytes");
        return read((int) length).array();
    }

    /** Reads the bytes, since a pipe cannot seek. */
    void skip(long length) throws IOException {
        for (long left = length; left > 0; left -= SKIP_BYTES) {
            read((int) Math.min(left, SKIP_BYTES));
        }
    }

    /** {@code otherwise} says what the record does wrong. */
    void require(boolean condition, String otherwise) throws CaptureException {
        if (!condition) {
            throw new CaptureException("the capture is corrupt: the record at byte " + recordStart + " " + otherwise);
        }
    }

    static long unsigned(ByteBuffer fields) {
        return Integer.toUnsignedLong(fields.getInt());
    }
}

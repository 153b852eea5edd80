package org.mnafwd.io.capture;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Reads one packet a line in hex. Spaces and colons are ignored, as are empty lines and what follows a {@code #}. */
final class HexReader implements CaptureReader {
    private static final byte[] BYTE_ORDER_MARK = {(byte) 0xef, (byte) 0xbb, (byte) 0xbf};

    private final InputStream in;
    private final StringBuilder digits = new StringBuilder();
    private long line;
    private boolean ended;

    /** {@code in} must support marks. */
    HexReader(InputStream in) throws IOException {
        this.in = in;
        in.mark(BYTE_ORDER_MARK.length);
        if (!Arrays.equals(in.readNBytes(BYTE_ORDER_MARK.length), BYTE_ORDER_MARK)) {
            in.reset();
        }
    }

    @Override
    public @Nullable CapturedPacket next() throws IOException {
        digits.setLength(0);
        while (digits.isEmpty() && !ended) {
            readLine();
        }
        if (digits.length() % 2 != 0) {
            throw new CaptureException("line " + line + " has an odd number of hex digits; write two for each byte");
        }
        byte[] bytes = HexFormat.of().parseHex(digits);
        return bytes.length == 0 ? null : new CapturedPacket(LinkType.UNSTATED, 0, bytes, bytes.length);
    }

    private void readLine() throws IOException {
        line++;
        boolean comment = false;
        int c = in.read();
        for (long column = 1; c >= 0 && c != '\n'; column++, c = in.read()) {
            comment |= c == '#';
            if (!comment && " \t\r:".indexOf(c) < 0) {
                add(c, column);
            }
        }
        ended = c < 0;
    }

    private void add(int c, long column) throws CaptureException {
        if (!HexFormat.isHexDigit(c)) {
            String shown = c > ' ' && c <= '~' ? "'" + (char) c + "'" : "byte 0x%02x".formatted(c);
            throw new CaptureException("line " + line + ", column " + column + ": " + shown
                    + " is not a hex digit; give a pcap or pcapng file, or one packet a line in hex");
        }
        if (digits.length() == 2 * MAX_PACKET_BYTES) {
            throw new CaptureException(
                    "line " + line + " has more than " + MAX_PACKET_BYTES + " bytes; give one packet a line");
        }
        digits.append((char) c);
    }
}

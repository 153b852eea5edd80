package org.mnafwd.io.capture;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads packets one at a time, in bounded memory, and never past the packet that it returns. */
public interface CaptureReader {
    /** The most bytes that a packet may have; libpcap has the same limit. */
    int MAX_PACKET_BYTES = 262_144;

    /** Tells pcap, pcapng and hex text apart by their first bytes. The caller closes the stream. */
    static CaptureReader of(InputStream stream) throws IOException {
        InputStream in = new BufferedInputStream(stream);
        in.mark(Integer.BYTES);
        int magic = ByteBuffer.wrap(Arrays.copyOf(in.readNBytes(Integer.BYTES), Integer.BYTES))
                .getInt();
        in.reset();
        if (magic == Pcapng.SECTION_HEADER) {
            return new PcapngReader(new BinaryInput(in));
        }
        if (PcapReader.isMagic(magic) || PcapReader.isMagic(Integer.reverseBytes(magic))) {
            return new PcapReader(new BinaryInput(in));
        }
        if (magic >>> 16 == 0x1f8b) {
            throw new CaptureException("it is compressed with gzip; pipe it through zcat, and give - as the input");
        }
        return new HexReader(in);
    }

    /**
     * The next packet, or null at the end.
     *
     * @throws CaptureException if the input is cut short or corrupt at this point
     */
    @Nullable
    CapturedPacket next() throws IOException;
}

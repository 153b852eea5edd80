package org.mnafwd.io.capture;

/**
 * One packet of a capture.
 *
 * @param linkType one of {@link LinkType}, or any other number that the file gives
 * @param epochNs when it was captured, or 0 if the input does not say
 * @param wireLength its length before the capture's snap length cut it
 */
@SuppressWarnings("ArrayRecordComponent") // packets are read, never compared
public record CapturedPacket(int linkType, long epochNs, byte[] bytes, long wireLength) {
    public boolean isCut() {
        return wireLength > bytes.length;
    }
}

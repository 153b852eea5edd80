package org.mnafwd.io.capture;

import org.agrona.BitUtil;

/**
 * The numbers of the pcapng format.
 *
 * <pre>
 * block  | type 32 | total length 32 | fields | options | total length 32 |
 * option | code 16 | length 16 | value, padded to 32 bits |
 * </pre>
 */
final class Pcapng {
    static final int SECTION_HEADER = 0x0a0d0d0a;
    static final int INTERFACE = 1;
    static final int OBSOLETE_PACKET = 2;
    static final int SIMPLE_PACKET = 3;
    static final int ENHANCED_PACKET = 6;

    static final int BYTE_ORDER_MAGIC = 0x1a2b3c4d;
    static final int MAJOR_VERSION = 1;
    /** The type and both lengths. */
    static final int BLOCK_OVERHEAD = 12;

    static final int END_OF_OPTIONS = 0;
    static final int COMMENT = 1;
    static final int PACKET_FLAGS = 2;
    static final int INTERFACE_NAME = 2;
    static final int TIME_RESOLUTION = 9;
    static final int TIME_OFFSET = 14;

    private Pcapng() {}

    static int padded(int length) {
        return BitUtil.align(length, Integer.BYTES);
    }
}

package org.mnafwd.core.testing;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;

/** Damages valid inputs, so that random tests get past the first check. */
public final class Mutations {
    private Mutations() {}

    /** A copy with one to four changes: a bit, a byte, a word cut out or repeated, or the end cut off. */
    public static byte[] of(byte[] valid, Random random) {
        byte[] bytes = valid.clone();
        for (int changes = 1 + random.nextInt(4); changes > 0 && bytes.length > 0; changes--) {
            // Headers come first, so changes lean that way.
            int at = random.nextInt(1 + random.nextInt(bytes.length));
            int wordEnd = Math.min(at + 4, bytes.length);
            switch (random.nextInt(10)) {
                case 0 -> bytes = Arrays.copyOf(bytes, at);
                case 1 -> bytes = splice(bytes, at, wordEnd);
                case 2 -> bytes = splice(bytes, wordEnd, at);
                case 3 -> bytes[at] = (byte) random.nextInt();
                case 4 -> bytes[at] = (byte) (random.nextBoolean() ? 0 : -1);
                default -> bytes[at] ^= (byte) (1 << random.nextInt(8));
            }
        }
        return bytes;
    }

    private static byte[] splice(byte[] bytes, int upTo, int from) {
        return ByteBuffer.allocate(upTo + bytes.length - from)
                .put(bytes, 0, upTo)
                .put(bytes, from, bytes.length - from)
                .array();
    }
}

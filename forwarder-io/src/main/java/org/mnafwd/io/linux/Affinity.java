package org.mnafwd.io.linux;

import java.util.BitSet;
import java.util.List;

/** Pins threads to CPUs. */
public final class Affinity {
    private static final int MASK_BYTES = 1024;

    private Affinity() {}

    /** Keeps the calling thread on these CPUs; none leaves it as it is. */
    public static void pin(List<Integer> cpus) {
        if (cpus.isEmpty()) {
            return;
        }
        try (Memory mask = Memory.allocate(MASK_BYTES)) {
            BitSet bits = new BitSet();
            cpus.stream()
                    .filter(cpu -> cpu >= 0 && cpu < MASK_BYTES * Byte.SIZE)
                    .forEach(bits::set);
            mask.putBytes(0, bits.toByteArray());
            int result = Libc.SCHED_SETAFFINITY.call(0, MASK_BYTES, mask.address());
            if (result < 0) {
                throw new LinuxException(-result, "run on CPU " + cpus)
                        .advising("choose among the CPUs that `taskset -cp $$` lists");
            }
        }
    }
}

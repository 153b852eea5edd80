package org.mnafwd.io.linux;

import java.nio.charset.StandardCharsets;
import org.agrona.BitUtil;
import org.agrona.concurrent.UnsafeBuffer;

/** Mapped memory, read and written in the machine's byte order. Pages that are never touched cost nothing. */
public final class Memory extends UnsafeBuffer implements AutoCloseable {
    private static final int READ_WRITE = 3;
    private static final int SHARED_POPULATED = 0x8001;
    private static final int PRIVATE_ANONYMOUS = 0x22;
    private static final int MADV_HUGEPAGE = 14;
    private static final int HUGE_PAGE_BYTES = 2 << 20;

    private Memory(long address, int bytes) {
        super(address, bytes);
    }

    /** Zeroed memory, aligned to a page. Its first page is there already, or a port's first packet would wait for it. */
    public static Memory allocate(int bytes) {
        Memory memory = mmap(bytes, PRIVATE_ANONYMOUS, -1, 0);
        memory.putByte(0, (byte) 0);
        return memory;
    }

    /** The same, in huge pages if the kernel has them, for memory that is used all over. */
    public static Memory allocateHuge(int bytes) {
        // The kernel aligns a mapping whose length is a multiple of the huge page's.
        Memory memory = mmap(BitUtil.align(bytes, HUGE_PAGE_BYTES), PRIVATE_ANONYMOUS, -1, 0);
        Libc.MADVISE.call(memory.address(), memory.capacity(), MADV_HUGEPAGE);
        return memory;
    }

    /** A copy of {@code text}, as C wants it. */
    public static Memory of(String text) {
        byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
        Memory memory = allocate(bytes.length + 1);
        memory.putBytes(0, bytes);
        return memory;
    }

    /** A ring that the kernel shares through a descriptor. */
    public static Memory map(int fd, int bytes, long offset) {
        return mmap(bytes, SHARED_POPULATED, fd, offset);
    }

    private static Memory mmap(int bytes, int flags, int fd, long offset) {
        long address = Libc.MMAP.callForAddress(0, bytes, READ_WRITE, flags, fd, offset);
        if (address < 0) {
            throw new LinuxException((int) -address, "map " + bytes + " bytes");
        }
        return new Memory(address, bytes);
    }

    public long address() {
        return addressOffset();
    }

    public int getU16(int index) {
        return getShort(index) & 0xffff;
    }

    /** After this, any access throws. */
    @Override
    public void close() {
        if (capacity() > 0) {
            Libc.MUNMAP.call(address(), capacity());
            wrap(new byte[0]);
        }
    }
}

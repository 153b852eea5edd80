package org.mnafwd.io.port.xdp;

import java.util.concurrent.locks.LockSupport;
import java.util.function.IntSupplier;
import org.agrona.BitUtil;
import org.mnafwd.io.linux.Errno;
import org.mnafwd.io.linux.Libc;
import org.mnafwd.io.linux.LinuxException;
import org.mnafwd.io.linux.Memory;
import org.mnafwd.io.linux.Resources;
import org.mnafwd.io.linux.Sockets;
import org.mnafwd.io.netlink.Device;

/** The system calls that set up one AF_XDP socket. */
final class XdpDescriptor {
    /** A kind of ring: its socket option, its place in {@code xdp_mmap_offsets}, and where the kernel maps it. */
    enum Ring {
        RECEIVE(2, 0, 0, 16),
        SEND(3, 32, 0x8000_0000L, 16),
        FILL(5, 64, 0x1_0000_0000L, 8),
        COMPLETION(6, 96, 0x1_8000_0000L, 8);

        private final int option;
        private final int index;
        private final long mapOffset;
        private final int entryBytes;

        Ring(int option, int index, long mapOffset, int entryBytes) {
            this.option = option;
            this.index = index;
            this.mapOffset = mapOffset;
            this.entryBytes = entryBytes;
        }
    }

    private static final int AF_XDP = 44;
    private static final int SOL_XDP = 283;
    private static final int MMAP_OFFSETS = 1;
    private static final int UMEM_REGISTER = 4;
    private static final int STATISTICS = 7;
    private static final int MAX_TX_BUDGET = 9;
    private static final int BIND_SHARED = 1;
    private static final int BIND_COPY = 2;
    private static final int BIND_ZERO_COPY = 4;
    private static final int BIND_NEED_WAKEUP = 8;
    private static final int TRIES = 100;
    private static final long PAUSE_NS = 10_000_000;
    /** The frames that a kernel before 6.17 sends in one call. */
    private static final int OLD_TX_BUDGET = 32;

    final int fd;

    private final Resources resources;
    private final Device device;
    private final int queue;

    XdpDescriptor(Resources resources, Device device, int queue) {
        this.resources = resources;
        this.device = device;
        this.queue = queue;
        fd = resources.own(
                LinuxException.check(Sockets.open(AF_XDP, Sockets.SOCK_RAW, 0), "open an XDP socket", "CAP_NET_RAW"));
    }

    XdpRing ring(Ring kind, int entries) {
        int size = BitUtil.findNextPositivePowerOfTwo(entries);
        LinuxException.check(Sockets.setOption(fd, SOL_XDP, kind.option, size), "make an XDP ring");
        try (Memory offsets = Memory.allocate(4 * 32 + 8)) {
            LinuxException.check(Sockets.getOption(fd, SOL_XDP, MMAP_OFFSETS, offsets), "locate the XDP rings");
            return new XdpRing(resources, fd, kind.mapOffset, offsets, kind.index, kind.entryBytes, size);
        }
    }

    /** Returns how many frames one call will send. */
    int askForSendBudget(int frames) {
        return Sockets.setOption(fd, SOL_XDP, MAX_TX_BUDGET, frames) < 0 ? OLD_TX_BUDGET : frames;
    }

    /** Registers the pool's frames with the kernel, and binds. */
    void bind(FramePool pool, boolean zeroCopy) {
        register(pool);
        check(bind(BIND_NEED_WAKEUP | (zeroCopy ? BIND_ZERO_COPY : BIND_COPY), 0));
    }

    /** Binds with the frames and the mode of another socket. False if that one's device was deleted. */
    boolean bindLike(XdpDescriptor lender) {
        int result = bind(BIND_SHARED, lender.fd);
        if (result == -Errno.EBADF) {
            return false;
        }
        check(result);
        return true;
    }

    /** Opens another socket on the same queue. */
    XdpDescriptor sibling() {
        return new XdpDescriptor(resources, device, queue);
    }

    /** Binds a {@link #sibling}, which then shares the fill and completion rings too. */
    void bindBeside(XdpDescriptor first) {
        check(bind(BIND_SHARED, first.fd));
    }

    private void check(int result) {
        LinuxException.check(result, "bind an XDP socket to queue " + queue + " of " + device.name());
    }

    private int bind(int flags, int lender) {
        try (Memory address = Memory.allocate(16)) {
            address.putShort(0, (short) AF_XDP);
            address.putShort(2, (short) flags);
            address.putInt(4, device.index());
            address.putInt(8, queue);
            address.putInt(12, lender);
            return patiently(Errno.EBUSY, () -> Libc.BIND.call(fd, address.address(), address.capacity()));
        }
    }

    private void register(FramePool pool) {
        try (Memory request = Memory.allocate(32)) {
            int bytes = pool.offsetOf(pool.frames());
            request.putLong(0, pool.memory.address());
            request.putLong(8, bytes);
            request.putInt(16, pool.frameBytes());
            request.putInt(20, FrameBudget.EXTRA_HEADROOM);
            int result = patiently(Errno.ENOBUFS, () -> Sockets.setOption(fd, SOL_XDP, UMEM_REGISTER, request));
            if (result < 0) {
                throw new LinuxException(
                                -result, "lock %d MB of XDP frames in memory".formatted(Math.ceilDiv(bytes, 1 << 20)))
                        .advising("grant CAP_IPC_LOCK, or raise `ulimit -l`");
            }
        }
    }

    /** The kernel frees a socket's queue and its locked memory some time after it closed. */
    private static int patiently(int errno, IntSupplier call) {
        int result = call.getAsInt();
        for (int tries = 1; result == -errno && tries < TRIES; tries++) {
            LockSupport.parkNanos(PAUSE_NS);
            result = call.getAsInt();
        }
        return result;
    }

    long drops() {
        try (Memory statistics = Memory.allocate(6 * Long.BYTES + 8)) {
            Sockets.getOption(fd, SOL_XDP, STATISTICS, statistics);
            // rx_dropped, which includes frames that were too long or found no free place, and rx_ring_full.
            return statistics.getLong(0) + statistics.getLong(24);
        }
    }
}

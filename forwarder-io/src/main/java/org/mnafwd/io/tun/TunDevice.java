package org.mnafwd.io.tun;

import java.nio.charset.StandardCharsets;
import org.agrona.BitUtil;
import org.mnafwd.core.fib.Link;
import org.mnafwd.core.stats.DropReason;
import org.mnafwd.core.wire.Ethernet;
import org.mnafwd.io.linux.Errno;
import org.mnafwd.io.linux.Libc;
import org.mnafwd.io.linux.LinuxException;
import org.mnafwd.io.linux.Memory;
import org.mnafwd.io.linux.Resources;
import org.mnafwd.io.port.Receiver;
import org.mnafwd.io.port.Sender;

/** A TUN or TAP device, which exists for as long as this is open, and its receiver. */
public final class TunDevice implements Receiver {
    private static final int READ_WRITE = 2;
    private static final long TUNSETIFF = 0x400454caL;
    private static final long TUNGETIFF = 0x800454d2L;
    private static final int IFF_TUN = 1;
    private static final int IFF_TAP = 2;
    private static final int IFF_NO_PI = 0x1000;
    private static final int REQUEST_BYTES = 40;
    private static final int HEADROOM = 256;
    private static final int MAX_PACKET_BYTES = Link.MAX_MTU + Ethernet.HEADER_BYTES + Ethernet.TAG_BYTES;
    private static final int BUFFER_STRIDE = BitUtil.align(HEADROOM + MAX_PACKET_BYTES + 1, BitUtil.CACHE_LINE_LENGTH);

    private final Resources resources;
    private final int fd;
    private final Memory buffers;

    private TunDevice(Resources resources, String name, boolean tap) {
        this.resources = resources;
        try (Memory path = Memory.of("/dev/net/tun");
                Memory request = Memory.allocate(REQUEST_BYTES)) {
            int opened = Libc.OPEN.call(path.address(), READ_WRITE | Libc.NONBLOCK | Libc.CLOEXEC);
            fd = resources.own(
                    LinuxException.check(opened, "open /dev/net/tun", "CAP_NET_ADMIN and access to that file"));
            request.putBytes(0, name.getBytes(StandardCharsets.UTF_8));
            request.putShort(16, (short) ((tap ? IFF_TAP : IFF_TUN) | IFF_NO_PI));
            int result = Libc.IOCTL.call(fd, TUNSETIFF, request.address());
            if (result == -Errno.EBUSY || result == -Errno.EINVAL) {
                throw LinuxException.refusal("a device named " + name + " is already in use; choose another name");
            }
            LinuxException.check(result, "make the device " + name, "CAP_NET_ADMIN");
        }
        buffers = resources.own(Memory.allocate(BURST * BUFFER_STRIDE));
    }

    public static TunDevice open(String name, boolean tap) {
        return Resources.build(resources -> new TunDevice(resources, name, tap));
    }

    /** False once somebody has deleted the device. One that was renamed, or moved to another namespace, exists. */
    public boolean exists() {
        try (Memory request = Memory.allocate(REQUEST_BYTES)) {
            return Libc.IOCTL.call(fd, TUNGETIFF, request.address()) == 0;
        }
    }

    /** A sender for one worker. It must not be used after the device is closed. */
    public Sender newSender() {
        return new TunSender(fd);
    }

    @Override
    public int fd() {
        return fd;
    }

    @Override
    public int receive(Sink sink) {
        int count = 0;
        for (; count < BURST; count++) {
            long address = buffers.address() + (long) count * BUFFER_STRIDE + HEADROOM;
            // The kernel cuts a longer packet silently, so one more byte is asked for than can be used.
            int length = Libc.READ.call(fd, address, MAX_PACKET_BYTES + 1);
            if (length < 0) {
                break;
            }
            if (length > MAX_PACKET_BYTES) {
                sink.refuse(DropReason.OVERSIZED, length);
            } else {
                sink.accept(address, length, HEADROOM);
            }
        }
        return count;
    }

    /** The kernel counts this device's drops in its statistics, not on the descriptor. */
    @Override
    public long kernelDrops() {
        return 0;
    }

    @Override
    public void close() {
        resources.close();
    }
}

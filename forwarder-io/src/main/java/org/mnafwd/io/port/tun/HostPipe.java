package org.mnafwd.io.port.tun;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.mnafwd.core.format.Packet;
import org.mnafwd.io.linux.Epoll;
import org.mnafwd.io.linux.Libc;
import org.mnafwd.io.linux.LinuxException;
import org.mnafwd.io.linux.Memory;
import org.mnafwd.io.linux.Resources;
import org.mnafwd.io.netlink.Device;
import org.mnafwd.io.port.ManagedPort;
import org.mnafwd.io.port.PortContext;
import org.mnafwd.io.port.PortOpener;
import org.mnafwd.io.port.tun.offload.VnetHeader;
import org.mnafwd.io.spec.PortSpec;

/**
 * A socket pair that stands in for a TUN device where there is no privilege to make one. The node reads and writes one
 * end as it would the device; the caller plays the kernel at the other.
 */
public final class HostPipe implements PortOpener, AutoCloseable {
    private static final int AF_UNIX = 1;
    private static final int SOCK_SEQPACKET = 5;

    private final Resources resources = new Resources();
    private final Memory buffer = resources.own(Memory.allocate(VnetHeader.BYTES + Packet.MAX_LENGTH));
    private final Epoll readable = new Epoll();
    private final boolean merging;
    private final int nodeEnd;
    private final int hostEnd;

    public HostPipe() {
        this(false);
    }

    /** One through which the node may deliver several TCP segments as one, with an unfinished checksum. */
    public static HostPipe merging() {
        return new HostPipe(true);
    }

    private HostPipe(boolean merging) {
        this.merging = merging;
        resources.onClose(readable::close);
        int type = SOCK_SEQPACKET | Libc.NONBLOCK | Libc.CLOEXEC;
        LinuxException.check(Libc.SOCKETPAIR.call(AF_UNIX, type, 0, buffer.address()), "make a socket pair");
        nodeEnd = resources.own(buffer.getInt(0));
        hostEnd = resources.own(buffer.getInt(4));
        readable.add(hostEnd, 0);
    }

    @Override
    public ManagedPort open(PortContext context, PortSpec spec, List<Device> devices) {
        return new PipePort(context, spec, nodeEnd, merging);
    }

    /** Gives the node an IP packet. About a hundred may wait at a time. */
    public void send(byte[] packet) {
        VnetHeader.clear(buffer, 0);
        buffer.putBytes(VnetHeader.BYTES, packet);
        LinuxException.check(
                Libc.WRITE.call(hostEnd, buffer.address(), VnetHeader.BYTES + packet.length),
                "hand a packet to the node");
    }

    /** The next packet that the node delivers, unless none comes in time. */
    public Optional<byte[]> receive(Duration timeout) {
        readable.poll((int) timeout.toMillis());
        int length = Libc.READ.call(hostEnd, buffer.address(), buffer.capacity());
        if (length < 0) {
            return Optional.empty();
        }
        byte[] packet = new byte[length - VnetHeader.BYTES];
        buffer.getBytes(VnetHeader.BYTES, packet);
        return Optional.of(packet);
    }

    @Override
    public void close() {
        resources.close();
    }
}

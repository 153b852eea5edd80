package org.mnafwd.io.port.xdp;

import java.util.ArrayList;
import java.util.List;
import org.mnafwd.io.linux.Resources;
import org.mnafwd.io.netlink.Device;
import org.mnafwd.io.netlink.DeviceTraits;
import org.mnafwd.io.port.OverflowSender;
import org.mnafwd.io.port.PortContext;
import org.mnafwd.io.port.Sender;

/** A device's XDP program, and a socket on each of its receive queues. */
public record XdpSockets(Shape shape, XdpProgram program, List<XdpSocket> sockets, Resources resources) {
    /** What the sockets depend on; when it changes, they are opened anew. */
    public record Shape(boolean virtual, int receiveQueues, int sendQueues, FrameBudget budget) {
        public static Shape of(Device device, DeviceTraits traits) {
            boolean virtual = !device.kind().isEmpty();
            int queues = traits.receiveQueues();
            return new Shape(
                    virtual,
                    queues,
                    traits.sendQueues(),
                    FrameBudget.of(device.mtu(), queues, virtual ? 0 : traits.receiveRing()));
        }
    }

    /** The sockets get no frames until {@link #start}. */
    public static XdpSockets open(
            PortContext.Workers workers, FramePools shared, Device device, Shape shape, List<Device> devices) {
        return Resources.build(resources -> {
            XdpProgram program = XdpProgram.attach(device, shape.receiveQueues());
            resources.onClose(program::close);

            List<FramePool> pools = new ArrayList<>();
            List<XdpSocket> sockets = new ArrayList<>();
            for (int queue = 0; queue < shape.receiveQueues(); queue++) {
                int index = queue % workers.count();
                if (index == queue) {
                    pools.add(shared.reserve(resources, index, device, shape, devices));
                }
                boolean zeroCopy =
                        queue == 0 ? program.isNative() : sockets.getFirst().isZeroCopy();
                XdpSocket socket = XdpSocket.open(pools.get(index), shape.budget(), device, queue, zeroCopy);
                resources.onClose(() -> workers.run(index, socket::close));
                workers.run(index, socket::start);
                sockets.add(socket);
            }
            return new XdpSockets(shape, program, sockets, resources);
        });
    }

    public void start() {
        for (int queue = 0; queue < sockets.size(); queue++) {
            program.serve(queue, sockets.get(queue));
        }
    }

    /** A worker's way out. It is {@code packetSender} unless the worker reads a queue that can also send. */
    public Sender sender(int worker, Sender packetSender) {
        if (worker >= Math.min(shape.receiveQueues(), shape.sendQueues())) {
            return packetSender;
        }
        // A virtual device passes frames on to others, in whose queues they may wait. Hardware has no such queues.
        Sender ring = sockets.get(worker).sender();
        return shape.virtual() ? new OverflowSender(ring, packetSender) : ring;
    }

    public long kernelDrops() {
        return sockets.stream().mapToLong(XdpSocket::kernelDrops).sum();
    }

    public String describe() {
        return "%s XDP%s, %d %s"
                .formatted(
                        program.isNative() ? "native" : "generic",
                        sockets.getFirst().isZeroCopy() ? " with zero copy" : "",
                        sockets.size(),
                        sockets.size() == 1 ? "queue" : "queues");
    }
}

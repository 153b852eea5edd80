package org.mnafwd.io.node;

import java.util.ArrayList;
import java.util.List;
import org.mnafwd.io.linux.Resources;
import org.mnafwd.io.netlink.Device;
import org.mnafwd.io.spec.PortSpec;
import org.mnafwd.io.worker.Worker;
import org.mnafwd.io.xdp.FramePool;
import org.mnafwd.io.xdp.XdpSocket;

/** The workers' pools of XDP frames. Sockets that share a pool pass frames to each other without a copy. */
final class FramePools {
    private final List<Worker> workers;
    private final List<List<FramePool>> pools;
    private int xdpPorts = 1;

    FramePools(List<Worker> workers) {
        this.workers = workers;
        this.pools =
                workers.stream().<List<FramePool>>map(_ -> new ArrayList<>()).toList();
    }

    /** Sizes the pools that are made from now on. */
    void expect(List<PortSpec> ports) {
        xdpPorts = (int) ports.stream()
                .filter(port -> port instanceof PortSpec.Ethernet ethernet && ethernet.io() == PortSpec.Io.XDP)
                .count();
    }

    /** Opens the socket of one of a device's queues, in a pool of the worker that will read it. */
    XdpSocket open(Resources resources, Device device, int queue, int queues, boolean nativeMode) {
        Worker worker = workers.get(queue % workers.size());
        List<FramePool> own = pools.get(queue % workers.size());
        int frameBytes = FramePool.frameBytesFor(device.mtu());
        if (own.stream().noneMatch(pool -> pool.hasRoomFor(frameBytes))) {
            own.add(new FramePool(frameBytes, Math.max(xdpPorts, 1) * Math.ceilDiv(queues, workers.size())));
        }
        FramePool pool = own.stream()
                .filter(candidate -> candidate.hasRoomFor(frameBytes))
                .findFirst()
                .orElseThrow();
        resources.onClose(() -> {
            if (pool.isUnused() && own.remove(pool)) {
                pool.close();
            }
        });
        XdpSocket socket = XdpSocket.open(pool, device, queue, nativeMode);
        resources.onClose(() -> worker.run(socket::close));
        worker.run(socket::start);
        return socket;
    }
}

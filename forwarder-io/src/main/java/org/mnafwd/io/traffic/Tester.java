package org.mnafwd.io.traffic;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.mnafwd.core.fib.NextHop;
import org.mnafwd.core.fib.Port;
import org.mnafwd.core.fib.PortType;
import org.mnafwd.core.format.Packet;
import org.mnafwd.core.link.Link;
import org.mnafwd.core.link.Neighbour;
import org.mnafwd.core.pipeline.parse.LinkLayer;
import org.mnafwd.io.linux.Resources;
import org.mnafwd.io.netlink.Device;
import org.mnafwd.io.port.Receiver;
import org.mnafwd.io.port.Sender;
import org.mnafwd.io.port.packet.RingReceiver;
import org.mnafwd.io.port.packet.RingSender;
import org.mnafwd.io.port.udp.UdpReceiver;
import org.mnafwd.io.port.udp.UdpSender;
import org.mnafwd.io.port.xdp.FrameBudget;
import org.mnafwd.io.port.xdp.FramePool;
import org.mnafwd.io.port.xdp.XdpSocket;

/** A generator and a sink on one thread, so that a test takes one core and one clock. */
public final class Tester implements AutoCloseable {
    /** A rate that means: as fast as the generator can. */
    public static final double FLAT_OUT = 0;

    private static final int ETHERNET_BURST = 128;
    private static final int UDP_BURST = 256;
    private static final int UDP_SOURCE_PORTS = 16;
    /** A trial ends when nothing has come for this long, and after 2 seconds at the latest (RFC 2544 section 23). */
    private static final long SILENCE_NS = TimeUnit.MILLISECONDS.toNanos(200);

    private static final long MAX_DRAIN_NS = TimeUnit.SECONDS.toNanos(2);

    private final Resources resources;
    private final Sender sender;
    private final Receiver receiver;
    private final NextHop hop;
    private final Packet packet = new Packet();
    private long refused;
    private final Sender.Refusals refusals = (packets, _) -> refused += packets;

    private Tester(Resources resources, Sender sender, Receiver receiver, NextHop hop) {
        this.resources = resources;
        this.sender = sender;
        this.receiver = receiver;
        this.hop = hop;
    }

    /** Sends frames from {@code out} to the router's MAC, and expects them back on {@code in}. */
    public static Tester ethernet(Device out, Device in, long routerMac, boolean xdp) {
        return Resources.build(resources -> {
            Sender sender = xdp ? xdpSender(resources, out) : RingSender.open(out);
            resources.onClose(sender::close);
            Receiver receiver = RingReceiver.openUnfiltered(in);
            resources.onClose(receiver::close);
            Port port =
                    Port.of(0, out.name(), PortType.ETHERNET, out.mac().orElse(0), Math.min(out.mtu(), Link.MAX_MTU));
            return new Tester(resources, sender, receiver, NextHop.ethernet(port, new Neighbour(routerMac)));
        });
    }

    private static Sender xdpSender(Resources resources, Device device) {
        FrameBudget budget = FrameBudget.of(device.mtu(), 1, 0);
        FramePool pool = new FramePool(budget.frameBytes(), budget.framesFor(1));
        resources.onClose(pool::close);
        XdpSocket socket = XdpSocket.open(pool, budget, device, 0, true);
        resources.onClose(socket::close);
        socket.start();
        return socket.sender();
    }

    /** Sends datagrams to the router, and expects them back at {@code listen}. */
    public static Tester udp(InetSocketAddress router, InetSocketAddress listen, boolean segmenting) {
        return Resources.build(resources -> {
            InetAddress any = InetAddress.ofLiteral(router.getAddress() instanceof Inet6Address ? "::" : "0.0.0.0");
            Sender sender = UdpSender.open(
                    router.getAddress().isLoopbackAddress() ? router.getAddress() : any, UDP_SOURCE_PORTS, segmenting);
            resources.onClose(sender::close);
            Receiver receiver = UdpReceiver.open(listen);
            resources.onClose(receiver::close);
            return new Tester(
                    resources, sender, receiver, NextHop.udp(Port.of(0, "udp", PortType.UDP, 0, Link.MAX_MTU), router));
        });
    }

    public int maxFrameBytes() {
        return hop.port().link().mtu() + Traffic.FRAME_OVERHEAD;
    }

    /** Sends at an even rate for a time, and then waits for what is still on its way. */
    public TrialResult run(Traffic traffic, double rate, Duration duration) {
        boolean ethernet = hop.port().type().hasLinkHeader();
        long durationNs = duration.toNanos();
        long limit = rate == FLAT_OUT
                ? Arrivals.MAX_PACKETS
                : Math.clamp((long) (rate * durationNs / 1e9), 1, Arrivals.MAX_PACKETS);
        try (TestPackets packets = new TestPackets(traffic)) {
            Arrivals arrivals = new Arrivals(
                    packets, ethernet, rate == FLAT_OUT ? 0 : 1e9 / rate, rate == FLAT_OUT ? durationNs / 100 : limit);
            long dropsBefore = receiver.kernelDrops();
            refused = 0;
            long made = 0;
            long startNs = System.nanoTime();
            long elapsedNs = 0;
            for (; elapsedNs < durationNs && made < Arrivals.MAX_PACKETS; elapsedNs = System.nanoTime() - startNs) {
                long due = rate == FLAT_OUT ? limit : Math.min(limit, (long) (rate * elapsedNs / 1e9) + 1);
                made = send(packets, made, Math.min(due, made + (ethernet ? ETHERNET_BURST : UDP_BURST)));
                // The sink comes first: what it loses would be blamed on the router.
                for (int bursts = 0; bursts < 16 && arrivals.poll(receiver, startNs, made) >= Receiver.BURST; ) {
                    bursts++;
                }
            }
            long inTime = arrivals.received;
            drain(arrivals, startNs, made);
            return new TrialResult(
                    rate,
                    elapsedNs / 1e9,
                    made - refused,
                    refused,
                    arrivals.received,
                    inTime,
                    arrivals.duplicates,
                    arrivals.reordered,
                    receiver.kernelDrops() - dropsBefore,
                    arrivals.latencyNs);
        }
    }

    private long send(TestPackets packets, long from, long to) {
        for (long number = from; number < to; number++) {
            int etherType = packets.next(packet, number);
            boolean ready = LinkLayer.send(packet, hop, etherType) == null;
            if (ready && !sender.send(packet, hop.peer(), packets.flowHash())) {
                sender.flush(refusals);
                ready = sender.send(packet, hop.peer(), packets.flowHash());
            }
            refused += ready ? 0 : 1;
        }
        if (to > from) {
            sender.flush(refusals);
        }
        return Math.max(from, to);
    }

    private void drain(Arrivals arrivals, long startNs, long made) {
        long stoppedNs = System.nanoTime();
        long heardNs = stoppedNs;
        for (long nowNs = stoppedNs;
                arrivals.received < made - refused && nowNs - heardNs < SILENCE_NS && nowNs - stoppedNs < MAX_DRAIN_NS;
                nowNs = System.nanoTime()) {
            long before = arrivals.received;
            arrivals.poll(receiver, startNs, made);
            heardNs = arrivals.received > before ? nowNs : heardNs;
        }
    }

    @Override
    public void close() {
        resources.close();
    }
}

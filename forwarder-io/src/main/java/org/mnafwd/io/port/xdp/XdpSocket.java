package org.mnafwd.io.port.xdp;

import org.agrona.BitUtil;
import org.mnafwd.io.linux.Libc;
import org.mnafwd.io.linux.LinuxException;
import org.mnafwd.io.linux.Memory;
import org.mnafwd.io.linux.Resources;
import org.mnafwd.io.linux.Sockets;
import org.mnafwd.io.netlink.Device;
import org.mnafwd.io.port.Receiver;
import org.mnafwd.io.port.Sender;
import org.mnafwd.io.port.xdp.XdpDescriptor.Ring;

/**
 * An AF_XDP socket on one queue of a device: that queue's receiver. It comes with a sender for the same worker.
 *
 * <p>{@link #start} and {@link #close} use the frame pool, so they must run on the pool's thread.
 */
public final class XdpSocket implements Receiver {
    /** What the pipeline is likely to read of a frame. With zero copy, no CPU reads the rest. */
    private static final int HEADER_BYTES = 2 * BitUtil.CACHE_LINE_LENGTH - FrameBudget.EXTRA_HEADROOM;

    private final Resources resources;
    private final FramePool pool;
    private final int receiveFrames;
    private final boolean zeroCopy;
    private final int prefetchBytes;
    private final XdpDescriptor socket;
    private final XdpRing rx;
    private final XdpRing fill;
    private final XdpSender sender;
    private final Memory scratch;
    private final int[] burst = new int[RING_BURST];
    private short receiving;
    private boolean started;
    private int burstSize;
    private int filled;

    @SuppressWarnings("UnusedVariable") // it keeps the prefetching loads alive
    private int prefetched;

    private XdpSocket(
            Resources resources, FramePool pool, FrameBudget budget, Device device, int queue, boolean zeroCopy) {
        this.resources = resources;
        this.pool = pool;
        this.zeroCopy = zeroCopy;
        prefetchBytes = zeroCopy ? HEADER_BYTES : pool.frameBytes();
        receiveFrames = budget.receiveFrames();
        scratch = resources.own(Memory.allocate(16));
        socket = new XdpDescriptor(resources, device, queue);
        rx = socket.ring(Ring.RECEIVE, budget.backlog());
        fill = socket.ring(Ring.FILL, receiveFrames);
        XdpRing completions = socket.ring(Ring.COMPLETION, FrameBudget.MAX_IN_FLIGHT);
        bind();
        sender = new XdpSender(socket, completions, pool, zeroCopy);
        pool.sockets.add(this);
    }

    /** With {@code tryZeroCopy}, the socket uses zero copy if the driver can. */
    public static XdpSocket open(FramePool pool, FrameBudget budget, Device device, int queue, boolean tryZeroCopy) {
        try {
            return Resources.build(resources -> new XdpSocket(resources, pool, budget, device, queue, tryZeroCopy));
        } catch (LinuxException e) {
            if (!tryZeroCopy) {
                throw e;
            }
            return open(pool, budget, device, queue, false);
        }
    }

    /** Each registration locks the whole pool anew, so sockets share one. It fixes their mode too. */
    private void bind() {
        for (XdpSocket lender : pool.sockets) {
            if (lender.zeroCopy == zeroCopy && socket.bindLike(lender.socket)) {
                return;
            }
        }
        socket.bind(pool, zeroCopy);
    }

    public boolean isZeroCopy() {
        return zeroCopy;
    }

    public Sender sender() {
        return sender;
    }

    /** Joins the pool, and gives the kernel frames to receive into. */
    public void start() {
        receiving = pool.join();
        sender.start((short) (receiving + 1));
        started = true;
        refill();
    }

    @Override
    public int fd() {
        return socket.fd;
    }

    @Override
    public int receive(Sink sink) {
        burstSize = Math.min(rx.available(), RING_BURST);
        prefetch();
        for (int i = 0; i < burstSize; i++) {
            long offset = rx.address(0);
            burst[i] = pool.frameAt(offset);
            sink.accept(pool.memory.address() + offset, rx.length(0), (int) offset - pool.offsetOf(burst[i]));
            rx.advance();
        }
        return burstSize;
    }

    /**
     * Another core wrote the frames. Java has no prefetch, but a store just before each frame claims its first cache line
     * without waiting, so the burst's misses overlap. Loads do nearly as well for the rest, which the kernel will copy.
     */
    private void prefetch() {
        int sum = 0;
        for (int i = 0; i < burstSize; i++) {
            int start = (int) rx.address(i);
            pool.memory.putByte(start - 1, (byte) 0);
            int end = start + Math.min(rx.length(i), prefetchBytes);
            for (int line = BitUtil.align(start, BitUtil.CACHE_LINE_LENGTH);
                    line < end;
                    line += BitUtil.CACHE_LINE_LENGTH) {
                sum += pool.memory.getByte(line);
            }
        }
        prefetched = sum;
    }

    @Override
    public void release() {
        rx.publishConsumed();
        for (int i = 0; i < burstSize; i++) {
            if (pool.isHeldBy(burst[i], receiving)) {
                pool.give(burst[i]);
            }
        }
        filled -= burstSize;
        burstSize = 0;
        refill();
    }

    private void refill() {
        for (; filled < receiveFrames; filled++) {
            int frame = pool.take(receiving);
            if (frame == FramePool.NONE) {
                break;
            }
            fill.putAddress(pool.offsetOf(frame));
            fill.advance();
        }
        fill.publishProduced();
        if (fill.needsWakeup()) {
            Libc.RECVFROM.fast(socket.fd, 0, 0, Sockets.MSG_DONTWAIT);
        }
    }

    @Override
    public void clearError() {
        Sockets.clearError(socket.fd, scratch);
    }

    @Override
    public long kernelDrops() {
        return socket.drops();
    }

    @Override
    public void close() {
        pool.sockets.remove(this);
        resources.close();
        if (started) {
            started = false;
            pool.leave(receiving);
        }
    }
}

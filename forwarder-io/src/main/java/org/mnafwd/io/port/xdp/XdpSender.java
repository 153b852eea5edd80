package org.mnafwd.io.port.xdp;

import org.jspecify.annotations.Nullable;
import org.mnafwd.core.format.Packet;
import org.mnafwd.core.link.Peer;
import org.mnafwd.io.linux.Errno;
import org.mnafwd.io.linux.Libc;
import org.mnafwd.io.linux.Sockets;
import org.mnafwd.io.port.Sender;
import org.mnafwd.io.port.xdp.XdpDescriptor.Ring;

/**
 * Sends on the queue of an {@link XdpSocket}, by a socket of its own. The kernel calls whoever waits on a socket for each
 * frame that it has sent, and a worker waits on the one that receives.
 */
final class XdpSender implements Sender {
    private static final int SEND_BUFFER_BYTES = 8 << 20;
    private static final Refusals ALREADY_COUNTED = (_, _) -> {};

    private final FramePool pool;
    private final boolean zeroCopy;
    private final int fd;
    private final int txBudget;
    private final XdpRing tx;
    private final XdpRing completions;
    private short sending;
    private int inFlight;
    private int queued;
    private boolean deviceIsBusy;

    /** {@code receiver} is bound, and has the completion ring. */
    XdpSender(XdpDescriptor receiver, XdpRing completions, FramePool pool, boolean zeroCopy) {
        this.completions = completions;
        this.pool = pool;
        this.zeroCopy = zeroCopy;
        XdpDescriptor socket = receiver.sibling();
        fd = socket.fd;
        tx = socket.ring(Ring.SEND, FrameBudget.MAX_IN_FLIGHT);
        txBudget = socket.askForSendBudget(FrameBudget.MAX_IN_FLIGHT);
        Sockets.setSendBuffer(fd, SEND_BUFFER_BYTES);
        socket.bindBeside(receiver);
    }

    /** Gives it the id under which it holds frames of the pool. */
    void start(short holder) {
        sending = holder;
    }

    @Override
    public boolean send(Packet packet, @Nullable Peer peer, int flowHash) {
        if (inFlight == FrameBudget.MAX_IN_FLIGHT) {
            return false;
        }
        long offset = packet.address() - pool.memory.address();
        if (offset >= 0 && offset < pool.memory.capacity()) {
            pool.pass(pool.frameAt(offset), sending);
        } else {
            int frame = packet.length() > pool.frameBytes() ? FramePool.NONE : pool.take(sending);
            if (frame == FramePool.NONE) {
                return false;
            }
            offset = pool.offsetOf(frame);
            packet.copyTo(pool.memory, (int) offset, packet.length());
        }
        tx.putAddress(offset);
        tx.putLength(packet.length());
        tx.advance();
        inFlight++;
        queued++;
        return true;
    }

    @Override
    public void flush(Refusals refusals) {
        tx.publishProduced();
        if (!zeroCopy) {
            sendCopies(refusals);
        } else if (tx.untaken() > 0 && tx.needsWakeup()) {
            Libc.SENDTO.fast(fd, 0, 0, Sockets.MSG_DONTWAIT);
        }
        queued = 0;
        for (int done = completions.available(); done > 0; done--, inFlight--) {
            pool.give(pool.frameAt(completions.address(0)));
            completions.advance();
        }
        completions.publishConsumed();
    }

    /** Before Linux 6.17 the ring shows no progress until all its frames are taken, so the calls are counted instead. */
    private void sendCopies(Refusals refusals) {
        int result = 0;
        for (int calls = Math.ceilDiv(tx.untaken(), txBudget); calls > 0 && tx.untaken() > 0; ) {
            result = Libc.SENDTO.fast(fd, 0, 0, Sockets.MSG_DONTWAIT);
            if (result != -Errno.EBUSY) {
                calls--;
            } else if (queued > 0) {
                // The device dropped the last frame taken. If that is unknown or counted, another stands for it.
                refusals.refused(1, tx.length(-Math.min(tx.untaken() + 1, queued)));
                queued--;
            }
        }
        deviceIsBusy = result == -Errno.EAGAIN;
    }

    @Override
    public boolean retry() {
        if (deviceIsBusy) {
            flush(ALREADY_COUNTED);
        }
        return deviceIsBusy;
    }

    @Override
    public void close() {
        // It closes with the socket that receives.
    }
}

package org.mnafwd.io.worker;

import java.lang.invoke.VarHandle;
import org.agrona.concurrent.MessageHandler;
import org.agrona.concurrent.ringbuffer.ManyToOneRingBuffer;
import org.agrona.concurrent.ringbuffer.RingBufferDescriptor;
import org.mnafwd.io.linux.EventFd;
import org.mnafwd.io.linux.Memory;

/** A bounded ring that many threads write and one reads, with a descriptor that wakes the reader. Nobody blocks. */
public final class Mailbox implements AutoCloseable {
    private final Memory memory;
    private final ManyToOneRingBuffer ring;
    private final EventFd bell = new EventFd();
    private volatile boolean readerPolls;

    /** {@code capacity} is a power of two; a message may take an eighth of it. */
    public Mailbox(int capacity) {
        memory = Memory.allocate(capacity + RingBufferDescriptor.TRAILER_LENGTH);
        ring = new ManyToOneRingBuffer(memory);
    }

    /** Returns where in {@link #memory} to write a message, or a negative number if there is no room. */
    int claim(int type, int length) {
        return ring.tryClaim(type, length);
    }

    Memory memory() {
        return memory;
    }

    void commit(int index) {
        ring.commit(index);
    }

    /** Makes sure that the reader will see what has been committed. */
    void wakeReader() {
        // With the fence in setPolled: either this sees that the reader stopped polling, or the reader sees the
        // message.
        VarHandle.fullFence();
        if (!readerPolls) {
            bell.signal();
        }
    }

    /** The bytes that wait, with the ring's own headers. */
    int size() {
        return ring.size();
    }

    public int fd() {
        return bell.fd();
    }

    public int read(MessageHandler handler, int limit) {
        return ring.read(handler, limit);
    }

    /** Called by a reader that the descriptor woke, after it has read. */
    public void afterWake() {
        bell.clear();
        wakeIfNotEmpty();
    }

    void setPolled(boolean polled) {
        readerPolls = polled;
        VarHandle.fullFence();
        if (!polled) {
            wakeIfNotEmpty();
        }
    }

    private void wakeIfNotEmpty() {
        if (ring.size() > 0) {
            bell.signal();
        }
    }

    @Override
    public void close() {
        bell.close();
        memory.close();
    }
}

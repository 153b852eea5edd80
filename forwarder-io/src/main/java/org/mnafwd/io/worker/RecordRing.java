package org.mnafwd.io.worker;

import java.util.List;
import java.util.function.Consumer;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.MessageHandler;
import org.agrona.concurrent.UnsafeBuffer;
import org.jspecify.annotations.Nullable;
import org.mnafwd.io.linux.WaitingThread;

/**
 * Carries the records that actions export from the workers to one collecting thread. When that falls behind, the ring
 * fills and records are lost, never packets.
 *
 * <pre>
 * | length of the action's name 32 | name | record |
 * </pre>
 */
public final class RecordRing implements AutoCloseable {
    private static final int CAPACITY = 4 << 20;
    private static final int RECORD = 1;

    private final Mailbox mailbox = new Mailbox(CAPACITY);
    private @Nullable WaitingThread reader;

    /** Takes the records. It may block. */
    public interface Collector {
        /** {@code record} is valid only during the call. */
        void onRecord(String action, DirectBuffer record);
    }

    /** Starts the collecting thread. */
    public void start(List<Integer> cpus, Collector collector, Consumer<Throwable> onFailure) {
        UnsafeBuffer record = new UnsafeBuffer();
        MessageHandler handler = (_, ring, index, length) -> {
            String action = ring.getStringAscii(index);
            int header = Integer.BYTES + action.length();
            record.wrap(ring, index + header, length - header);
            collector.onRecord(action, record);
        };
        Runnable task = () -> {
            mailbox.read(handler, Integer.MAX_VALUE);
            mailbox.afterWake();
        };
        reader = new WaitingThread("records", cpus, mailbox.fd(), task, onFailure);
    }

    boolean offer(String action, DirectBuffer record, int offset, int length) {
        record.boundsCheck(offset, length);
        int index = mailbox.claim(RECORD, Integer.BYTES + action.length() + length);
        if (index < 0) {
            return false;
        }
        int header = mailbox.memory().putStringAscii(index, action);
        mailbox.memory().putBytes(index + header, record, offset, length);
        mailbox.commit(index);
        return true;
    }

    void wake() {
        mailbox.wakeReader();
    }

    /** The workers must have halted. */
    @Override
    public void close() {
        WaitingThread thread = reader;
        if (thread != null) {
            thread.close();
        }
        mailbox.close();
    }
}

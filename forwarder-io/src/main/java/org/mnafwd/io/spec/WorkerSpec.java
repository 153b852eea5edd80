package org.mnafwd.io.spec;

import java.util.List;

/**
 * The threads that forward.
 *
 * @param cpus the CPUs that workers are pinned to, in turn; empty leaves them to the scheduler
 */
public record WorkerSpec(int count, List<Integer> cpus, Transport transport, Idle idle) {
    public static final int MAX_WORKERS = 64;
    public static final WorkerSpec DEFAULTS = new WorkerSpec(1, List.of(), Transport.AUTO, Idle.SLEEP);

    public WorkerSpec {
        cpus = List.copyOf(cpus);
    }

    /** What a worker's event loop waits with. */
    public enum Transport {
        /** io_uring if the kernel allows it, else epoll. */
        AUTO,
        IO_URING,
        EPOLL
    }

    /** What a worker does when it has no packets. */
    public enum Idle {
        SLEEP,
        POLL
    }
}

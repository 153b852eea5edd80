package org.mnafwd.io.linux;

import java.util.List;
import java.util.function.Consumer;

/** A thread off the packet path that runs a task whenever a descriptor is readable. The task must drain it. */
public final class WaitingThread implements AutoCloseable {
    private final Epoll epoll = new Epoll();
    private final EventFd stop = new EventFd();
    private final Thread thread;
    private volatile boolean stopped;

    /** {@code onFailure} hears what ended the thread, if that was not {@link #close}. */
    public WaitingThread(String name, List<Integer> cpus, int fd, Runnable task, Consumer<Throwable> onFailure) {
        epoll.add(fd, 0);
        epoll.add(stop.fd(), 0);
        thread = Thread.ofPlatform()
                .name(name)
                .daemon()
                .uncaughtExceptionHandler((_, error) -> onFailure.accept(error))
                .start(() -> run(cpus, task));
    }

    private void run(List<Integer> cpus, Runnable task) {
        Affinity.pin(cpus);
        for (epoll.poll(Epoll.FOREVER); !stopped; epoll.poll(Epoll.FOREVER)) {
            task.run();
        }
    }

    @Override
    public void close() {
        stopped = true;
        stop.signal();
        try {
            thread.join();
            epoll.close();
            stop.close();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}

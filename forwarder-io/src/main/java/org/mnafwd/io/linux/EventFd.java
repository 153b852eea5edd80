package org.mnafwd.io.linux;

/** A descriptor by which one thread wakes another, without a lock. */
public final class EventFd implements AutoCloseable {
    private final int fd = LinuxException.check(Libc.EVENTFD.call(0, Libc.NONBLOCK | Libc.CLOEXEC), "make an eventfd");
    /** The 1 that is written, then room for what is read. */
    private final Memory values = Memory.allocate(2 * Long.BYTES);

    public EventFd() {
        values.putLong(0, 1);
    }

    public int fd() {
        return fd;
    }

    public void signal() {
        Libc.WRITE.fast(fd, values.address(), Long.BYTES, 0);
    }

    public void clear() {
        Libc.READ.fast(fd, values.address() + Long.BYTES, Long.BYTES, 0);
    }

    @Override
    public void close() {
        Libc.CLOSE.call(fd);
        values.close();
    }
}

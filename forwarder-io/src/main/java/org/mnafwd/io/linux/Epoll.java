package org.mnafwd.io.linux;

/** A set of descriptors, each with a number, that is itself readable when one of them is. It allocates nothing. */
public final class Epoll implements AutoCloseable {
    public static final int FOREVER = -1;

    private static final int ADD = 1;
    private static final int DELETE = 2;
    private static final int EPOLLIN = 1;
    private static final int MAX_EVENTS = 64;
    // struct epoll_event is packed on x86-64 alone.
    private static final int DATA = Libc.IS_X86 ? 4 : 8;
    private static final int EVENT_BYTES = DATA + Long.BYTES;

    private final int fd = LinuxException.check(Libc.EPOLL_CREATE1.call(Libc.CLOEXEC), "make an epoll set");
    private final Memory ready = Memory.allocate(MAX_EVENTS * EVENT_BYTES);
    private final Memory request = Memory.allocate(EVENT_BYTES);

    public int fd() {
        return fd;
    }

    public void add(int member, int number) {
        request.putInt(0, EPOLLIN);
        request.putInt(DATA, number);
        LinuxException.check(Libc.EPOLL_CTL.fast(fd, ADD, member, request.address()), "watch a descriptor");
    }

    public void remove(int member) {
        Libc.EPOLL_CTL.fast(fd, DELETE, member, request.address());
    }

    /** Returns how many members are readable; {@link #number} names them. */
    public int poll(int timeoutMs) {
        return Math.max(0, Libc.EPOLL_WAIT.fast(fd, ready.address(), MAX_EVENTS, timeoutMs));
    }

    public int number(int index) {
        return ready.getInt(index * EVENT_BYTES + DATA);
    }

    @Override
    public void close() {
        Libc.CLOSE.call(fd);
        ready.close();
        request.close();
    }
}

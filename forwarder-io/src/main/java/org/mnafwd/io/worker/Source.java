package org.mnafwd.io.worker;

/** Something that a worker takes packets from. */
interface Source {
    /** A descriptor that is readable while packets wait, unless the source is being polled. */
    int fd();

    /** Forwards a burst, and returns the number of its packets. */
    int serve(long nowNs);

    /** Called after the descriptor was readable, with the number of packets that then came. */
    default void afterWake(int packets) {}

    /** Says that the worker will poll the source, or that it will wait for the descriptor again. */
    default void setPolled(boolean polled) {}
}

package org.mnafwd.io.netlink;

import java.util.List;
import java.util.function.Consumer;
import org.mnafwd.io.linux.WaitingThread;

/**
 * Says when a device, an address or a neighbour has changed. It does not say what changed: the listener reads the
 * state afresh, so a lost or reordered notification does no harm.
 */
public final class KernelWatcher implements AutoCloseable {
    private static final int LINKS = 0x1;
    private static final int NEIGHBOURS = 0x4;
    private static final int ADDRESSES = 0x10 | 0x100;

    private final NetlinkSocket socket = new NetlinkSocket(LINKS | NEIGHBOURS | ADDRESSES);
    private final WaitingThread thread;

    public KernelWatcher(Runnable onChange, Consumer<Throwable> onFailure) {
        Runnable task = () -> {
            if (socket.drain()) {
                onChange.run();
            }
        };
        thread = new WaitingThread("netlink", List.of(), socket.fd(), task, onFailure);
    }

    @Override
    public void close() {
        thread.close();
        socket.close();
    }
}

package org.mnafwd.daemon.run;

import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.mnafwd.daemon.text.Text;
import org.mnafwd.io.linux.Libc;
import org.mnafwd.io.linux.LinuxException;
import org.mnafwd.io.linux.Memory;
import org.mnafwd.io.linux.Resources;
import org.mnafwd.io.linux.Sockets;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells systemd how the node is doing, by the protocol of sd_notify(3). A failure is logged, and stops nothing. */
final class ServiceManager {
    private static final Logger LOG = LoggerFactory.getLogger(ServiceManager.class);
    private static final String VARIABLE = "NOTIFY_SOCKET";
    private static final short AF_UNIX = 1;
    private static final int SO_SNDTIMEO = 21;
    private static final int MAX_PATH_BYTES = 108;
    private static final long SEND_SECONDS = 5;

    private final String socket;

    /** {@code socket} is a path, {@code @} and an abstract name, or empty if nobody listens. */
    private ServiceManager(String socket) {
        this.socket = socket;
    }

    static ServiceManager fromEnvironment() {
        return new ServiceManager(Objects.requireNonNullElse(System.getenv(VARIABLE), ""));
    }

    void ready(String status) {
        send("READY=1\nSTATUS=" + Text.printable(status) + "\n");
    }

    /** A {@link #ready} must follow, however the reload ends. */
    void reloading() {
        // On Linux, nanoTime is CLOCK_MONOTONIC.
        send("RELOADING=1\nMONOTONIC_USEC=" + System.nanoTime() / 1000 + "\n");
    }

    void stopping() {
        send("STOPPING=1\n");
    }

    private void send(String state) {
        if (socket.isEmpty()) {
            return;
        }
        byte[] name = socket.getBytes(StandardCharsets.UTF_8);
        if ((name[0] != '/' && name[0] != '@') || name.length > MAX_PATH_BYTES) {
            LOG.warn("{} must be a path or an @name, of up to {} bytes, not {}", VARIABLE, MAX_PATH_BYTES, socket);
            return;
        }
        if (name[0] == '@') {
            name[0] = 0;
        }
        try {
            sendTo(name, state);
        } catch (LinuxException e) {
            LOG.warn("{}", e.getMessage());
        }
    }

    /** The JDK has no Unix datagram sockets. */
    private void sendTo(byte[] name, String state) {
        String attempt = "notify the service manager at " + socket;
        try (Resources resources = new Resources();
                Memory address = Memory.allocate(Short.BYTES + name.length);
                Memory timeout = Memory.allocate(2 * Long.BYTES);
                Memory text = Memory.of(state)) {
            // It blocks for a while, because at boot the manager's queue can be full, and a lost READY fails the unit.
            int fd = resources.own(
                    LinuxException.check(Libc.SOCKET.call(AF_UNIX, Sockets.SOCK_DGRAM | Libc.CLOEXEC, 0), attempt));
            timeout.putLong(0, SEND_SECONDS);
            Sockets.setOption(fd, Sockets.SOL_SOCKET, SO_SNDTIMEO, timeout);
            address.putShort(0, AF_UNIX);
            address.putBytes(Short.BYTES, name);
            LinuxException.check(
                    Libc.SENDTO.call(fd, text.address(), text.capacity() - 1, 0, address.address(), address.capacity()),
                    attempt);
        }
    }
}

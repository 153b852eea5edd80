package org.mnafwd.daemon.run;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.mnafwd.daemon.text.Failure;
import org.mnafwd.io.linux.NetworkNamespace;
import org.mnafwd.io.linux.Resources;
import org.mnafwd.io.netlink.Device;
import org.mnafwd.io.netlink.Kernel;

/** The loopback device and its addresses, for nodes that a command runs by itself. */
public final class Loopback {
    public static final String DEVICE = "lo";
    /** The device's MAC, in a namespace that {@link #withOwn} has made. */
    public static final long MAC = 0x02_00_00_00_00_01L;

    private static final int MTU = 1500;
    private static final int QUEUE_LENGTH = 1000;

    private Loopback() {}

    /**
     * Does work in a network namespace of its own, whose device is up and fit for an ethernet port, and tells it true.
     * Without CAP_SYS_ADMIN the work is told false, and the machine's device stays as it is.
     */
    public static void withOwn(Consumer<Boolean> work) {
        NetworkNamespace.withinNew(isAlone -> {
            if (isAlone) {
                raise();
            }
            work.accept(isAlone);
        });
    }

    private static void raise() {
        try (Kernel kernel = new Kernel()) {
            Device loopback = kernel.device(DEVICE).orElseThrow();
            kernel.setMac(loopback, MAC);
            kernel.setMtu(loopback, MTU);
            kernel.enable(loopback, QUEUE_LENGTH);
        }
    }

    /** Different UDP ports of 127.0.0.1 that are free now. */
    public static List<InetSocketAddress> freeAddresses(int count) {
        try (Resources held = new Resources()) {
            List<InetSocketAddress> addresses = new ArrayList<>();
            while (addresses.size() < count) {
                DatagramSocket socket = socket();
                held.onClose(socket::close);
                addresses.add((InetSocketAddress) socket.getLocalSocketAddress());
            }
            return addresses;
        }
    }

    /** A socket on a free UDP port of 127.0.0.1. */
    public static DatagramSocket socket() {
        try {
            return new DatagramSocket(0, InetAddress.ofLiteral("127.0.0.1"));
        } catch (IOException e) {
            throw new Failure(
                    Failure.FAILED, "cannot use 127.0.0.1 (" + e.getMessage() + "); bring the loopback device up");
        }
    }
}

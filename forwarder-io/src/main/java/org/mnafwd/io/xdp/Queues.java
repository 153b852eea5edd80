package org.mnafwd.io.xdp;

import java.nio.charset.StandardCharsets;
import org.mnafwd.io.linux.Libc;
import org.mnafwd.io.linux.LinuxException;
import org.mnafwd.io.linux.Memory;
import org.mnafwd.io.linux.Resources;
import org.mnafwd.io.linux.Sockets;
import org.mnafwd.io.netlink.Device;

/** Asks a device's driver how many receive queues it uses. */
public final class Queues {
    private static final int SIOCETHTOOL = 0x8946;
    private static final int GET_CHANNELS = 0x3c;
    private static final int RX_COUNT = 20;
    private static final int COMBINED_COUNT = 32;

    private Queues() {}

    /** A driver that does not say has one. */
    public static int of(Device device) {
        try (Resources resources = new Resources()) {
            int fd = resources.own(
                    LinuxException.check(Sockets.open(Sockets.AF_INET, Sockets.SOCK_DGRAM, 0), "open a socket"));
            Memory channels = resources.own(Memory.allocate(36));
            Memory request = resources.own(Memory.allocate(40));
            channels.putInt(0, GET_CHANNELS);
            request.putBytes(0, device.name().getBytes(StandardCharsets.UTF_8));
            request.putLong(16, channels.address());
            Libc.IOCTL.call(fd, SIOCETHTOOL, request.address());
            return Math.max(1, channels.getInt(RX_COUNT) + channels.getInt(COMBINED_COUNT));
        }
    }
}

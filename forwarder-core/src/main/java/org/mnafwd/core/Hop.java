package org.mnafwd.core;

import static java.util.Objects.requireNonNull;

import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** Where a route sends its packets: a port by its name, and whom to address there. It is immutable. */
public final class Hop {
    final String port;
    final long mac;
    final @Nullable InetSocketAddress peer;
    final @Nullable Hop backup;

    private Hop(String port, long mac, @Nullable InetSocketAddress peer, @Nullable Hop backup) {
        this.port = requireNonNull(port);
        this.mac = mac;
        this.peer = peer;
        this.backup = backup;
    }

    /**
     * A neighbour on an ethernet port.
     *
     * @throws IllegalArgumentException if {@code mac} has more than 48 bits
     */
    public static Hop ethernet(String port, long mac) {
        return new Hop(port, Checks.mac(mac), null, null);
    }

    /**
     * The far end of a tunnel from a udp port. Nothing is sent to it.
     *
     * @throws IllegalArgumentException if {@code peer} is unresolved
     */
    public static Hop udp(String port, InetSocketAddress peer) {
        Checks.require(!peer.isUnresolved(), "peer " + peer + " has no IP address");
        return new Hop(port, 0, peer, null);
    }

    /**
     * This hop, with another that takes its packets while its link is down.
     *
     * @throws IllegalArgumentException if either has a backup already
     */
    public Hop withBackup(Hop other) {
        Checks.require(backup == null && other.backup == null, "a route has one backup at most");
        return new Hop(port, mac, peer, other);
    }
}

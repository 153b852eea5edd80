package org.mnafwd.daemon.config.route;

import java.net.InetAddress;
import java.net.InetSocketAddress;

/** A port, and whom to address on it. */
public sealed interface Hop {
    String port();

    /** On an ethernet port, the MAC that the kernel has for an address. */
    record Gateway(String port, InetAddress address) implements Hop {}

    /** On an ethernet port, a fixed MAC. */
    record Mac(String port, long mac) implements Hop {}

    /** On a udp port, the far end. */
    record Tunnel(String port, InetSocketAddress peer) implements Hop {}

    /** A tun or tap port. */
    record Local(String port) implements Hop {}
}

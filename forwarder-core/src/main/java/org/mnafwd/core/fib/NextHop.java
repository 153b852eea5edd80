package org.mnafwd.core.fib;

import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/**
 * A port, and whom to address on it.
 *
 * @param neighbour the destination of an ethernet port's frames; always resolved on other ports
 * @param peer the destination of a udp port's datagrams
 */
public record NextHop(
        Port port, Neighbour neighbour, @Nullable Peer peer) {
    public static NextHop ethernet(Port port, Neighbour neighbour) {
        return new NextHop(port, neighbour, null);
    }

    public static NextHop udp(Port port, InetSocketAddress peer) {
        return new NextHop(port, new Neighbour(0), Peer.of(peer));
    }

    /** A tun or tap port, which needs no address. */
    public static NextHop local(Port port) {
        return new NextHop(port, new Neighbour(0), null);
    }

    public boolean isUsable() {
        return port.link().isUp() && neighbour.mac() != Neighbour.UNRESOLVED;
    }
}

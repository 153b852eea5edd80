package org.mnafwd.core.fib;

import java.net.Inet6Address;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;

/**
 * The far end of a UDP tunnel, as numbers that a sender can use without allocating. An IPv4 address is the low 32 bits
 * of {@code low}.
 */
public record Peer(boolean v6, long high, long low, int scopeId, int port) {
    public static Peer of(InetSocketAddress address) {
        ByteBuffer bytes = ByteBuffer.wrap(address.getAddress().getAddress());
        return address.getAddress() instanceof Inet6Address v6
                ? new Peer(true, bytes.getLong(), bytes.getLong(), v6.getScopeId(), address.getPort())
                : new Peer(false, 0, Integer.toUnsignedLong(bytes.getInt()), 0, address.getPort());
    }
}

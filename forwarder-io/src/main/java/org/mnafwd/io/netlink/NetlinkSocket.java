package org.mnafwd.io.netlink;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.agrona.BitUtil;
import org.mnafwd.io.linux.Errno;
import org.mnafwd.io.linux.Libc;
import org.mnafwd.io.linux.LinuxException;
import org.mnafwd.io.linux.Memory;
import org.mnafwd.io.linux.Sockets;

/** An rtnetlink socket, for one thread at a time. */
final class NetlinkSocket implements AutoCloseable {
    private static final int AF_NETLINK = 16;
    private static final int ERROR = 2;
    private static final int DONE = 3;

    private final int fd;
    private final Memory buffer = Memory.allocate(64 * 1024);
    private int sequence;

    /** {@code groups} is the mask of the kernel's notifications to receive. */
    NetlinkSocket(int groups) {
        fd = LinuxException.check(
                Libc.SOCKET.call(AF_NETLINK, Sockets.SOCK_RAW | Libc.CLOEXEC, 0), "open a netlink socket");
        buffer.putShort(0, (short) AF_NETLINK);
        buffer.putInt(8, groups);
        LinuxException.check(Libc.BIND.call(fd, buffer.address(), 12), "bind a netlink socket");
    }

    int fd() {
        return fd;
    }

    /** Sends a request and passes on its replies. Returns 0, or a negated errno. */
    int exchange(Request request, Consumer<Reply> replies) {
        byte[] bytes = request.finish(++sequence);
        buffer.putBytes(0, bytes);
        int length = Libc.WRITE.call(fd, buffer.address(), bytes.length);
        while (length >= 0 || length == -Errno.EINTR) {
            length = Libc.READ.call(fd, buffer.address(), buffer.capacity());
            for (Reply reply : split(length)) {
                if (reply.sequence() != sequence) {
                    continue;
                }
                if (reply.type() == ERROR || reply.type() == DONE) {
                    return reply.body().getInt(0);
                }
                replies.accept(reply);
            }
        }
        return length;
    }

    /** Discards the notifications that wait, and says whether there were any, or some were lost. */
    boolean drain() {
        boolean any = false;
        while (true) {
            int length = Libc.RECVFROM.call(fd, buffer.address(), buffer.capacity(), Sockets.MSG_DONTWAIT, 0, 0);
            if (length < 0 && length != -Errno.ENOBUFS) {
                return any;
            }
            any = true;
        }
    }

    private List<Reply> split(int length) {
        byte[] bytes = new byte[Math.max(length, 0)];
        buffer.getBytes(0, bytes);
        ByteBuffer all = ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
        List<Reply> replies = new ArrayList<>();
        for (int at = 0; at + Request.HEADER_BYTES <= length; at += BitUtil.align(all.getInt(at), 4)) {
            ByteBuffer body = Reply.slice(all, at + Request.HEADER_BYTES, all.getInt(at) - Request.HEADER_BYTES);
            replies.add(new Reply(all.getShort(at + 4), all.getInt(at + 8), body));
        }
        return replies;
    }

    @Override
    public void close() {
        Libc.CLOSE.call(fd);
        buffer.close();
    }
}

package org.mnafwd.io.netlink;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.agrona.BitUtil;
import org.mnafwd.io.linux.Errno;
import org.mnafwd.io.linux.Libc;
import org.mnafwd.io.linux.LinuxException;
import org.mnafwd.io.linux.Memory;
import org.mnafwd.io.linux.Sockets;

/** An rtnetlink socket, for one thread at a time. */
final class NetlinkSocket implements AutoCloseable {
    static final String CAPABILITY = "CAP_NET_ADMIN";

    private static final int AF_NETLINK = 16;
    private static final int ERROR = 2;
    private static final int DONE = 3;
    private static final int SO_ATTACH_FILTER = 26;
    private static final int DUMP_TRIES = 10;

    private final int fd;
    private final Memory buffer = Memory.allocate(64 * 1024);
    private int sequence;
    private boolean interrupted;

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
    int exchange(NetlinkRequest request, Consumer<NetlinkReply> replies) {
        byte[] bytes = request.finish(++sequence);
        buffer.putBytes(0, bytes);
        int[] result = new int[1];
        converse(bytes.length, result, replies);
        return result[0];
    }

    /**
     * Sends requests in one system call, and returns 0 or a negated errno for each. All their refusals must fit the
     * socket's buffer, so they should be no more than a hundred.
     */
    int[] exchange(List<NetlinkRequest> requests) {
        int[] results = new int[requests.size()];
        int length = 0;
        for (int i = 0; i < results.length; i++) {
            // The kernel takes them in order, so the answer to the last tells that all are done.
            byte[] bytes =
                    (i == results.length - 1 ? requests.get(i) : requests.get(i).quietly()).finish(++sequence);
            buffer.putBytes(length, bytes);
            length += bytes.length;
        }
        converse(length, results, _ -> {});
        return results;
    }

    /** Sends the buffer, which holds the latest requests, one for each result. It reads until the last is answered. */
    private void converse(int bytes, int[] results, Consumer<NetlinkReply> replies) {
        int first = sequence + 1 - results.length;
        int length = Libc.WRITE.call(fd, buffer.address(), bytes);
        while (length >= 0 || length == -Errno.EINTR) {
            length = Libc.READ.call(fd, buffer.address(), buffer.capacity());
            for (NetlinkReply reply : split(length)) {
                int index = reply.sequence() - first;
                if (index < 0 || index >= results.length) {
                    continue;
                }
                interrupted |= reply.isInterrupted();
                if (reply.type() != ERROR && reply.type() != DONE) {
                    replies.accept(reply);
                    continue;
                }
                results[index] = reply.body().getInt(0);
                if (index == results.length - 1) {
                    return;
                }
            }
        }
        Arrays.fill(results, length);
    }

    /** Sends a request that needs privilege, and throws if it is refused. */
    void change(NetlinkRequest request, String attempt) {
        LinuxException.check(exchange(request, _ -> {}), attempt, CAPABILITY);
    }

    /**
     * Lists things, each once by its key. A list that changes meanwhile can leave out entries that did not change, so
     * it is read again. If it never holds still, the readings are joined; the notifications then bring it up to date.
     */
    <T, K> List<T> dump(
            NetlinkRequest request, String what, Function<NetlinkReply, Optional<T>> parser, Function<T, K> key) {
        Map<K, T> joined = new LinkedHashMap<>();
        for (int tries = 0; tries < DUMP_TRIES; tries++) {
            Map<K, T> found = new LinkedHashMap<>();
            interrupted = false;
            LinuxException.check(
                    exchange(request, reply -> parser.apply(reply).ifPresent(item -> found.put(key.apply(item), item))),
                    "list the kernel's " + what);
            if (!interrupted) {
                return List.copyOf(found.values());
            }
            joined.putAll(found);
        }
        return List.copyOf(joined.values());
    }

    /** Passes on up to {@code limit} of the notifications that wait, and says whether the kernel had to drop some. */
    boolean drain(int limit, Consumer<NetlinkReply> notifications) {
        boolean lost = false;
        for (int i = 0; i < limit; i++) {
            int length = Libc.RECVFROM.call(fd, buffer.address(), buffer.capacity(), Sockets.MSG_DONTWAIT, 0, 0);
            if (length < 0 && length != -Errno.ENOBUFS) {
                break;
            }
            lost |= length < 0;
            split(length).forEach(notifications);
        }
        return lost;
    }

    /** Has the kernel keep back the notifications of two types that the requests of another socket cause. */
    void ignore(NetlinkSocket cause, int type, int otherType) {
        try (Memory name = Sockets.localName(cause.fd);
                Memory program = Memory.allocate(16)) {
            // Classic BPF: code, jump if true, jump if false, operand. Its loads are big-endian.
            int[][] steps = {
                {0x20, 0, 0, 12},
                {0x15, 0, 4, name.getInt(4, ByteOrder.BIG_ENDIAN)},
                {0x28, 0, 0, 4},
                {0x15, 1, 0, type << Byte.SIZE},
                {0x15, 0, 1, otherType << Byte.SIZE},
                {0x06, 0, 0, 0},
                {0x06, 0, 0, -1}
            };
            for (int i = 0; i < steps.length; i++) {
                buffer.putInt(8 * i, steps[i][0] | steps[i][1] << 16 | steps[i][2] << 24);
                buffer.putInt(8 * i + 4, steps[i][3]);
            }
            program.putInt(0, steps.length);
            program.putLong(8, buffer.address());
            // Without the filter, the listener only has more to do.
            Sockets.setOption(fd, Sockets.SOL_SOCKET, SO_ATTACH_FILTER, program);
        }
    }

    private List<NetlinkReply> split(int length) {
        byte[] bytes = new byte[Math.max(length, 0)];
        buffer.getBytes(0, bytes);
        ByteBuffer all = ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
        List<NetlinkReply> replies = new ArrayList<>();
        for (int at = 0; at + NetlinkRequest.HEADER_BYTES <= length; at += BitUtil.align(all.getInt(at), 4)) {
            ByteBuffer body = NetlinkReply.slice(
                    all, at + NetlinkRequest.HEADER_BYTES, all.getInt(at) - NetlinkRequest.HEADER_BYTES);
            replies.add(new NetlinkReply(all.getShort(at + 4), all.getShort(at + 6), all.getInt(at + 8), body));
        }
        return replies;
    }

    @Override
    public void close() {
        Libc.CLOSE.call(fd);
        buffer.close();
    }
}

package org.mnafwd.core.testing;

import static org.mnafwd.core.testing.Packets.action;

import java.util.Arrays;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.mnafwd.core.action.ActionData;
import org.mnafwd.core.testing.Part.Action;

/** IOAM actions for test packets, laid out from the figures of RFC 9197, RFC 9326 and the MNA IOAM draft. */
public final class IoamOptions {
    public static final int IOAM = 111;
    public static final int IOAM_DEX = 112;
    public static final int NODE_AND_PORTS = 0xc00000;

    private IoamOptions() {}

    /** {@code data} is the whole space for nodes, of which the first {@code remaining} words are free. */
    public static Action preallocated(int namespace, int traceType, int nodeLen, int remaining, int... data) {
        return option(0, IntStream.of(namespace << 16 | nodeLen << 11 | remaining, traceType << 8), data);
    }

    public static Action incremental(int namespace, int traceType, int nodeLen, int remaining, int... data) {
        return preallocated(namespace, traceType, nodeLen, remaining, data).data(1);
    }

    public static Action proofOfTransit(int namespace, long packetId, long cumulative) {
        return option(
                2,
                IntStream.of(namespace << 16),
                (int) (packetId >>> 32),
                (int) packetId,
                (int) (cumulative >>> 32),
                (int) cumulative);
    }

    public static Action edgeToEdge(int namespace, int type, int... data) {
        return option(3, IntStream.of(namespace << 16 | type), data);
    }

    public static Action directExport(int namespace, int extensionFlags, int traceType, int... data) {
        return option(4, IntStream.of(namespace << 16 | extensionFlags, traceType << 8), data);
    }

    public static Action inStackExport(int namespace, int traceType, int flowId, int sequence) {
        return action(IOAM_DEX).extra(namespace << 14, traceType << 6 | 0x30, flowId, sequence);
    }

    /** For Format B. */
    public static Action firstPointer(int offset) {
        return action(IOAM).data(offset << 3);
    }

    /** For Format C. */
    public static Action pointer(int offset) {
        return action(IOAM).data(offset << 10);
    }

    /** An option as an ingress has it, to be filled in for one packet in {@code sample}. */
    public static ActionData toPush(Action option, int sample) {
        return new ActionData(option.data(), option.extra(), ActionData.Format.EITHER, sample, OptionalLong.of(0));
    }

    private static Action option(int type, IntStream header, int... data) {
        return action(IOAM)
                .data(type)
                .extra(IntStream.concat(header, Arrays.stream(data)).toArray());
    }
}

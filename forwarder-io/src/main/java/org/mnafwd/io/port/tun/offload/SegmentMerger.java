package org.mnafwd.io.port.tun.offload;

import java.util.Arrays;
import org.agrona.BitUtil;
import org.mnafwd.core.format.Packet;
import org.mnafwd.io.linux.Memory;

/**
 * Merges the TCP segments of one batch, flow by flow, on their way to a device. A TCP segment may overtake those of
 * other flows. Any other packet overtakes nothing, as it might be a fragment of one of them.
 */
public final class SegmentMerger implements AutoCloseable {
    /** Takes what is to be written to the device. */
    public interface Output {
        /** The {@code length} bytes start with a {@link VnetHeader}, and stand for so many packets and bytes on a wire. */
        void write(long address, int length, int packets, int packetBytes);
    }

    private static final int MAX_FLOWS = 8;
    private static final int RUN_STRIDE = BitUtil.align(SegmentRun.BYTES, BitUtil.CACHE_LINE_LENGTH);

    private final Memory memory = Memory.allocate(MAX_FLOWS * RUN_STRIDE);
    /** Where a packet that joins no run gets its header. */
    private final Memory single = Memory.allocate(VnetHeader.BYTES + Packet.MAX_LENGTH + Packet.MAX_GROWTH);
    /** The open runs come first, and the oldest first among them. */
    private final SegmentRun[] runs = new SegmentRun[MAX_FLOWS];

    private final TcpHeaders headers;
    private final Output output;
    private int open;

    /** @param framed whether packets start with an Ethernet header */
    public SegmentMerger(boolean framed, Output output) {
        this.output = output;
        headers = new TcpHeaders(framed);
        Arrays.setAll(runs, i -> new SegmentRun(memory, i * RUN_STRIDE, framed));
    }

    /** Writes a packet, or keeps a copy until the next {@link #flush} at the latest. */
    public void add(Packet packet) {
        if (!headers.find(packet)) {
            pass(packet);
            return;
        }
        long flow = flowOf(packet);
        boolean admitted = SegmentRun.admits(packet, headers);
        int index = indexOf(flow);
        if (index < open && !(admitted && runs[index].append(packet, headers))) {
            finish(index);
            index = open;
        }
        if (!admitted) {
            writeSingle(packet);
            return;
        }
        if (index == open) {
            index = begin(flow, packet);
        }
        if (runs[index].hasEnded()) {
            finish(index);
        }
    }

    /** The index of the flow's run, or the number of open runs if it has none. */
    private int indexOf(long flow) {
        int index = 0;
        while (index < open && runs[index].flow != flow) {
            index++;
        }
        return index;
    }

    private int begin(long flow, Packet packet) {
        if (open == MAX_FLOWS) {
            finish(0);
        }
        runs[open].flow = flow;
        runs[open].begin(packet);
        return open++;
    }

    /** Writes a packet as it is, behind all that came before it. */
    public void pass(Packet packet) {
        flush();
        writeSingle(packet);
    }

    public void flush() {
        for (int i = 0; i < open; i++) {
            runs[i].writeTo(output);
        }
        open = 0;
    }

    /** The ports, and a sum of the addresses. Flows that share this only end each other's runs. */
    private long flowOf(Packet packet) {
        return headers.pseudoHeader(packet) << Integer.SIZE | Integer.toUnsignedLong(packet.word(headers.tcp));
    }

    private void finish(int index) {
        SegmentRun run = runs[index];
        run.writeTo(output);
        open--;
        System.arraycopy(runs, index + 1, runs, index, open - index);
        runs[open] = run;
    }

    private void writeSingle(Packet packet) {
        packet.copyTo(single, VnetHeader.BYTES, packet.length());
        output.write(single.address(), VnetHeader.BYTES + packet.length(), 1, packet.length());
    }

    @Override
    public void close() {
        memory.close();
        single.close();
    }
}

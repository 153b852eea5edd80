package org.mnafwd.daemon.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mnafwd.core.testing.Packets.hex;
import static org.mnafwd.core.testing.Packets.ipv4;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mnafwd.core.format.Packet;
import org.mnafwd.core.testing.Packets;
import org.mnafwd.daemon.stats.Report;
import org.mnafwd.io.netlink.Device;
import org.mnafwd.io.port.xdp.FrameBudget;
import org.mnafwd.io.port.xdp.FramePool;
import org.mnafwd.io.port.xdp.XdpSocket;

/** The queues of {@code io: xdp}. */
class XdpIT {
    private static final String FOUR_QUEUES = "numtxqueues 4 numrxqueues 4";

    @RegisterExtension
    final Lab lab = new Lab();

    @Test
    void servesEveryQueueAlsoOfThoseThatAreAdded() {
        Needs.tools("ethtool");
        Bench bench = Bench.unwired(lab);
        bench.wireWest(FOUR_QUEUES);
        bench.wireEast("");
        bench.router().sh("ethtool -L west rx 2");
        RunningNode node = bench.router().node("r", Bench.swapper("xdp") + "workers: 2\n");
        Wire in = bench.tester().wire("in");
        Device out = bench.tester().device("out");
        assertThat(node.logged("generic XDP, 2 queues")).hasSize(1);

        bench.router().sh("ethtool -L west rx 4");
        for (String when : List.of("is forwarding", "generic XDP, 4 queues")) {
            node.process().says(when);
            for (int queue = 3; queue >= 0; queue--) {
                sendOnQueue(bench.tester(), out, queue);
                assertThat(hex(in.receive())).isEqualTo(Bench.swapped(ipv4()));
            }
        }
    }

    /** A veth frame arrives on the queue that it was sent on. */
    private static void sendOnQueue(Namespace tester, Device out, int queue) {
        FrameBudget budget = FrameBudget.of(1500, 1, 0);
        try (FramePool pool = new FramePool(budget.frameBytes(), budget.framesFor(1));
                XdpSocket socket = tester.within(() -> XdpSocket.open(pool, budget, out, queue, false))) {
            socket.start();
            socket.sender().send(new Packet().load(Bench.offered(ipv4())), null, 0);
            socket.sender().flush((_, _) -> {});
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"rx 2 tx 1", "rx 1 tx 2"})
    void everyWorkerSendsWhateverTheQueueCounts(String counts) {
        Needs.tools("ethtool");
        Bench bench = Bench.unwired(lab);
        bench.wireWest("");
        bench.wireEast(FOUR_QUEUES);
        bench.router().sh("ethtool -L east " + counts);
        bench.router().node("r", Bench.swapper("xdp") + "workers: 2\n");
        Wire in = bench.tester().wire("in");
        var flows =
                IntStream.range(0, 64).mapToObj(flow -> ipv4().sourcePort(flow)).toList();

        bench.tester().wire("out").send(flows.stream().map(Bench::offered).toList());

        assertThat(in.receive(64))
                .map(Packets::hex)
                .containsExactlyInAnyOrderElementsOf(
                        flows.stream().map(Bench::swapped).toList());
    }

    @Test
    void losesNothingWhileItsSocketsChange() {
        Bench bench = Bench.wired(lab);
        RunningNode node = bench.router().node("r", Bench.swapper("packet"));
        Wire out = bench.tester().wire("out");
        Wire in = bench.tester().wire("in");

        CompletableFuture<Void> changes = CompletableFuture.runAsync(() -> {
            node.reload(Bench.swapper("xdp"));
            bench.router().sh("ip link set east mtu 3000");
            node.process().says("generic XDP, 1 queue), MAC 02:00:00:00:00:02, MTU 3000");
            bench.router().sh("ip link set east mtu 9000");
            node.process().says("MTU 9000, without XDP: east has MTU 9000, and AF_XDP takes at most 3820");
            assertThat(node.reload(Bench.swapper("xdp")).has("result")).isTrue();
            node.reload(Bench.swapper("packet"));
        });
        Waiting.until(
                () -> {
                    out.send(Bench.offered(ipv4()));
                    assertThat(hex(in.receive())).isEqualTo(Bench.swapped(ipv4()));
                    return changes.isDone();
                },
                () -> node.process().toString());

        changes.join();
        assertThat(node.balanced().totals()).extracting(Report.Totals::dropped).isEqualTo(0L);
    }
}

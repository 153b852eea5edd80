package org.mnafwd.daemon.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mnafwd.core.testing.Packets.action;
import static org.mnafwd.core.testing.Packets.frame;
import static org.mnafwd.core.testing.Packets.ipv4;
import static org.mnafwd.core.testing.Packets.label;
import static org.mnafwd.core.testing.Packets.nas;
import static org.mnafwd.core.testing.Packets.packet;
import static org.mnafwd.core.testing.Packets.psmh;
import static org.mnafwd.core.wire.Scope.HBH;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.mnafwd.core.testing.Part;
import org.mnafwd.daemon.stats.Report;

/** Mixed load with reloads and link flaps: a few rounds, or with {@code -Dsoak.seconds=600} for that long. */
class SoakIT {
    private static final int SECONDS = Integer.getInteger("soak.seconds", 0);
    private static final int MIN_ROUNDS = 12;
    private static final String CONFIG = """
            workers: 2
            ports:
              - {name: west, type: ethernet, device: west}
              - {name: east, type: ethernet, device: east, io: %s}
              - {name: host, type: tun, device: mna0}
              - {name: wan, type: udp, listen: 127.0.0.1}
            %s
            labels:
              - {in: 100, swap: [200], via: {port: east, mac: "02:00:00:00:02:02"}}
              - {in: 101, swap: [120], via: {port: wan, peer: 127.0.0.1}}
              - {in: 120, action: pop}
            mna: {opcodes: {8: count}, post-stack-opcodes: {9: count}}
            """;
    private static final String EXTRA_PORTS =
            "  - {name: extra, type: tap, device: mna1}\n  - {name: wan2, type: udp, listen: 127.0.0.2}";

    @RegisterExtension
    final Lab lab = new Lab();

    private record Usage(long descriptors, long mappings, long residentKb) {}

    @Test
    void leaksNothingAndAccountsForEveryPacket() throws IOException {
        Bench bench = Bench.wired(lab);
        RunningNode node = bench.router().node("r", CONFIG.formatted("packet", ""));
        Wire out = bench.tester().wire("out");
        long offered = 0;
        List<Usage> usage = new ArrayList<>();
        long endNs = System.nanoTime() + TimeUnit.SECONDS.toNanos(SECONDS);
        for (int round = 0; round < MIN_ROUNDS || System.nanoTime() - endNs < 0; round++) {
            List<byte[]> load = load(new Random(round));
            CompletableFuture<Void> sending =
                    CompletableFuture.runAsync(() -> IntStream.range(0, 20).forEach(_ -> {
                        out.send(load);
                        LockSupport.parkNanos(5_000_000);
                    }));
            offered += 20L * load.size();
            assertThat(node.reload(CONFIG.formatted("xdp", EXTRA_PORTS)).has("result"))
                    .isTrue();
            bench.router().sh("ip link set east down; ip link set east up");
            if (round % 3 == 0) {
                bench.router().sh("ip link delete east");
                bench.wireEast("");
            }
            assertThat(node.reload(CONFIG.formatted("packet", "")).has("result"))
                    .isTrue();
            sending.join();
            node.awaitPort("east", "up");
            usage.add(usage(node));
        }

        long all = offered;
        Waiting.eventually(() -> {
            Report.Port west = node.port("west");
            assertThat(west.receivedPackets() + west.kernelDrops()).isEqualTo(all);
        });
        System.out.println(
                "soak: " + usage.size() + " rounds, " + node.balanced().totals());
        Usage halfway = usage.get(usage.size() / 2);
        System.out.println("soak: " + usage.getFirst() + ", halfway " + halfway + ", at the end " + usage.getLast());
        assertThat(usage.getLast().descriptors())
                .isLessThanOrEqualTo(usage.getFirst().descriptors() + 2);
        assertThat(usage.getLast().mappings()).isEqualTo(usage.getFirst().mappings());
        // A short run ends while the JVM is still compiling and touching its heap for the first time.
        assertThat(usage.getLast().residentKb() - halfway.residentKb()).isLessThan(SECONDS >= 300 ? 16_000 : 64_000);
        bench.assertSwaps();
        assertThat(node.process().err()).doesNotContain("ERROR");
    }

    private static List<byte[]> load(Random random) {
        List<byte[]> frames = new ArrayList<>();
        for (int flow = 0; flow < 100; flow++) {
            Part.IpPacket ip = ipv4().sourcePort(flow).length(28 + random.nextInt(1440));
            byte[] withActions = packet(label(100), nas(HBH, action(8)).p(), psmh(action(9)), ip);
            byte[] damaged = withActions.clone();
            damaged[random.nextInt(20)] = (byte) random.nextInt();
            Stream.of(
                            packet(label(100), ip),
                            withActions,
                            damaged,
                            packet(label(101), ip),
                            packet(label(100).ttl(1), ip))
                    .forEach(packet -> frames.add(frame(packet)));
        }
        return frames;
    }

    private static Usage usage(RunningNode node) throws IOException {
        Path process = Path.of("/proc/" + node.process().pid());
        try (Stream<Path> descriptors = Files.list(process.resolve("fd"))) {
            return new Usage(
                    descriptors.count(),
                    Files.readAllLines(process.resolve("maps")).stream()
                            .filter(line -> line.contains("socket:"))
                            .count(),
                    Long.parseLong(
                            Files.readString(process.resolve("status")).replaceAll("(?s).*VmRSS:\\s*(\\d+).*", "$1")));
        }
    }
}

package org.mnafwd.daemon.telemetry;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.mnafwd.daemon.lab.Lab;
import org.mnafwd.daemon.lab.Namespace;
import org.mnafwd.daemon.lab.Needs;
import org.mnafwd.daemon.lab.Program;
import org.mnafwd.daemon.lab.RunningNode;
import org.mnafwd.daemon.lab.Waiting;
import org.mnafwd.daemon.lab.Wire;
import org.mnafwd.daemon.telemetry.collect.Outcome;
import org.mnafwd.daemon.text.Json;
import tools.jackson.databind.JsonNode;

/** Real nodes in namespaces, and what {@code mnafwd ioam} makes of their records. */
class TelemetryIT {
    private static final List<String> NODES = List.of("ingress", "transit", "penultimate", "egress");
    private static final long DELAY_NS = 20_000_000;
    private static final int ROUNDS = 10;
    private static final int EGRESS_RECORDS = 4 * 170 + 7;
    private static final String MAC = "02:00:00:00:00:01";

    @RegisterExtension
    final Lab lab = new Lab();

    /**
     * Not every kernel has netem, so the test itself is the faulty link: it loses 3 of 20 packets, and holds the rest.
     * Label 101 takes the bypass.
     *
     * <pre>
     * ingress ---- transit ---- (relay) ---- penultimate ---- egress
     *                 `------------------------------------------'
     * </pre>
     */
    @Test
    void lossAndDelayShowOnTheirHopAndABypassFailsProofOfTransit() throws IOException {
        Needs.tools("tcpdump", "tshark");
        List<Namespace> at = NODES.stream().map(lab::namespace).toList();
        Namespace relay = lab.namespace("relay");
        at.get(0).link("east", at.get(1), "west");
        at.get(1).link("east", relay, "west");
        relay.link("east", at.get(2), "west");
        at.get(2).link("east", at.get(3), "west");
        at.get(1).link("bypass", at.get(3), "bypass");
        at.get(0).sh("ip address add 192.0.2.1 dev lo");
        at.get(3).sh("ip address add 198.51.100.1 dev lo");
        // Without a listener the kernel would refuse the export.
        lab.own(at.get(3).within(() -> new DatagramSocket(4739)));
        String capture = lab.directory().resolve("ipfix.pcap").toString();
        at.get(3)
                .start("tcpdump", "-Z", "root", "-Ui", "lo", "-w", capture, "udp port 4739")
                .says("listening");
        lab.mnafwd("pot", "--dir", lab.directory().toString(), "ingress", "transit", "penultimate", "egress")
                .succeeded();
        start(at, 0, "east", """
                  - {name: host, type: tun, device: mna0}
                prefixes:
                  - prefix: 198.51.100.1/32
                    via: {port: east, mac: MAC}
                    push:
                      - 100
                      - scope: hbh
                        actions: [{action: ioam-dex, sample: 1}]
                        post-stack: [{action: ioam}, {action: ioam, option: proof-of-transit}]
                      - {scope: i2e, post-stack: [{action: ioam, option: edge-to-edge}]}
                  - prefix: 198.51.100.2/32
                    via: {port: east, mac: MAC}
                    push: [101, {scope: hbh, post-stack: [{action: ioam, option: proof-of-transit}]}]
                """);
        start(at, 1, "west east bypass", """
                labels:
                  - {in: 100, swap: [200], via: {port: east, mac: MAC}}
                  - {in: 101, action: php, via: {port: bypass, mac: MAC}}
                """);
        start(at, 2, "west east", "labels: [{in: 200, action: php, via: {port: east, mac: MAC}}]\n");
        RunningNode egress = start(at, 3, "west bypass", "  - {name: host, type: tun, device: mna0}\n");

        DatagramSocket source = lab.own(at.get(0).within(DatagramSocket::new));
        long roundNs = relay(source, relay, lab.own(at.get(3).within(() -> new DatagramSocket(9))));
        send(source, "198.51.100.2", 7);

        egress.awaitDrops("proof-failed", 7);
        awaitRecords(lab.directory(), 200, 200, 170, EGRESS_RECORDS);
        Findings findings = analyse(lab.directory());
        assertThat(findings.paths()).map(Findings.Path::source).containsExactly(Findings.DIRECT_EXPORT, Findings.TRACE);
        assertThat(findings.paths().getFirst().hops()).map(Findings.Hop::lost).containsExactly(0L, 0L, 30L, 0L);
        assertThat(findings.paths()).allSatisfy(path -> {
            assertThat(path.nodes()).isEqualTo("1 > 2 > 3 > 4");
            assertBetween(path.hops().get(1).delayNs(), 0, roundNs - DELAY_NS);
            assertBetween(path.hops().get(2).delayNs(), DELAY_NS, roundNs);
            assertBetween(path.hops().get(3).delayNs(), 0, roundNs - DELAY_NS);
            assertBetween(path.delayNs(), DELAY_NS, roundNs);
        });
        assertThat(findings.flows()).singleElement().satisfies(flow -> {
            assertThat(List.of(flow.packets(), flow.lost(), flow.duplicates(), flow.reordered()))
                    .containsExactly(170L, 30L, 0L, 0L);
            assertBetween(flow.delayNs(), DELAY_NS, roundNs);
        });
        assertThat(findings.proofs()).containsExactly(new Findings.Proof(4, 0, 170, 7));
        assertThat(egress.stats().ioam().findings())
                .isEqualTo(new Findings(findings.paths().subList(1, 2), findings.flows(), findings.proofs(), 0, 0));
        assertTsharkReads(capture);
    }

    /** Returns a time that most rounds stayed within, which bounds their delays however busy the machine is. */
    private static long relay(DatagramSocket source, Namespace relay, DatagramSocket sink) throws IOException {
        Wire west = relay.wire("west");
        Wire east = relay.wire("east");
        sink.setSoTimeout((int) Program.PATIENCE.toMillis());
        long[] tookNs = new long[ROUNDS];
        for (int round = 0; round < ROUNDS; round++) {
            long startNs = System.nanoTime();
            send(source, "198.51.100.1", 20);
            List<byte[]> frames = new ArrayList<>(west.receive(20));
            frames.subList(5, 8).clear();
            for (long dueNs = System.nanoTime() + DELAY_NS; dueNs - System.nanoTime() > 0; ) {
                LockSupport.parkNanos(dueNs - System.nanoTime());
            }
            east.send(frames);
            for (int i = 0; i < frames.size(); i++) {
                sink.receive(new DatagramPacket(new byte[64], 64));
            }
            tookNs[round] = System.nanoTime() - startNs;
        }
        Arrays.sort(tookNs);
        return tookNs[ROUNDS * 3 / 4];
    }

    /** A percentile is exact to 1%. */
    private static void assertBetween(Findings.Delay delay, long leastNs, long mostNs) {
        assertThat(delay.samples() + delay.negative()).isGreaterThanOrEqualTo(170);
        assertThat(delay.p50()).isBetween(leastNs * 99 / 100, mostNs * 101 / 100);
    }

    /** What tshark finds in the egress's IPFIX is what the egress wrote as JSON. */
    private void assertTsharkReads(String capture) throws IOException {
        List<JsonNode> records = Files.readAllLines(lab.directory().resolve("egress.jsonl")).stream()
                .map(Json.MAPPER::readTree)
                .toList();
        Waiting.eventually(() -> assertThat(tshark(capture, "cflow.octets"))
                .isEqualTo(records.stream()
                        .map(record -> record.get("packet-bytes").asString())
                        .toList()));
        // Seven enterprise elements come before the option, and the second of them is the node.
        List<String> elements = tshark(capture, "cflow.enterprise_private_entry");
        assertThat(elements).hasSize(8 * EGRESS_RECORDS);
        for (int i = 0; i < EGRESS_RECORDS; i++) {
            assertThat(elements.get(8 * i + 1)).isEqualTo("0000000000000004");
            assertThat(elements.get(8 * i + 7))
                    .isEqualTo(records.get(i).get("option-hex").asString()
                            + records.get(i).path("node-data-hex").asString(""));
        }
        assertThat(tshark(capture, "_ws.expert.message")).isEmpty();
    }

    private static List<String> tshark(String capture, String field) {
        return Program.run("tshark", "-n", "-r", capture, "-d", "udp.port==4739,cflow", "-T", "fields", "-e", field)
                .succeeded()
                .replace(',', '\n')
                .lines()
                .filter(value -> !value.isEmpty())
                .toList();
    }

    private static RunningNode start(List<Namespace> namespaces, int index, String devices, String rest) {
        String name = NODES.get(index);
        StringBuilder config =
                new StringBuilder("""
                node: {id: %d}
                ioam:
                  namespaces: [{id: 0, timestamp-format: ptp, proof-of-transit: {profile: %s.pot}}]
                  dex-rate: 100000
                  export: {json: %2$s.jsonl%3$s}
                ports:
                """.formatted(index + 1, name, name.equals("egress") ? ", ipfix: 127.0.0.1" : ""));
        for (String device : devices.split(" ", -1)) {
            namespaces.get(index).sh("ip link set " + device + " address " + MAC);
            config.append("  - {name: %s, type: ethernet, device: %1$s}\n".formatted(device));
        }
        return namespaces.get(index).node(name, config + rest.replace("MAC", '"' + MAC + '"'));
    }

    private static void send(DatagramSocket source, String destination, int packets) throws IOException {
        for (int i = 0; i < packets; i++) {
            source.send(new DatagramPacket(new byte[64], 64, InetAddress.ofLiteral(destination), 9));
        }
    }

    private static void awaitRecords(Path directory, Integer... records) {
        Waiting.eventually(() -> assertThat(NODES)
                .map(node -> directory.resolve(node + ".jsonl"))
                .map(file -> Files.exists(file) ? Files.readAllLines(file).size() : 0)
                .containsExactly(records));
    }

    private Findings analyse(Path directory) {
        String[] arguments = Stream.concat(
                        Stream.of("ioam", "--json"),
                        NODES.stream()
                                .map(node -> directory.resolve(node + ".jsonl").toString()))
                .toArray(String[]::new);
        return Json.MAPPER
                .readValue(lab.mnafwd(arguments).succeeded(), Outcome.class)
                .findings();
    }
}

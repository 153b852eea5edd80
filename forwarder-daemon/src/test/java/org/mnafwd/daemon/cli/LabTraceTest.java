package org.mnafwd.daemon.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mnafwd.core.testing.Packets.ipv4;
import static org.mnafwd.core.testing.Packets.label;
import static org.mnafwd.core.testing.Packets.nas;
import static org.mnafwd.core.testing.Packets.noOp;
import static org.mnafwd.core.testing.Packets.packet;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mnafwd.core.wire.Scope;
import tools.jackson.databind.JsonNode;

/** {@code trace} with several configs. */
class LabTraceTest {
    @TempDir
    private Path folder;

    private Invocation trace(byte[] packet, Stream<?> configs, String... options) throws IOException {
        Path input = Files.writeString(folder.resolve("input"), HexFormat.of().formatHex(packet));
        return Invocation.of(Stream.of(Stream.of("trace"), configs, Stream.of(options), Stream.of(input))
                .flatMap(words -> words)
                .toArray());
    }

    private static Stream<String> segmentLab() {
        return Stream.of("ingress", "transit", "penultimate", "egress")
                .map(node -> "../config/segment-lab/" + node + ".yaml");
    }

    /** A node at 127.0.0.{@code number}, which has a spare port for its backup. */
    private Path udpNode(int number, String route) throws IOException {
        return Files.writeString(folder.resolve("n" + number + ".yaml"), """
                ports:
                  - {name: wan, type: udp, listen: "127.0.0.%d:6635"}
                  - {name: spare, type: udp, listen: "127.0.0.%1$d:6636"}
                  - {name: host, type: tun, device: mna0}
                labels: [{in: 100, %s}]
                """.formatted(number, route));
    }

    @Test
    void showsWhatEachNodeOfAnEthernetLabRuns() throws IOException {
        JsonNode packet = trace(ipv4().bytes(), segmentLab(), "--port", "host", "--json")
                .json()
                .getFirst();

        assertThat(packet.path("hops")
                        .valueStream()
                        .map(hop -> hop.path("node").asString()
                                + hop.path("actions").findValuesAsString("scope")))
                .containsExactly("ingress[]", "transit[select, hbh, hbh]", "penultimate[]", "egress[hbh, hbh, i2e]");
        assertThat(packet.path("bytes").asString())
                .isEqualTo(HexFormat.of().formatHex(ipv4().ttl(59).bytes()));
    }

    @Test
    void linksLeadAgainstTheOrderOfTheConfigs() throws IOException {
        byte[] reply = ipv4().to("192.0.2.1").bytes();
        assertThat(trace(reply, segmentLab(), "--port", "egress:host").out())
                .contains("Packet 1: egress, sent on west with labels, to none");
        assertThat(trace(
                                reply,
                                segmentLab(),
                                "--port",
                                "egress:host",
                                "--link",
                                "egress:west=penultimate:east",
                                "--link",
                                "transit:east=penultimate:west",
                                "--link",
                                "ingress:east=transit:west")
                        .out())
                .contains(
                        "1 LSE is moved to the top",
                        "Packet 1: egress > penultimate > transit > ingress, delivered on host.");
    }

    @Test
    void udpPeersFindTheirNodeAndAFailureCanBeTried() throws IOException {
        String swap =
                "swap: [100], via: {port: wan, peer: 127.0.0.3}, backup: {port: spare, peer: \"127.0.0.%d:6636\"}";
        List<Path> nodes =
                List.of(udpNode(1, swap.formatted(2)), udpNode(2, swap.formatted(1)), udpNode(3, "action: pop"));
        byte[] packet = packet(label(100), nas(Scope.HBH, noOp()), ipv4());

        assertThat(trace(packet, nodes.stream(), "--port", "spare").out()).contains("n1 > n3, delivered on host.");
        assertThat(trace(packet, nodes.stream(), "--port", "spare", "--down", "wan")
                        .out())
                .contains("n1 > n2 > n3, delivered");
        assertThat(trace(packet, nodes.stream(), "--port", "spare", "--down", "wan", "--down", "n2:wan")
                        .out())
                .contains("leaves with no-further-reroute(flag 16) set", "n1 > n2, dropped as action-drop.");
    }

    @ParameterizedTest
    @CsvSource({
        "east, takes two ports",
        "x:east=transit:west, No config is of a node named 'x'",
        "east=transit:up, no port named 'up'",
        "host=transit:west, cannot be linked"
    })
    void aWrongLinkIsWrongUsage(String link, String message) throws IOException {
        Invocation run = trace(ipv4().bytes(), segmentLab(), "--port", "host", "--link", link);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(message).hasLineCount(1);
    }
}

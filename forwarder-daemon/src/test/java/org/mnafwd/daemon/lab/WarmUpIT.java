package org.mnafwd.daemon.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mnafwd.core.actions.ioam.IoamModule;

/** The warm-up at a node's start. How much it gains is for the benchmarks to say. */
class WarmUpIT {
    @RegisterExtension
    final Lab lab = new Lab();

    /** After a build, the launcher first makes its cache. */
    @BeforeAll
    static void launchOnce() {
        Program.run(Program.MNAFWD, "--version").succeeded();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {name: a, type: ethernet, device: east} | RingSender
            {name: a, type: ethernet, device: east, io: xdp} | XdpSender
            {name: a, type: udp, listen: 10.0.0.1} | UdpSender
            {name: a, type: ethernet, device: east}, {name: b, type: udp, listen: 10.0.0.1} | UdpSender
            """)
    void compilesThePortsCodeAndLeavesNoTrace(String ports, String sender) {
        Namespace router = lab.namespace("router");
        Namespace peer = lab.namespace("peer");
        router.link("east", peer, "west");
        router.sh("ip address add 10.0.0.1/24 dev east");
        Wire wire = peer.wire("west");

        RunningNode node = router.node("r", "ports: [" + ports + "]", "env", "MNAFWD_JAVA_OPTS=-XX:+PrintCompilation");

        Waiting.eventually(() -> assertThat(node.process().out()).contains(sender + "::", "Pipeline::forward "));
        assertThat(node.logged("warm up")).isEmpty();
        assertThat(node.logged("port ")).allMatch(line -> line.matches(".* port [ab]: .*"));
        assertThat(node.stats().totals().received()).isZero();
        assertThat(node.stats().totals().sent()).isZero();
        assertThat(wire.drain()).allMatch(frame -> LabelTap.labels(frame).isEmpty());
        assertThat(router.sh("ip -j -s link show lo")).contains("\"rx\":{\"bytes\":0,");
    }

    @Test
    void compilesTheExportersAndExportsNothing() throws IOException {
        Namespace router = lab.namespace("router");
        Path records = lab.directory().resolve("records.jsonl");
        DatagramChannel collector = lab.own(router.within(() -> DatagramChannel.open()
                .bind(new InetSocketAddress(InetAddress.ofLiteral("127.0.0.1"), IoamModule.Export.IPFIX_PORT))));
        collector.configureBlocking(false);

        RunningNode node = router.node("r", """
                workers: 3
                ports: [{name: a, type: udp, listen: 127.0.0.1}]
                ioam: {export: {json: "%s", ipfix: 127.0.0.1}}
                """.formatted(records), "env", "MNAFWD_JAVA_OPTS=-XX:+PrintCompilation");

        Waiting.eventually(() -> assertThat(node.process().out()).contains("JsonRecordWriter::", "IpfixWriter::"));
        assertThat(node.logged("warm up")).isEmpty();
        assertThat(records).doesNotExist();
        assertThat(collector.receive(ByteBuffer.allocate(1))).isNull();
    }

    /** Level 2 is code that does not profile. Java gives that to a method that its cache knows, and level 3 to others. */
    @Test
    void leavesThePipelineInCodeThatDoesNotProfile() {
        RunningNode node = lab.namespace("router")
                .node(
                        "r",
                        "ports: [{name: a, type: udp, listen: 127.0.0.1}]",
                        "env",
                        "MNAFWD_JAVA_OPTS=-XX:+PrintCompilation");

        Waiting.eventually(() -> assertThat(node.process().out().lines())
                .filteredOn(line -> line.contains(".Pipeline::forward "))
                .isNotEmpty()
                .allMatch(line -> line.matches(".* 2 +org\\.mnafwd\\..*")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"-Xshare:off", "-Xshare:on", "-Xmx64g", "-Xint", "--add-modules=jdk.jfr"})
    void theCacheStandsInTheWayOfNoOption(String option) {
        Program program = lab.start(Map.of("MNAFWD_JAVA_OPTS", option), List.of(Program.MNAFWD, "--version"));

        assertThat(program.succeeded()).matches("mnafwd \\S+\\s*");
        assertThat(program.err()).isEmpty();
    }

    @Test
    void needsNoPrivilege() {
        Needs.tools("setpriv");
        RunningNode node = lab.namespace("router")
                .node(
                        "r",
                        "ports: [{name: a, type: udp, listen: 127.0.0.1}]",
                        "setpriv",
                        "--bounding-set=-all",
                        "env",
                        "MNAFWD_JAVA_OPTS=-XX:+PrintCompilation");

        Waiting.eventually(() -> assertThat(node.process().out()).contains("UdpSender::"));
        assertThat(node.logged("warm up")).isEmpty();
        assertThat(node.stats().totals().received()).isZero();
    }
}

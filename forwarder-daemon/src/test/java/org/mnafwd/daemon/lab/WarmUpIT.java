package org.mnafwd.daemon.lab;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The warm-up at a node's start. How much it gains is for the benchmarks to say. */
class WarmUpIT {
    @RegisterExtension
    final Lab lab = new Lab();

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
        // After a build the launcher runs the demo once, on loopback.
        Program.run(Program.MNAFWD, "--version").succeeded();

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

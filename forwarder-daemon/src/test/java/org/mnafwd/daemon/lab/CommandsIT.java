package org.mnafwd.daemon.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mnafwd.daemon.stats.Report;
import org.mnafwd.daemon.text.Json;
import tools.jackson.databind.JsonNode;

/** The commands that stand alone, through the launcher. */
class CommandsIT {
    @RegisterExtension
    final Lab lab = new Lab();

    @Test
    void theDemoShowsEachHopAndSucceeds() {
        Program demo = lab.mnafwd("demo");

        assertThat(demo.succeeded())
                .contains(
                        "removed: the Select NAS",
                        "kept for the egress: the HbH NAS",
                        "the PSMH",
                        "so skipped",
                        "dropped: unknown-action");
        assertThat(demo.err()).isEmpty();
    }

    @Test
    void benchSearchesOnANodeOfItsOwn() {
        List<JsonNode> rows = rows(lab.mnafwd(
                "bench",
                "--json",
                "--duration",
                "0.05",
                "--warm-up",
                "0.2",
                "--size",
                "imix",
                "--flows",
                "8",
                "--labels",
                "2000"));

        assertThat(rows)
                .extracting(row -> row.path("test").asString())
                .containsExactly("max", "0.5%-loss", "zero-loss");
        assertThat(rows.getFirst().path("received").asLong()).isPositive();
        assertThat(rows)
                .allMatch(row -> row.path("reordered").asLong() == 0
                        && row.path("duplicates").asLong() == 0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"packet", "xdp"})
    void benchCountsWhatARouterCounts(String io) {
        Bench bench = Bench.wired(lab);
        // Label 101 has no route, so half of the traffic is lost.
        RunningNode node = bench.router().node("r", Bench.swapper(io));

        JsonNode row = rows(bench.tester()
                        .start(
                                Program.MNAFWD,
                                "bench",
                                "--json",
                                "--out",
                                "out",
                                "--in",
                                "in",
                                "--mac",
                                Bench.WEST_MAC,
                                "--io",
                                io,
                                "--rate",
                                "2000",
                                "--duration",
                                "0.5",
                                "--warm-up",
                                "0",
                                "--labels",
                                "2",
                                "--stack",
                                "[100, {scope: hbh, actions: [{opcode: 8}, {opcode: 9}], post-stack: [{opcode: 9}]}]"))
                .getFirst();

        Report.Totals totals = node.balanced().totals();
        assertThat(row.path("sent").asLong()).isEqualTo(totals.received());
        assertThat(row.path("received").asLong()).isBetween(1L, totals.sent());
        assertThat(row.path("loss-percent").asDouble()).isGreaterThan(49);
        assertThat(row.at("/latency-ns/p50").asLong()).isPositive();
        assertThat(node.port("west").receivedBytes()).isEqualTo(60 * totals.received());
    }

    @Test
    void theComparisonRunsAgainstOpenVSwitch() {
        Needs.root();
        Needs.tools("ovs-vswitchd", "taskset");
        Map<String, String> once = Map.of("ROUNDS", "1", "TRIAL_SECONDS", "0.2", "TESTER_CPU", "0", "ROUTER_CPU", "0");

        Program compare =
                lab.start(once, List.of(Program.ROOT.resolve("scripts/compare").toString(), "packet"));

        assertThat(compare.succeeded())
                .containsPattern("\\| mnafwd packet \\| Open vSwitch system \\| \\d+\\.\\d\\d \\|");
        assertThat(Program.run("ip", "netns").succeeded()).doesNotContain("compare-" + compare.pid());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "bench --size 0",
                "bench --udp nowhere --listen ::1",
                "bench --stack [3]",
                "bench --out eth9",
                "bench --size 20000",
                "run /absent.yaml",
                "route",
                "stats"
            })
    void aUsersMistakeGetsAMessageAndStatusTwo(String arguments) {
        Program program = lab.mnafwd(arguments.isEmpty() ? new String[0] : arguments.split(" "));

        assertThat(program.status()).as("%s", program).isEqualTo(2);
        assertThat(program.err()).isNotEmpty().doesNotContain("Exception", "\tat ");
        assertThat(program.out()).isEmpty();
    }

    private static List<JsonNode> rows(Program bench) {
        return bench.succeeded().lines().map(Json.MAPPER::readTree).toList();
    }
}

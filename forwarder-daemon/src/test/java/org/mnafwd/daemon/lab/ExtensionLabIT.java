package org.mnafwd.daemon.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.mnafwd.daemon.text.Json;

/** Extension headers in the namespace lab, with config/extension-lab. */
class ExtensionLabIT {
    private static final String ENTROPY_LABEL = "{indicator: entropy-label}";

    @RegisterExtension
    final Lab lab = new Lab();

    @Test
    void aPingCrossesWithEachIndicator() {
        Needs.tools("traceroute");
        FourNodeLab nodes = FourNodeLab.up(lab, "extension-lab", config -> config + "slices: [{id: 7}]\n");
        Map<String, String> configs = FourNodeLab.ROUTERS.stream()
                .collect(Collectors.toMap(
                        router -> router,
                        router -> Lab.unchecked(
                                () -> Files.readString(lab.directory().resolve(router + ".yaml")))));
        nodes.awaitPing();

        for (String section : List.of(
                ENTROPY_LABEL,
                "{indicator: special-purpose-label}",
                "{indicator: network-programming-label, label: 1000, encoding: alternate}")) {
            configs.forEach((router, config) -> assertThat(nodes.node(router)
                            .reload(config.replace(ENTROPY_LABEL, section))
                            .path("ok")
                            .asBoolean())
                    .isTrue());
            List<Long> before = counts(nodes);

            assertThat(nodes.at("h1").sh("ping -c 5 -i 0.01 " + FourNodeLab.H2_V4))
                    .as(section)
                    .contains(" 5 received", "ttl=60");

            assertThat(counts(nodes))
                    .as(section)
                    .containsExactly(
                            before.get(0) + 10,
                            before.get(1) + 10,
                            before.get(2) + 10,
                            before.get(3),
                            before.get(4) + 5,
                            before.get(5) + 5);
            assertThat(nodes.at("h1").sh("traceroute -neq 1 -N 1 -m 6 " + FourNodeLab.H2_V4))
                    .as(section)
                    .contains("10.0.1.2 <MPLS:L=100,", "10.0.2.2 <MPLS:L=200,", " 5  " + FourNodeLab.H2_V4);
        }
        Waiting.eventually(() -> assertThat(Json.MAPPER
                        .valueToTree(nodes.node("egress").stats().ioam())
                        .at("/findings/paths/0/hops")
                        .findValuesAsString("node"))
                .containsExactly("1", "2", "3", "4"));
    }

    private static List<Long> counts(FourNodeLab nodes) {
        return List.of(
                nodes.done("transit", "in-stack", "count"),
                nodes.done("penultimate", "in-stack", "entropy-nrp"),
                nodes.done("penultimate", "post-stack", "ioam"),
                nodes.done("penultimate", "flag", "count"),
                nodes.done("egress", "flag", "count"),
                nodes.done("egress", "post-stack", "count"));
    }
}

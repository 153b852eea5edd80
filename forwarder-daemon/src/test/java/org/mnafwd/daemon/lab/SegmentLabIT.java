package org.mnafwd.daemon.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A stack built from a path, and stack management, with config/segment-lab. */
class SegmentLabIT {
    @RegisterExtension
    final Lab lab = new Lab();

    @Test
    void eachNodeRunsWhatIsMeantForItAcrossALegacyNode() {
        FourNodeLab nodes = FourNodeLab.up(lab, "segment-lab", config -> config);
        nodes.awaitPing();
        nodes.at("h1").sh("ping -c 5 -i 0.01 " + FourNodeLab.H2_V4);

        for (String router : List.of("transit", "egress")) {
            long there = nodes.node(router).balanced().routes().getFirst().packets();
            assertThat(there).isGreaterThan(5);
            assertThat(Stream.of("in-stack", "flag", "post-stack").map(place -> nodes.done(router, place, "count")))
                    .containsOnly(there);
        }
        assertThat(nodes.done("transit", "in-stack", "stack-management")).isGreaterThan(5);
        assertThat(nodes.done("ingress", "in-stack", "stack-management"))
                .as("the NAS outlived the pop")
                .isGreaterThan(5);
        assertThat(nodes.at("ingress").device("mna0").mtu())
                .as("the path's MTU, less 11 LSEs and 2 words")
                .isEqualTo(1400 - 52);
        assertThat(lab.mnafwd("capabilities", "transit").succeeded())
                .contains("\"readable-depth\" : 5")
                .isEqualTo(lab.mnafwd(
                                "capabilities",
                                lab.directory().resolve("transit.yaml").toString())
                        .succeeded());
    }
}

package org.mnafwd.daemon.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the specs want signalled, a node gives as a file. */
class AdvertisedCapabilitiesTest {
    @TempDir
    private Path folder;

    /** Checks an ingress whose path ends at a node with this {@code mna} section. */
    private Invocation check(String mna) throws IOException {
        Path egress = Files.writeString(
                folder.resolve("pe2.yaml"), "ports: [{name: wan, type: udp, listen: 127.0.0.2}]\nmna: " + mna);
        Files.writeString(
                folder.resolve("pe2.json"),
                Invocation.of("capabilities", egress).out());
        return Invocation.of("check", Files.writeString(folder.resolve("pe1.yaml"), """
                ports: [{name: wan, type: udp, listen: 127.0.0.1}, {name: host, type: tun, device: mna0}]
                prefixes:
                  - prefix: 0.0.0.0/0
                    via: {port: wan, peer: 127.0.0.2}
                    path:
                      hbh: {unknown: drop, post-stack: [{opcode: 20}]}
                      nodes: [{label: 100, capabilities: pe2.json}]
                """));
    }

    @Test
    void theIngressLearnsBothDepths() throws IOException {
        String depths = "{post-stack-opcodes: {20: count}, readable-depth: %d, readable-depth-with-psmh: %d}";
        assertThat(check(depths.formatted(3, 5)).status()).isZero();
        assertThat(check(depths.formatted(2, 5)).err()).contains("`pe2` reads 2 LSEs");
        assertThat(check(depths.formatted(3, 4)).err()).contains("`pe2` reads 4 words");
    }

    @Test
    void theIngressLearnsThePostStackActions() throws IOException {
        assertThat(check("{post-stack-opcodes: {20: count}}").status()).isZero();
        assertThat(check("{post-stack-opcodes: {21: count}}").err()).contains("`pe2` lacks post-stack opcode 20");
    }
}

package org.mnafwd.daemon.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** {@code scripts/lab} for a user without privilege, who has a /tmp of their own so that any litter shows. */
class RootlessLabIT {
    private static final String USER =
            Long.toString(2_000_000 + ProcessHandle.current().pid());

    @RegisterExtension
    final Lab lab = new Lab();

    private Sandbox machine;

    @BeforeEach
    void prepare() {
        Needs.tools("ping", "traceroute", "pgrep");
        // The user cannot build.
        lab.mnafwd("--version").succeeded();
        machine = new Sandbox(
                lab.namespace("desk"),
                Sandbox.OPEN_TUN
                        + "mount --bind \"$1\" /mnt; mount -t tmpfs tmpfs /tmp; mount -t tmpfs -o mode=755 tmpfs /run",
                Program.ROOT.toString());
        AutoCloseable down = () -> asUser("scripts/lab down").succeeded();
        lab.own(down);
    }

    @Test
    void theManualsCommandsAndTheHintsWork() {
        Needs.tools("dumpcap");
        List<String> commands =
                ManualPage.of("labs.md").block("scripts/lab up\n").lines().toList();

        String hints = asUser(commands.getFirst()).succeeded();
        Program capture = asUser(hints.lines()
                        .filter(hint -> hint.contains("decode"))
                        .findFirst()
                        .orElseThrow())
                .says("Capturing on");
        assertThat(asUser(String.join("\n", commands.subList(1, commands.size() - 1)))
                        .succeeded())
                .contains(" 3 received", "10.0.1.2 <MPLS:L=100,", "node transit, up");
        Waiting.eventually(() -> {
            asUser("scripts/lab exec ingress ping -c 1 -W 5 172.16.0.2").succeeded();
            assertThat(capture.isAlive()).isFalse();
        });
        assertThat(capture.succeeded()).contains("NAS");
        assertThat(hints).doesNotContain("sudo", "ip netns");
        assertRefused("scripts/lab up", 1, "up already");
        assertRefused("scripts/lab exec h3 true", 2, "There is no node h3. There are: egress h1 h2");
        assertThat(asUser("scripts/lab exec h1 printf %s '$(id); *'").succeeded())
                .isEqualTo("$(id); *");
        assertThat(asUser("scripts/lab exec h1 sh -c 'exit 7'").status()).isEqualTo(7);
        Program forgotten = asUser("scripts/lab exec h2 sh -c 'echo here >&2; exec sleep 600'")
                .says("here");
        asUser(commands.getLast()).succeeded();

        forgotten.finished();
        assertNothingIsLeft();
        assertRefused("scripts/lab exec h1 true", 1, "is not up");
    }

    @Test
    void theManualsTopologyRuns() {
        assertThat(asUser(ManualPage.of("labs.md").block("scripts/lab up docker/"))
                        .succeeded())
                .contains("<MPLS:L=16003,", "bytes from 203.0.113.1", "Path 1 > 2 > 3");

        assertNothingIsLeft();
    }

    @Test
    void aLabThatCannotStartIsRemoved() {
        assertRefused("LAB_CONFIG=/nowhere scripts/lab up", 1, "ingress did not start");

        assertNothingIsLeft();
    }

    private void assertRefused(String script, int status, String message) {
        Program refused = asUser(script);
        assertThat(refused.status()).as("%s", refused).isEqualTo(status);
        assertThat(refused.err()).contains(message);
    }

    private void assertNothingIsLeft() {
        assertThat(machine.sh("find /tmp /run -mindepth 1")).isEmpty();
        Waiting.eventually(() -> assertThat(
                        Program.run("pgrep", "-a", "-U", USER, "-r", "DRS").out())
                .isEmpty());
    }

    private Program asUser(String script) {
        return machine.start(
                List.of(
                        "setpriv",
                        "--reuid=" + USER,
                        "--regid=" + USER,
                        "--clear-groups",
                        "env",
                        "-i",
                        "--chdir=/mnt",
                        "PATH=/usr/bin:/bin",
                        "HOME=/nonexistent",
                        "JAVA_HOME=" + System.getProperty("java.home")),
                script);
    }
}

package org.mnafwd.daemon.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mnafwd.core.testing.Packets.flags;
import static org.mnafwd.core.testing.Packets.hex;
import static org.mnafwd.core.testing.Packets.ipv4;
import static org.mnafwd.core.testing.Packets.label;
import static org.mnafwd.core.testing.Packets.nas;
import static org.mnafwd.core.testing.Packets.noOp;
import static org.mnafwd.core.testing.Packets.packet;

import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.mnafwd.core.wire.Scope;

class RerouteIT {
    /** Both routers lead east, and each is the other's backup. */
    private static final String ROUTER = """
            ports:
              - {name: west, type: ethernet, device: west}
              - {name: east, type: ethernet, device: east}
              - {name: cross, type: ethernet, device: cross}
            labels:
              - in: 100
                swap: [100]
                via: {port: east, mac: "02:00:00:00:02:02"}
                backup: {port: cross, mac: "02:00:00:00:00:0c"}
            mna: {mark-reroutes: always}
            """;

    @RegisterExtension
    final Lab lab = new Lab();

    @Test
    void aSecondFailureDropsThePacketInsteadOfLoopingIt() {
        Bench bench = Bench.wired(lab);
        Namespace other = lab.namespace("other");
        other.link("east", bench.tester(), "in2");
        other.link("cross", bench.router(), "cross");
        Stream.of(other, bench.router()).forEach(router -> router.sh("ip link set cross address 02:00:00:00:00:0c"));
        RunningNode first = bench.router().node("first", ROUTER);
        RunningNode second = other.node("second", ROUTER);
        Wire out = bench.tester().wire("out");
        Wire detour = bench.tester().wire("in2");

        bench.tester().sh("ip link set in down");
        first.awaitPort("east", "down");
        out.send(Bench.offered(ipv4()));
        assertThat(hex(Arrays.copyOfRange(detour.receive(), 14, 14 + 64)))
                .isEqualTo(hex(packet(
                        label(100).ttl(62), nas(Scope.HBH, noOp(), flags(16)).ttl(63), ipv4())));

        bench.tester().sh("ip link set in2 down");
        second.awaitPort("east", "down");
        out.send(Bench.offered(ipv4()));
        second.awaitDrops("action-drop", 1);
        assertThat(second.port("cross").sentPackets()).isZero();
    }
}

package org.mnafwd.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.mnafwd.core.testing.Packets.action;
import static org.mnafwd.core.testing.Packets.flags;
import static org.mnafwd.core.testing.Packets.frame;
import static org.mnafwd.core.testing.Packets.ipv4;
import static org.mnafwd.core.testing.Packets.label;
import static org.mnafwd.core.testing.Packets.nas;
import static org.mnafwd.core.testing.Packets.packet;
import static org.mnafwd.core.testing.Packets.psmh;
import static org.mnafwd.core.wire.Scope.HBH;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.mnafwd.core.action.ActionData;
import org.mnafwd.core.fib.NextHop;
import org.mnafwd.core.stats.ActionResult;
import org.mnafwd.core.stats.DropReason;
import org.mnafwd.core.stats.NodeCounter;
import org.mnafwd.core.testing.ScriptedAction;
import org.mnafwd.core.wire.Place;

/** The library's classes, against packets that the tests' own encoder makes. */
class RouterTest {
    private static final InetSocketAddress PEER = new InetSocketAddress(InetAddress.ofLiteral("2001:db8::2"), 6635);
    private static final Hop OUT = Hop.udp("wan", PEER);
    private static final byte[] IP = packet(ipv4());
    private static final InetAddress ANY = InetAddress.ofLiteral("0.0.0.0");

    private static RouterBuilder node() {
        return Router.builder().udpPort("wan").tunPort("host").ethernetPort("lan", 0xa);
    }

    private static Verdict.Forwarded sent(Verdict verdict) {
        assertThat(verdict).isInstanceOf(Verdict.Forwarded.class);
        return (Verdict.Forwarded) verdict;
    }

    private static Verdict.Dropped dropped(Verdict verdict) {
        assertThat(verdict).isInstanceOf(Verdict.Dropped.class);
        return (Verdict.Dropped) verdict;
    }

    private static ActionData data(int data, Integer... extra) {
        return new ActionData(data, List.of(extra), ActionData.Format.EITHER);
    }

    private static LabelStack under100(SubStack nas) {
        return LabelStack.of(100).nas(nas);
    }

    @Test
    void buildsThePacketOfTheSpec() {
        SubStack nas = SubStack.of(HBH).action(8, data(5, 6)).flags(25).postStackAction(9, data(1, 2));
        byte[] expected = packet(
                label(100),
                nas(HBH, action(8).data(5).extra(6), flags(25)).p(),
                label(300),
                psmh(action(9).data(1).extra(2)),
                ipv4());
        Router router = node().build();

        assertThat(router.packet("wan", under100(nas).label(300), 64, IP)).isEqualTo(expected);
        assertThat(router.packet("lan", under100(nas).label(300), 64, IP)).isEqualTo(frame(0xa, 0, 0x8847, expected));
    }

    @Test
    void eachOperationGivesItsPacket() {
        Router router = node().swap(100, LabelStack.of(200), OUT)
                .pop(101)
                .pop(102, OUT)
                .php(103, Hop.ethernet("lan", 0xb))
                .decap(104, "host")
                .build();
        byte[] in = packet(label(100), ipv4());
        byte[] swapped = packet(label(200).ttl(63), ipv4());

        Verdict.Forwarded first = sent(router.forward("wan", in));
        assertThat(sent(router.forward("wan", packet(label(101), label(100), ipv4())))
                        .packet())
                .isEqualTo(swapped);
        assertThat(sent(router.forward("wan", packet(label(102), label(200), ipv4())))
                        .packet())
                .isEqualTo(swapped);
        assertThat(sent(router.forward("wan", packet(label(103), label(200), ipv4())))
                        .packet())
                .isEqualTo(frame(0xb, 0xa, 0x8847, swapped));
        Verdict.Forwarded delivered = sent(router.forward("wan", packet(label(104), ipv4())));

        assertThat(first.packet()).isEqualTo(swapped);
        assertThat(first.peer()).contains(PEER);
        assertThat(in).isEqualTo(packet(label(100), ipv4()));
        assertThat(delivered.port()).isEqualTo("host");
        assertThat(delivered.peer()).isEmpty();
        assertThat(delivered.packet()).hasSameSizeAs(IP);
    }

    @Test
    void dropsAreExplainedAndCounted() {
        Router router =
                node().mtu("wan", 100).swap(100, LabelStack.of(200), OUT).build();
        SubStack unknown = SubStack.of(HBH).action(8, ActionData.NONE).dropUnknown();

        assertThat(Stream.of(
                                new byte[0],
                                new byte[70_000],
                                router.packet("wan", LabelStack.of(100), 1, IP),
                                router.packet("wan", LabelStack.of(100), 64, new byte[97]),
                                router.packet("wan", under100(unknown), 64, IP))
                        .map(bytes -> dropped(router.forward("wan", bytes)).reason()))
                .containsExactly(
                        DropReason.TRUNCATED,
                        DropReason.OVERSIZED,
                        DropReason.TTL_EXPIRED,
                        DropReason.TOO_BIG,
                        DropReason.UNKNOWN_ACTION)
                .allMatch(reason -> router.count(reason) == 1);
        assertThat(router.count(Place.IN_STACK, 8, ActionResult.DROPPED)).isOne();
    }

    @Test
    void aBackupTakesOverAndRoutersShareNoLink() {
        RouterBuilder builder = node().swap(100, LabelStack.of(200), OUT.withBackup(Hop.ethernet("lan", 0xb)));
        Router router = builder.build();
        Router twin = builder.build();
        byte[] in = packet(label(100), ipv4());
        byte[] rerouted =
                router.packet("wan", under100(SubStack.of(HBH).action("no-further-reroute", Map.of())), 64, IP);
        router.setLinkUp("wan", false);

        assertThat(sent(router.forward("wan", in)).port()).isEqualTo("lan");
        assertThat(router.count(NodeCounter.BACKUP_PACKETS)).isOne();
        assertThat(dropped(router.forward("wan", rerouted)).reason()).isEqualTo(DropReason.ACTION_DROP);
        assertThat(sent(twin.forward("wan", in)).port()).isEqualTo("wan");
    }

    @Test
    void anActionRedirectsExportsAndMayThrow() {
        InetSocketAddress other = new InetSocketAddress(InetAddress.ofLiteral("192.0.2.200"), 7);
        ScriptedAction mine = ScriptedAction.doing(context -> {
            context.scratchBuffer().putByte(0, (byte) context.extra(0));
            context.export(context.scratchBuffer(), 0, 1);
            context.redirect(NextHop.udp(context.inPort(), other));
        });
        Router router = node().action(Place.IN_STACK, 115, mine)
                .swap(100, LabelStack.of(200), OUT)
                .build();

        Verdict good =
                router.forward("wan", packet(label(100), nas(HBH, action(115).extra(9)), ipv4()));
        Verdict bad = router.forward("wan", packet(label(100), nas(HBH, action(115)), ipv4()));

        assertThat(sent(good).peer()).contains(other);
        assertThat(good.records(mine.name())).containsExactly(new byte[] {9});
        assertThat(good.records("another")).isEmpty();
        assertThat(bad.records(mine.name())).isEmpty();
        assertThat(dropped(bad).thrown()).containsInstanceOf(IndexOutOfBoundsException.class);
        assertThat(dropped(router.forward("wan", new byte[0])).thrown()).isEmpty();
    }

    @Test
    void ioamRecordsEachNodeByTheGivenClock() {
        SubStack ioam = SubStack.of(HBH)
                .action("ioam", Map.of())
                .postStackAction(
                        "ioam", Map.of("namespace", 7, "hops", 2L, "fields", List.of("node", "ports", "timestamp")))
                .action("ioam-dex", Map.of("fields", List.of("node")));
        Router ingress = node().nodeId(1)
                .ioamNamespace(7)
                .clock(InstantSource.fixed(Instant.ofEpochSecond(5)))
                .push("host", ANY, 0, under100(ioam), OUT)
                .build();
        Router egress = node().nodeId(2)
                .ioamNamespace(7)
                .clock(InstantSource.fixed(Instant.ofEpochSecond(6)))
                .decap(100, "host")
                .build();

        List<IoamReport> reports = egress.forward(
                        "wan", sent(ingress.forward("host", IP)).packet())
                .ioam();

        assertThat(reports).extracting(IoamReport::optionType).containsExactlyInAnyOrder(0, 4);
        IoamReport trace = reports.stream()
                .filter(report -> report.namespace() == 7)
                .findFirst()
                .orElseThrow();
        assertThat(trace.overflowed()).isFalse();
        assertThat(trace.nodes().stream()
                        .map(node -> Stream.of(node.id(), node.inPort(), node.outPort(), node.epochNs())
                                .map(OptionalLong::getAsLong)
                                .toList()))
                .containsExactly(List.of(1L, 2L, 1L, 5_000_000_000L), List.of(2L, 1L, 2L, 6_000_000_000L));
        assertThat(reports)
                .filteredOn(report -> report.optionType() == 4)
                .flatExtracting(IoamReport::nodes)
                .extracting(IoamReport.Node::id)
                .containsExactly(OptionalLong.of(2));
    }

    @Test
    void mistakesInARouterAreRefused() {
        refused("already a port", () -> node().udpPort("wan"));
        refused("48 bits", () -> Hop.ethernet("lan", -1));
        refused("no IP address", () -> Hop.udp("wan", InetSocketAddress.createUnresolved("peer", 1)));
        refused("one backup", () -> OUT.withBackup(OUT).withBackup(OUT));
        refused("incoming label", () -> node().pop(4));
        refused("already has a route", () -> node().pop(100).pop(100));
        refused("no port named x", () -> node().mtu("x", 1500).build());
        refused("no port named x", () -> node().decap(100, "x").build());
        refused("needs ethernet", () -> node().php(100, Hop.ethernet("wan", 1)).build());
        refused(
                "cannot start with a NAS",
                () -> node().swap(100, LabelStack.of().nas(SubStack.of(HBH)), OUT));
        refused("implicit null", () -> node().swap(100, LabelStack.of(3), OUT).build());
        refused("20 bits", () -> node().swap(100, LabelStack.of(1 << 20), OUT).build());
        refused("no port named x", () -> node().build().forward("x", IP));
        refused("a code", () -> node().build().count(Place.IN_STACK, 128, ActionResult.DONE));
    }

    @Test
    void mistakesInAPacketAreRefused() {
        Router router = node().build();
        refused("bare IP", () -> router.packet("host", LabelStack.of(100), 64, IP));
        refused("TTL", () -> router.packet("wan", LabelStack.of(100), 256, IP));
        refused("length", () -> router.packet("wan", LabelStack.of(100), 64, new byte[65_532]));
        refusedAction("no post-stack action named x", "x", Map.of());
        refusedAction("does not take [hop]", "ioam", Map.of("hop", 3));
        refusedAction("whole number", "ioam", Map.of("hops", 1.5));
        refusedAction("whole number", "ioam", Map.of("hops", 0));
        refusedAction("not one of", "ioam", Map.of("option", "x"));
        refusedAction("give a list", "ioam", Map.of("fields", "node"));
        refusedAction("no namespace 7", "ioam", Map.of("namespace", 7));
    }

    private static void refusedAction(String message, String name, Map<String, ?> keys) {
        refused(
                message,
                () -> node().build().packet("wan", under100(SubStack.of(HBH).postStackAction(name, keys)), 64, IP));
    }

    private static void refused(String message, ThrowingCallable mistake) {
        assertThatIllegalArgumentException().isThrownBy(mistake).withMessageContaining(message);
    }
}

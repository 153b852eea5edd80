package org.mnafwd.core.testing;

import static org.mnafwd.core.testing.IoamOptions.directExport;
import static org.mnafwd.core.testing.IoamOptions.edgeToEdge;
import static org.mnafwd.core.testing.IoamOptions.firstPointer;
import static org.mnafwd.core.testing.IoamOptions.inStackExport;
import static org.mnafwd.core.testing.IoamOptions.incremental;
import static org.mnafwd.core.testing.IoamOptions.pointer;
import static org.mnafwd.core.testing.IoamOptions.preallocated;
import static org.mnafwd.core.testing.IoamOptions.proofOfTransit;
import static org.mnafwd.core.testing.Packets.action;
import static org.mnafwd.core.testing.Packets.controlWord;
import static org.mnafwd.core.testing.Packets.customerFrame;
import static org.mnafwd.core.testing.Packets.entropy;
import static org.mnafwd.core.testing.Packets.flags;
import static org.mnafwd.core.testing.Packets.ipv4;
import static org.mnafwd.core.testing.Packets.ipv6;
import static org.mnafwd.core.testing.Packets.label;
import static org.mnafwd.core.testing.Packets.lse;
import static org.mnafwd.core.testing.Packets.nas;
import static org.mnafwd.core.testing.Packets.packet;
import static org.mnafwd.core.testing.Packets.psmh;
import static org.mnafwd.core.testing.Packets.words;
import static org.mnafwd.core.testing.ScriptedAction.SCRIPTED;
import static org.mnafwd.core.testing.TestNode.DECAP;
import static org.mnafwd.core.testing.TestNode.DECAP_PSEUDOWIRE;
import static org.mnafwd.core.testing.TestNode.KNOWN;
import static org.mnafwd.core.testing.TestNode.PHP;
import static org.mnafwd.core.testing.TestNode.PHP_ETHERNET;
import static org.mnafwd.core.testing.TestNode.POP;
import static org.mnafwd.core.testing.TestNode.POP_VIA;
import static org.mnafwd.core.testing.TestNode.SWAP;
import static org.mnafwd.core.testing.TestNode.SWAP_ETHERNET;
import static org.mnafwd.core.testing.TestNode.SWAP_LIST;
import static org.mnafwd.core.testing.TestNode.SWAP_TUNNEL;
import static org.mnafwd.core.testing.TestNode.UNKNOWN;
import static org.mnafwd.core.wire.Scope.HBH;
import static org.mnafwd.core.wire.Scope.I2E;
import static org.mnafwd.core.wire.Scope.SELECT;

import java.util.ArrayList;
import java.util.List;

/** Valid packets that between them take every path of a {@link TestNode}. */
public final class Samples {
    private Samples() {}

    /** Every IOAM option, with pointers and a second PSMH. */
    public static List<byte[]> ioamPackets() {
        Part.SubStack hopByHop = nas(
                        HBH,
                        firstPointer(6),
                        inStackExport(0, 0xfff002, 1, 2),
                        action(7).data(17))
                .p();
        Part first = psmh(
                incremental(0, 0x800002, 1, 9, 1, 0xffffff),
                proofOfTransit(7, 1, 2),
                directExport(0, 0xc0, 0xfff002, 1, 2));
        Part.SubStack edgeToEdge = nas(I2E, action(6).data(17), pointer(18)).p();
        Part second = psmh(edgeToEdge(7, 0xb000, 0, 1, 2, 3));
        Part preallocated = psmh(preallocated(7, 0xfff802, 16, 20, new int[20]));
        List<byte[]> packets = new ArrayList<>();
        for (int top : List.of(SWAP, SWAP_TUNNEL, PHP, POP, DECAP)) {
            packets.add(packet(label(top), hopByHop, edgeToEdge, first, second, ipv4()));
            packets.add(packet(label(top), nas(SELECT, firstPointer(1)).p(), label(SWAP), preallocated, ipv6()));
            packets.add(packet(label(top), nas(HBH, Packets.noOp()).p(), preallocated, ipv4()));
        }
        return packets;
    }

    /** Extension headers with each indicator, with and without chains, and beside a NAS. */
    public static List<byte[]> headerPackets() {
        List<byte[]> packets = new ArrayList<>();
        Part chain = words(
                0x206f_04c0, 0x0103_0000, 0x0000_0805, 0x8000_0000, 0x3f00_0001, 0x2009_0180, 1, 0x20ff_0200, 2, 3);
        for (int top : List.of(SWAP, SWAP_TUNNEL, TestNode.SWAP_REROUTED, POP_VIA, PHP, POP, DECAP)) {
            for (Part indicator : List.of(lse(7 << 12 | 64, 0x12345_8f0), lse(8 << 12 | 0x870))) {
                Part instructions = lse(0x0912_3045, 0x8000_0401, 0x0100_8400, 0x0312_3607);
                packets.add(packet(label(top), indicator, instructions, chain, ipv4()));
                packets.add(packet(
                        label(top),
                        indicator,
                        instructions,
                        nas(HBH, action(KNOWN)),
                        label(SWAP),
                        lse(8 << 12 | 0x270, 0x0200_040a),
                        chain,
                        chain,
                        ipv6()));
                packets.add(packet(
                        indicator, lse(0x8000_0009, 0xffff_f4ff, 0x8000_04ff, 0x8123_4401), label(top), chain, ipv4()));
            }
        }
        return packets;
    }

    public static List<byte[]> mplsPackets() {
        Part.SubStack hopByHop = nas(HBH, action(KNOWN), action(SCRIPTED).extra(1), flags(KNOWN, 25))
                .p();
        Part.SubStack select = nas(SELECT, action(6).data(4), action(7).data(6)).p();
        Part.SubStack edgeToEdge = nas(I2E, action(6).data(6), action(UNKNOWN)).p();
        Part first = psmh(action(SCRIPTED).extra(1), action(KNOWN));
        Part other = psmh(action(SCRIPTED));
        List<byte[]> packets = new ArrayList<>();
        for (int top : List.of(SWAP, SWAP_LIST, SWAP_ETHERNET, POP_VIA, PHP, PHP_ETHERNET, POP, DECAP, 0)) {
            packets.add(packet(label(top), ipv4()));
            packets.add(packet(label(top).ttl(1), entropy(77), hopByHop, first, ipv6()));
            packets.add(packet(label(top), hopByHop, select, edgeToEdge, first, other, other, ipv4()));
            packets.add(packet(label(top), select, label(SWAP), hopByHop, first, other, ipv6()));
        }
        packets.add(packet(
                label(DECAP_PSEUDOWIRE), nas(I2E, action(6).data(1)).p(), controlWord(), other, customerFrame()));
        Part.SubStack moving =
                nas(HBH, action(114).data(0x11), action(6).data(2)).p();
        packets.add(packet(
                label(POP_VIA),
                nas(SELECT, Packets.noOp()).p(),
                moving,
                label(20),
                label(21),
                entropy(77),
                other,
                first,
                ipv4()));
        for (int top : List.of(TestNode.SWAP_TUNNEL, TestNode.SWAP_REROUTED)) {
            packets.add(packet(label(top), ipv4()));
            packets.add(packet(label(top), label(20), label(21), hopByHop, first, ipv4()));
        }
        packets.addAll(ioamPackets());
        packets.addAll(headerPackets());
        return packets;
    }
}

package org.mnafwd.daemon.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mnafwd.core.testing.Packets.action;
import static org.mnafwd.core.testing.Packets.controlWord;
import static org.mnafwd.core.testing.Packets.customerFrame;
import static org.mnafwd.core.testing.Packets.ipv4;
import static org.mnafwd.core.testing.Packets.ipv6;
import static org.mnafwd.core.testing.Packets.label;
import static org.mnafwd.core.testing.Packets.nas;
import static org.mnafwd.core.testing.Packets.noOp;
import static org.mnafwd.core.testing.Packets.packet;
import static org.mnafwd.core.testing.Packets.psmh;
import static org.mnafwd.core.testing.Packets.raw;
import static org.mnafwd.core.testing.Packets.words;
import static org.mnafwd.core.testing.TestNode.KNOWN;
import static org.mnafwd.core.testing.TestNode.UNKNOWN;
import static org.mnafwd.core.wire.Scope.HBH;
import static org.mnafwd.core.wire.Scope.I2E;
import static org.mnafwd.core.wire.Scope.SELECT;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.mnafwd.core.testing.Part;
import org.mnafwd.core.testing.TestNode;

class StackSummaryTest {
    private static String summary(Part... parts) {
        return StackSummary.of(packet(parts), TestNode.MNA);
    }

    @Test
    void namesEachEntryAndItsActions() {
        assertThat(summary(
                        label(200),
                        nas(HBH, action(KNOWN), action(UNKNOWN).extra(1)).p(),
                        psmh(action(KNOWN)),
                        ipv4()))
                .isEqualTo("200 | HbH[count(8), opcode 60] | PSMH[count(8)] | IPv4");
        assertThat(summary(
                        label(15),
                        label(4),
                        nas(SELECT, noOp()).p(),
                        psmh(action(KNOWN)).type(9),
                        ipv6()))
                .isEqualTo("extended 4 | Select | PSMH of type 9 | IPv6");
    }

    @Test
    void guessesThePayload() {
        assertThat(summary(label(16), controlWord(), customerFrame())).isEqualTo("16 | control word and Ethernet");
        assertThat(summary(label(13), words(0x1000_0007))).isEqualTo("13 | associated channel");
        assertThat(summary(label(16), raw(Arrays.copyOf(ipv4().bytes(), 30)))).isEqualTo("16 | incomplete IPv4");
        assertThat(summary(label(16))).isEqualTo("16 | no payload");
    }

    @Test
    void aMalformedPacketEndsInItsDropReason() {
        assertThat(summary(label(16), nas(I2E, noOp()).p(), ipv4())).isEqualTo("16 | I2E | malformed-psmh");
        assertThat(summary()).isEqualTo("truncated");
    }
}

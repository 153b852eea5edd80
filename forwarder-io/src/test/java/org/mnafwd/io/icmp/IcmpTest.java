package org.mnafwd.io.icmp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mnafwd.core.testing.Packets.ipv4;
import static org.mnafwd.core.testing.Packets.ipv6;

import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class IcmpTest {
    private static final InetAddress SOURCE = InetAddress.ofLiteral("10.0.0.1");

    @Test
    void fragmentsJoinUpAndOnlyTheFirstKeepsUncopiedOptions() {
        // Record route, which is not copied, then router alert, which is. This is itself a fragment, at offset 80.
        ByteBuffer ip = ByteBuffer.allocate(28 + 100)
                .put(HexFormat.of().parseHex("470000800001200a40110000c0000201c63364010703040194040000"));
        IntStream.range(0, 100).forEach(i -> ip.put((byte) i));
        ip.putShort(10, IcmpErrors.checksum(ip.array(), 0, 28, 0));

        List<byte[]> fragments = Ipv4Fragments.split(ip.array(), 75);

        assertThat(fragments)
                .map(fragment -> HexFormat.of().formatHex(fragment, 2, 8) + " "
                        + HexFormat.of().formatHex(fragment, 20, 29))
                .containsExactly(
                        "00440001200a 070304019404000000",
                        "00440001200f 010101019404000028",
                        "003000012014 010101019404000050");
        assertThat(fragments).allMatch(fragment -> IcmpErrors.checksum(fragment, 0, 28, 0) == 0);
        assertThat(Ipv4Fragments.split(ip.array(), 35)).as("no room for data").isEmpty();
        assertThat(Ipv4Fragments.split(ip.put(10, (byte) 0).array(), 75))
                .as("a corrupt header is not repaired")
                .isEmpty();
    }

    @Test
    void answersNeitherErrorsNorGroups() {
        byte[] error = IcmpErrors.tooBig(new Offender(ipv4().bytes()), SOURCE, 1400, 1500);
        byte[] error6 =
                IcmpErrors.tooBig(new Offender(ipv6().bytes()), InetAddress.ofLiteral("2001:db8::9"), 1400, 1500);

        assertThat(Stream.of(ipv4().bytes(), ipv6().bytes()).map(Offender::new))
                .allMatch(packet -> packet.mayBeAnswered(false));
        assertThat(Stream.of(
                                error,
                                error6,
                                ipv4().from("0.0.0.0").bytes(),
                                ipv4().to("224.0.0.5").bytes(),
                                ipv4().to("255.255.255.255").bytes(),
                                ipv6().to("ff02::1").bytes())
                        .map(Offender::new))
                .noneMatch(packet -> packet.mayBeAnswered(false));
        assertThat(new Offender(ipv6().to("ff05::1").bytes()).mayBeAnswered(true))
                .as("RFC 4443 section 2.4")
                .isTrue();
    }

    @Test
    void anErrorStaysWithinItsLimits() {
        Offender large = new Offender(ipv4().length(1400).bytes());
        List<Integer> deep = Collections.nCopies(255, 0x64040);

        assertThat(IcmpErrors.timeExceeded(large, SOURCE, deep, 9000)).hasSize(576);
        assertThat(IcmpErrors.timeExceeded(large, SOURCE, deep, 100)).hasSize(100);
        assertThat(IcmpErrors.tooBig(large, SOURCE, 1000, 9000)).hasSize(576);
    }
}

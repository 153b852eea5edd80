package org.mnafwd.daemon.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mnafwd.core.testing.Packets.customerFrame;
import static org.mnafwd.core.testing.Packets.frame;
import static org.mnafwd.core.testing.Packets.packet;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TraceCommandTest {
    private static final Path NODE = ConformanceTest.NODES.resolve("uniform.yaml");

    @TempDir
    private Path folder;

    private Invocation trace(String port, byte[] capture) throws IOException {
        return Invocation.of("trace", NODE, "--port", port, "--json", Files.write(folder.resolve("input"), capture));
    }

    private List<String> verdicts(String port, byte[] capture) throws IOException {
        return trace(port, capture).json().stream()
                .map(line -> line.path("reason").asString("forward"))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"west", "tunnel"})
    void everyLinkLayerIsReframedForThePort(String port) throws IOException {
        Set<String> sent = new HashSet<>();
        for (byte[] capture : SampleCaptures.all().values()) {
            sent.add(trace(port, capture).json().getFirst().get("bytes").asString());
        }
        assertThat(sent).singleElement().asString().startsWith("0200000002020200000000028847000c8a08");
    }

    @Test
    void eachPortTakesItsOwnKindOfPacket() throws IOException {
        byte[] capture =
                SampleCaptures.pcap(1, frame(SampleCaptures.MPLS), packet(customerFrame()), frame(new byte[70_000]));
        assertThat(verdicts("west", capture)).containsExactly("forward", "not-mpls", "oversized");
        assertThat(verdicts("tunnel", capture)).containsExactly("forward", "not-mpls", "oversized");
        assertThat(verdicts("host", capture)).containsExactly("bad-payload", "forward", "bad-payload");
        assertThat(verdicts("circuit", capture)).containsExactly("forward", "forward", "oversized");
    }

    @Test
    void aPacketThatTheCaptureCutGetsAWarning() throws IOException {
        byte[] capture = SampleCaptures.pcap(1, frame(SampleCaptures.MPLS));
        ByteBuffer.wrap(capture).putInt(36, 1000);
        assertThat(trace("west", capture).err()).contains("holds only 86 of packet 1's 1000 bytes");
    }

    @Test
    void anUnknownPortIsWrongUsage() throws IOException {
        Invocation run = trace("north", new byte[0]);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err())
                .contains("no port named 'north'. Its ports are: west, east")
                .hasLineCount(1);
    }
}

package org.mnafwd.daemon.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The extension header through the config, {@code trace} and {@code decode}. */
class ExtensionHeaderTest {
    private static final String IP = "45000014 00010000 3d1191a2 c0000201 c6336401";
    private static final String PORTS = """
            ports: [{name: wan, type: udp, listen: 127.0.0.1}, {name: host, type: tun, device: mna0}]
            """;

    @TempDir
    private Path folder;

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private Path ingress(String section, String header) throws IOException {
        return write(
                "node.yaml",
                PORTS + section
                        + "\nprefixes: [{prefix: 0.0.0.0/0, via: {port: wan, peer: 127.0.0.2}, push: [100, {extension-header: "
                        + header + "}]}]");
    }

    @Test
    void decodeShowsWhatTheIngressPushed() throws IOException {
        Path node = ingress(
                "extension-header: {indicator: entropy-label}",
                "{slice: 9, hbh: {actions: [{opcode: 300, data: 1}], post-stack: [{action: ioam, hops: 1, fields: [node]}]}, i2e: {actions: [{action: alternate-marking, flow: 4}]}}");
        String sent = Invocation.of("trace", node, "--port", "host", "--json", write("in", IP))
                .json()
                .getFirst()
                .path("bytes")
                .asString();

        assertThat(Invocation.of("decode", "--extension-header", "entropy-label", "--hex", "stack", write("sent", sent))
                        .out())
                .contains(
                        "100 | MEH[opcode 300, alternate-marking(113)] | BOS[ioam(111)] | IPv4",
                        "il=3 s=0 spi=1 ipi=1 bpi=1 hbi=1",
                        "id=9",
                        "flow=4",
                        "option=preallocated-trace",
                        "hop-limit=61");
    }

    @Test
    void decodePointsAtTheMalformedLse() throws IOException {
        assertThat(Invocation.of(
                                "decode",
                                "--extension-header",
                                "8",
                                "--hex",
                                "stack",
                                write("in", "00064040 00008240 09000100" + IP))
                        .out())
                .contains(">    2  09000100", "malformed-extension-header at LSE 2");
    }

    @Test
    void traceListsInstructionsByTheHeadersOpcodes() throws IOException {
        Path node = write(
                "node.yaml",
                PORTS
                        + "mna: {opcodes: {8: count}}\nextension-header: {indicator: special-purpose-label, opcodes: {200: count}}");
        Path packet = write("in", "00008440 c8000600 c9000500" + IP);

        assertThat(Invocation.of("trace", node, "--port", "wan", "--json", packet)
                        .json()
                        .getFirst()
                        .path("actions")
                        .toString()
                        .replace('"', '\''))
                .isEqualTo(
                        "[{'scope':'i2e','at':'in-stack','code':200,'result':'done','name':'count'},{'scope':'hbh','at':'in-stack','code':201,'result':'skipped'}]");
        assertThat(Invocation.of("trace", node, "--port", "wan", packet).out())
                .contains(
                        "The extension header at LSE 0 ends here",
                        "count(200): done",
                        "opcode 201: unknown, and ignored",
                        "The extension header at LSE 0 is removed")
                .doesNotContain("NAS");
    }

    /** The formats take the entropy and the slice: as an entropy label with SPI, and as the appendix's instruction. */
    @ParameterizedTest
    @CsvSource({"entropy-label, 00007040 %2$02x%1$03x180", "special-purpose-label, 00008240 03%1$03x5%2$02x"})
    void theSliceSteersAndTheEntropyPicksTheNextHop(String indicator, String format) throws IOException {
        Path node = write("node.yaml", """
                ports:
                  - {name: a, type: udp, listen: "127.0.0.1:1"}
                  - {name: b, type: udp, listen: "127.0.0.1:2"}
                  - {name: c, type: udp, listen: "127.0.0.1:3"}
                labels: [{in: 100, swap: 200, via: [{port: a, peer: 127.0.0.2}, {port: b, peer: 127.0.0.2}]}]
                slices: [{id: 7, via: {port: c, peer: 127.0.0.2}}]
                extension-header: {indicator: %s}
                """.formatted(indicator));
        for (int slice : List.of(6, 7)) {
            String packets = IntStream.range(0, 40)
                    .mapToObj(entropy -> "00064040 " + format.formatted(entropy, slice) + IP)
                    .collect(Collectors.joining("\n"));
            assertThat(Invocation.of("trace", node, "--port", "a", "--json", write("in", packets))
                            .json())
                    .extracting(line -> line.path("port").asString())
                    .hasSameElementsAs(slice == 7 ? List.of("c") : List.of("a", "b"));
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                                                       | {slice: 1}                                | extension headers are off
            extension-header: {indicator: special-purpose-label}     | {slice: 1}                                | only an entropy label has room
            extension-header: {indicator: network-programming-label} | {slice: 1}                                | needs `label`
            extension-header: {indicator: entropy-label}             | {}                                        | is empty
            extension-header: {indicator: entropy-label}             | {hbh: {actions: [{action: ioam-dex}]}}    | only for a NAS
            extension-header: {indicator: entropy-label}             | {hbh: {actions: [{action: nrp-13, id: 1}]}} | has no opcode in the extension header
            extension-header: {indicator: entropy-label}             | {hbh: {actions: [{opcode: 255}]}}         | cannot carry opcode 255
            extension-header: {indicator: entropy-label}             | {hbh: {actions: [{opcode: 9, unknown: drop}]}} | remove `unknown`
            extension-header: {indicator: entropy-label}             | {hbh: {post-stack: [{opcode: 9, data: 1}]}} | only whole words
            extension-header: {indicator: entropy-label, bits: {spi: 0x40}} | {slice: 1}                         | have the same bit
            extension-header: {indicator: entropy-label, opcodes: {9: count}} | {slice: 1}                       | bind one to it in `mna.opcodes`
            """)
    void aMistakeGetsOneMessage(String section, String header, String message) throws IOException {
        Invocation check = Invocation.of("check", ingress(section, header));
        assertThat(check.status()).isEqualTo(2);
        assertThat(check.err()).contains(message).hasLineCount(1);
    }
}

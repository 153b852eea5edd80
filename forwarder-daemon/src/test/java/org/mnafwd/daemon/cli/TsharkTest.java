package org.mnafwd.daemon.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mnafwd.daemon.lab.Needs;

/** Wireshark's dissectors are an independent reader of the same files. */
class TsharkTest {
    @TempDir
    private Path folder;

    @BeforeAll
    static void needTshark() {
        Needs.tools("tshark");
    }

    private List<String> run(List<String> command) throws IOException, InterruptedException {
        Path errors = folder.resolve("errors");
        Process process =
                new ProcessBuilder(command).redirectError(errors.toFile()).start();
        List<String> lines = process.inputReader(StandardCharsets.UTF_8).lines().toList();
        assertThat(process.waitFor()).as(Files.readString(errors)).isZero();
        return lines;
    }

    private List<String> tshark(Path capture, String... fields) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of("tshark", "-n", "-r", capture.toString(), "-T", "fields"));
        Stream.of(fields).forEach(field -> command.addAll(List.of("-e", field)));
        return run(command);
    }

    @Test
    void labelsAgreeUnderEveryLinkLayer() throws IOException, InterruptedException {
        // mergecap comes with tshark. One pcapng of all the samples tests that format too, and needs one run.
        Path merged = folder.resolve("merged.pcapng");
        List<String> merge = new ArrayList<>(List.of("mergecap", "-a", "-w", merged.toString()));
        for (Map.Entry<String, byte[]> sample : SampleCaptures.all().entrySet()) {
            merge.add(Files.write(folder.resolve(sample.getKey()), sample.getValue())
                    .toString());
        }
        run(merge);

        List<String> ours = Invocation.of("decode", "--json", merged).json().stream()
                .map(packet -> packet.path("stack")
                        .valueStream()
                        .map(lse -> "" + (HexFormat.fromHexDigits(lse.get("hex").asString()) >>> 12))
                        .collect(Collectors.joining(",")))
                .toList();
        assertThat(ours).hasSameSizeAs(SampleCaptures.all().keySet()).isEqualTo(tshark(merged, "mpls.label"));
    }

    @Test
    void tsharkReadsWhatTheWriterWrites() throws IOException, InterruptedException {
        Path capture = Files.write(folder.resolve("written.pcapng"), SampleCaptures.written());
        assertThat(tshark(capture, "frame.interface_name", "frame.time_epoch", "frame.comment", "mpls.label", "ip.dst"))
                .containsExactly(
                        "west\t1700000000.000000001\treceived\t100,7,77,4,65536,1048575\t198.51.100.1",
                        "out\t1700000000.000000002\t\t100,7,77,4,65536,1048575\t198.51.100.1");
    }
}

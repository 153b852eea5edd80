package org.mnafwd.daemon.telemetry;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mnafwd.daemon.lab.ManualPage;
import org.mnafwd.daemon.telemetry.format.FormatException;
import org.mnafwd.daemon.telemetry.format.Ipfix;
import org.mnafwd.daemon.telemetry.format.JsonRecordReader;
import org.mnafwd.daemon.telemetry.format.JsonRecordWriter;

/** The record formats of docs/ioam.md are those that a node writes. */
class IoamManualTest {
    static final ManualPage PAGE = ManualPage.of("ioam.md");

    @Test
    void theSampleLineIsWhatItsRecordIsWrittenAs() throws FormatException {
        String line = PAGE.blocks("json").getFirst().replace("\n ", "");

        assertThat(JsonRecordWriter.line(JsonRecordReader.read(line.getBytes(StandardCharsets.UTF_8))))
                .asString(StandardCharsets.UTF_8)
                .isEqualTo(line);
    }

    @Test
    void everyKeyOfARecordIsExplained() {
        String manual = PAGE.text();

        assertThat(Stream.concat(Records.oneOfEach().stream(), Stream.of(Records.longest()))
                        .map(record -> new String(JsonRecordWriter.line(record), StandardCharsets.UTF_8))
                        .flatMap(line ->
                                Pattern.compile("\"([a-z-]+)\":").matcher(line).results()))
                .isNotEmpty()
                .allSatisfy(key -> assertThat(manual).contains("`" + key.group(1) + "`"));
    }

    @Test
    void theTableOfElementsIsTheTemplate() {
        List<MatchResult> rows = Pattern.compile("\\| (IANA )?(\\d+) \\| (\\d) \\|")
                .matcher(PAGE.text())
                .results()
                .toList();
        ByteBuffer template =
                ByteBuffer.wrap(Records.ipfix(Records.oneOfEach()).getFirst()).position(Ipfix.HEADER_BYTES + 6);

        assertThat((int) template.getChar()).as("fields, with the option").isEqualTo(rows.size() + 1);
        for (MatchResult row : rows) {
            boolean enterprise = row.group(1) == null;
            assertThat((int) template.getChar()).isEqualTo(Integer.parseInt(row.group(2)) | (enterprise ? 0x8000 : 0));
            assertThat((int) template.getChar()).isEqualTo(Integer.parseInt(row.group(3)));
            if (enterprise) {
                assertThat(template.getInt()).isEqualTo(32_473);
            }
        }
    }
}

package org.mnafwd.daemon.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mnafwd.daemon.lab.ManualPage;

class TraceManualTest {

    private static final Pattern EXAMPLE = Pattern.compile("\\$ echo (.*?) \\| mnafwd (.*?)\n(.*?)```", Pattern.DOTALL);

    private final InputStream standardInput = System.in;

    @AfterEach
    void restoreStandardInput() {
        System.setIn(standardInput);
    }

    @ParameterizedTest
    @ValueSource(strings = {"trace-and-decode.md", "extension-header.md"})
    void theExamplesShowWhatTheCommandsPrint(String page, @TempDir Path folder) throws IOException {
        ManualPage manual = ManualPage.of(page);
        Path config = Files.writeString(
                folder.resolve("node.yaml"), manual.blocks("yaml").getFirst());
        List<MatchResult> examples = EXAMPLE.matcher(manual.text()).results().toList();
        assertThat(examples).isNotEmpty().allSatisfy(example -> {
            System.setIn(new ByteArrayInputStream(example.group(1).getBytes(StandardCharsets.US_ASCII)));
            Object[] arguments = Stream.of(example.group(2).split(" "))
                    .map(word -> word.equals("node.yaml") ? config : word)
                    .toArray();
            assertThat(Invocation.of(arguments).out().strip())
                    .isEqualTo(example.group(3).strip());
        });
    }
}

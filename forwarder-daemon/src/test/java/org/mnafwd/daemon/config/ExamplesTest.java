package org.mnafwd.daemon.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mnafwd.daemon.lab.ManualPage;

/** The configs that users copy are sound, to the reader and to the schema. */
class ExamplesTest {
    private static final ManualPage REFERENCE = ManualPage.of("configuration.md");

    /** An example without ports of its own has those of the first. */
    static Stream<String> examples() throws IOException {
        List<String> blocks = REFERENCE.blocks("yaml");
        String first = blocks.getFirst();
        String ports = first.substring(first.indexOf("ports:"), first.indexOf("labels:"));
        List<String> examples = new ArrayList<>();
        blocks.forEach(block -> examples.add(block.contains("ports:") ? block : ports + block));
        try (Stream<Path> files = Files.walk(Path.of("../config"))) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(".yaml")).toList()) {
                examples.add("# " + file + "\n" + Files.readString(file));
            }
        }
        return examples.stream();
    }

    @ParameterizedTest
    @MethodSource("examples")
    void isSound(String example) {
        assertThat(TableCompiler.compileOffline(Configs.parse(example)).ports()).isNotEmpty();
        assertThat(SchemaTest.SCHEMA.validate(Configs.json(example))).isEmpty();
    }

    @Test
    void theReferenceHasEveryKey() {
        String reference = REFERENCE.text();

        assertThat(Pattern.compile("([a-z][a-z-]+): ")
                        .matcher(Configs.FULL)
                        .results()
                        .map(key -> key.group(1)))
                .allSatisfy(key -> assertThat(reference).containsPattern("[`.]" + key + "[`.]"));
    }
}

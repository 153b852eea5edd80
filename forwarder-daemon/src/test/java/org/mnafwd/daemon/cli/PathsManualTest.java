package org.mnafwd.daemon.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mnafwd.daemon.lab.ManualPage;

/** Runs the examples of docs/paths.md. */
class PathsManualTest {
    private final ManualPage page = ManualPage.of("paths.md");
    private final String manual = page.text();
    private final List<String> configs = page.blocks("yaml");

    @TempDir
    private Path folder;

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    @Test
    void checkShowsTheStackThatTheSavedCapabilitiesGive() throws IOException {
        write(
                "p1.json",
                Invocation.of("capabilities", write("p1.yaml", configs.get(0))).out());

        String shown = Invocation.of("check", write("pe1.yaml", configs.get(1))).out();

        assertThat(manual).contains("$ mnafwd check pe1.yaml\n" + shown.replace(folder + "/", "") + "```");
    }

    @Test
    void aMissingEmptyOrDamagedFileIsNamed() throws IOException {
        Path ingress = write("pe1.yaml", configs.get(1));
        assertThat(Invocation.of("check", ingress).err()).contains("pe1.yaml:11: ", "p1.json` is missing");
        write("p1.json", "");
        assertThat(Invocation.of("check", ingress).err()).contains("pe1.yaml:11: ", "p1.json:1: the file is empty");
        write("p1.json", "{\n\"readable-depth\": 0}");
        assertThat(Invocation.of("check", ingress).err()).contains("p1.json:2: `readable-depth` cannot be `0`");
    }

    @Test
    void theOtherExamplesAreSound() throws IOException {
        String head = configs.get(1).substring(0, configs.get(1).indexOf("    path:"));
        List<MatchResult> rows =
                Pattern.compile("\\| `(\\[.*])` \\|").matcher(manual).results().toList();
        assertThat(rows).hasSize(4);
        for (MatchResult row : rows) {
            assertThat(Invocation.of(
                                    "check",
                                    write("pe1.yaml", head + "    path: {hbh: {}, nodes: " + row.group(1) + "}"))
                            .out())
                    .contains("hbh()");
        }
        String transit = "ports: [{name: east, type: ethernet, device: eth2}]\n" + configs.get(2);
        assertThat(Invocation.of("check", write("p.yaml", transit)).out()).contains("is sound");
    }
}

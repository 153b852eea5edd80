package org.mnafwd.daemon.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs docs/library.md's example by the page's own commands, with the built jar and only its own dependencies. */
class LibraryManualIT {
    private final ManualPage page = ManualPage.of("library.md");

    @Test
    void theExamplePrintsWhatThePageShows(@TempDir Path folder) throws IOException, InterruptedException {
        Files.writeString(folder.resolve("Example.java"), block("java"));
        Path output = folder.resolve("output");
        ProcessBuilder shell = new ProcessBuilder("bash", "-ec", page.block("javac"))
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile());
        shell.environment().put("MNAFWD", Program.ROOT.toAbsolutePath().toString());
        shell.environment().put("PATH", Path.of(System.getProperty("java.home"), "bin") + ":" + System.getenv("PATH"));

        Process process = shell.start();
        try {
            assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
        } finally {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }

        assertThat(Files.readString(output)).isEqualTo(block("text"));
        assertThat(process.exitValue()).isZero();
    }

    @Test
    void theDependencyIsThatOfTheBuiltJar() {
        String version = block("xml").replaceAll("(?s).*<version>(.*)</version>.*", "$1");

        assertThat(Program.ROOT.resolve("forwarder-core/target/forwarder-core-" + version + ".jar"))
                .exists();
    }

    private String block(String language) {
        return Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL)
                .matcher(page.text())
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }
}

package org.mnafwd.daemon.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A page of the manual, as a source of commands to run and of configs to read. */
public record ManualPage(String text) {
    private static final Pattern BLOCK = Pattern.compile("```(\\w*)\n(.*?)```", Pattern.DOTALL);

    /** A page under docs/. */
    public static ManualPage of(String file) {
        return read(Program.ROOT.resolve("docs").resolve(file));
    }

    public static ManualPage read(Path file) {
        return new ManualPage(Lab.unchecked(() -> Files.readString(file)));
    }

    public List<String> blocks(String language) {
        return BLOCK.matcher(text)
                .results()
                .filter(block -> block.group(1).equals(language))
                .map(block -> block.group(2))
                .toList();
    }

    /** The one shell block that holds this text. */
    public String block(String part) {
        List<String> found =
                blocks("sh").stream().filter(block -> block.contains(part)).toList();
        assertThat(found).as("blocks with `%s`", part).hasSize(1);
        return found.getFirst();
    }

    /** The lines of the shell blocks, and those after a prompt. */
    public List<String> commands() {
        return Stream.concat(
                        lines("sh"),
                        lines("console").filter(line -> line.startsWith("$ ")).map(line -> line.substring(2)))
                .toList();
    }

    private Stream<String> lines(String language) {
        return blocks(language).stream()
                .flatMap(block -> block.replace("\\\n", " ").lines());
    }

    /** All but the blocks. */
    public String prose() {
        return BLOCK.matcher(text).replaceAll("");
    }
}

package org.mnafwd.daemon.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;

/** A page under docs/, as a source of commands to run. */
public record ManualPage(String text) {
    private static final Pattern SHELL_BLOCK = Pattern.compile("```sh\n(.*?)```", Pattern.DOTALL);

    public static ManualPage of(String file) {
        return new ManualPage(Lab.unchecked(
                () -> Files.readString(Program.ROOT.resolve("docs").resolve(file))));
    }

    public List<String> blocks() {
        return SHELL_BLOCK.matcher(text).results().map(block -> block.group(1)).toList();
    }

    /** The one shell block that holds this text. */
    public String block(String part) {
        List<String> found =
                blocks().stream().filter(block -> block.contains(part)).toList();
        assertThat(found).as("blocks with `%s`", part).hasSize(1);
        return found.getFirst();
    }
}

package org.mnafwd.daemon.packaging;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.mnafwd.daemon.cli.Main;
import org.mnafwd.daemon.text.Failure;
import picocli.CommandLine;

/** Writes the man page and the shell completion. */
public final class Generate {
    private Generate() {}

    public static void main(String[] args) throws IOException {
        if (args.length != 2) {
            System.err.println("usage: Generate MAN-PAGE COMPLETION");
            System.exit(Failure.USAGE);
        }
        CommandLine program = Main.commandLine();
        Files.writeString(Path.of(args[0]), ManPage.of(program.getCommandSpec()));
        Files.writeString(Path.of(args[1]), picocli.AutoComplete.bash(program.getCommandName(), program));
    }
}

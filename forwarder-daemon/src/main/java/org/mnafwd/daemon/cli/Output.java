package org.mnafwd.daemon.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.function.Supplier;
import org.mnafwd.daemon.text.Json;
import org.mnafwd.daemon.text.Text;
import picocli.CommandLine.Model.CommandSpec;

/** Writes to a command's streams, and flushes them. */
final class Output {
    private Output() {}

    static void print(CommandSpec command, List<String> lines) {
        PrintWriter out = command.commandLine().getOut();
        lines.forEach(out::println);
        out.flush();
    }

    /** The result as one line of JSON, or else its text. */
    static void print(CommandSpec command, boolean json, Record result, Supplier<List<String>> text) {
        print(command, json ? List.of(Json.MAPPER.writeValueAsString(result)) : text.get());
    }

    /** Progress and remarks go to standard error, apart from the results. */
    static void remark(CommandSpec command, String line) {
        PrintWriter err = command.commandLine().getErr();
        err.println(Text.printable(line));
        err.flush();
    }
}

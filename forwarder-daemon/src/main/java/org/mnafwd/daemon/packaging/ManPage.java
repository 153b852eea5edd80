package org.mnafwd.daemon.packaging;

import java.util.Arrays;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** One page in roff, with every command's help. */
final class ManPage {
    private static final int UNWRAPPED = 1000;

    private final StringBuilder roff = new StringBuilder();

    private ManPage() {}

    static String of(CommandSpec program) {
        ManPage page = new ManPage();
        page.addProgram(program);
        page.addSurroundings();
        return page.roff.toString();
    }

    private void addProgram(CommandSpec program) {
        request(".TH MNAFWD 1 \"\" \"" + String.join(" ", program.version()) + "\"");
        request(".nh");
        request(".ad l");
        request(".SH NAME");
        request(program.name() + " \\- "
                + escape(String.join(" ", program.usageMessage().description())));
        request(".SH SYNOPSIS");
        addSynopsis(program);
        request(".SH OPTIONS");
        text("Every command takes these.");
        program.options().forEach(this::addArgument);
        request(".SH COMMANDS");
        addSubcommands(program);
    }

    private void addSubcommands(CommandSpec parent) {
        // An alias is a second key for the same command.
        parent.subcommands().values().stream()
                .distinct()
                .map(CommandLine::getCommandSpec)
                .filter(command -> !command.usageMessage().hidden())
                .forEach(this::addCommand);
    }

    private void addCommand(CommandSpec command) {
        request(".SS " + escape(command.qualifiedName()));
        addParagraphs(command.usageMessage().header());
        addSynopsis(command);
        // A command without a description inherits the program's.
        if (!Arrays.equals(
                command.usageMessage().description(),
                command.root().usageMessage().description())) {
            addParagraphs(command.usageMessage().description());
        }
        command.positionalParameters().forEach(this::addArgument);
        command.options().stream()
                .filter(option -> !option.usageHelp() && !option.versionHelp())
                .forEach(this::addArgument);
        addParagraphs(command.usageMessage().footer());
        addSubcommands(command);
    }

    private void addSynopsis(CommandSpec command) {
        command.usageMessage().autoWidth(false).width(UNWRAPPED);
        String synopsis = new Help(command, Help.defaultColorScheme(Help.Ansi.OFF)).synopsis(0);
        request(".PP");
        request("\\fB" + escape(synopsis.strip().replaceAll("\\s+", " ")) + "\\fR");
    }

    private void addArgument(ArgSpec argument) {
        if (argument.hidden()) {
            return;
        }
        String term = argument.paramLabel();
        if (argument instanceof OptionSpec option) {
            term = String.join(", ", option.names()) + (option.arity().max() > 0 ? " " + term : "");
        }
        addTerm(term, String.join(" ", argument.description()).formatted());
    }

    private void addTerm(String term, String meaning) {
        request(".TP");
        request("\\fB" + escape(term) + "\\fR");
        text(meaning);
    }

    /** Picocli takes each line for a format string. Indented lines are examples, and keep their layout. */
    private void addParagraphs(String[] lines) {
        request(".PP");
        for (String line : lines) {
            for (String part : line.formatted().split("\n", -1)) {
                if (part.isBlank()) {
                    request(".PP");
                } else {
                    request(part.startsWith(" ") ? ".nf" : ".fi");
                    text(part);
                }
            }
        }
        request(".fi");
    }

    private void addSurroundings() {
        request(".SH EXIT STATUS");
        text("0 when done, 1 when the command failed, and 2 for wrong usage or a wrong config.");
        request(".SH ENVIRONMENT");
        addTerm("MNAFWD_JAVA_OPTS", "More options for the JVM, separated by spaces.");
        addTerm("MNAFWD_RUN_DIR", "The directory of the control sockets, in place of /run/mnafwd or /tmp/mnafwd-UID.");
        addTerm("NOTIFY_SOCKET", "Where a node tells systemd that it is ready, reloading or stopping.");
        request(".SH FILES");
        addTerm("/etc/mnafwd/NAME.yaml", "The config of the service mnafwd@NAME.");
        addTerm("/usr/share/doc/mnafwd", "The manual, and example configs.");
    }

    private void request(String line) {
        roff.append(line).append('\n');
    }

    /** The leading zero-width character keeps a dot from starting a request. */
    private void text(String line) {
        request("\\&" + escape(line.replace('\n', ' ')));
    }

    private static String escape(String text) {
        StringBuilder escaped = new StringBuilder();
        text.codePoints()
                .forEach(c -> escaped.append(
                        switch (c) {
                            case '\\' -> "\\e";
                            case '-' -> "\\-";
                            case '\'' -> "\\(aq";
                            case '"' -> "\\(dq";
                            case '`' -> "\\(ga";
                            default -> c < 0x80 ? Character.toString(c) : "\\[u%04X]".formatted(c);
                        }));
        return escaped.toString();
    }
}

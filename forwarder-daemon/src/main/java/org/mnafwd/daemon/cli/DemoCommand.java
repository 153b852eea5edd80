package org.mnafwd.daemon.cli;

import java.util.concurrent.Callable;
import org.mnafwd.daemon.demo.Demo;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A whole LSP on loopback. */
@Command(
        name = "demo",
        header = "Run a four-node LSP on loopback, without root, and show what each hop does.",
        description = "It sends real packets over UDP, checks what arrives, and stops by itself.",
        footer = {"", "Exit status: 0 if every packet fared as it should, 1 if not."})
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class DemoCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() throws InterruptedException {
        Demo.run(spec.commandLine().getOut());
        return 0;
    }
}

package org.mnafwd.daemon.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.mnafwd.daemon.run.Daemon;
import org.mnafwd.daemon.run.Signals;
import org.mnafwd.daemon.text.Logging;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The daemon. */
@Command(
        name = "run",
        header = "Run a node, in the foreground.",
        description = {
            "SIGHUP reloads CONFIG; a config with errors is refused, and the running one stays. SIGTERM and Ctrl-C stop"
                    + " the node, and remove the devices and routes that it made. Logs go to standard error.",
            "",
            "udp ports need no privilege. ethernet ports need CAP_NET_RAW; tun and tap ports and gateways need"
                    + " CAP_NET_ADMIN; `io: xdp` also needs CAP_BPF and CAP_IPC_LOCK."
        },
        footer = {"", "Exit status: 0 after a signal to stop, 1 if the node could not run, 2 for a wrong config."})
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class RunCommand implements Callable<Integer> {
    @Parameters(paramLabel = "CONFIG", description = "A YAML or JSON file.")
    private Path file;

    @Override
    public Integer call() throws InterruptedException {
        Daemon daemon = new Daemon(file);
        Signals.onStop(daemon::stop);
        Signals.onHangUp(daemon::reloadSoon);
        Logging.showInfo();
        daemon.run();
        return 0;
    }
}

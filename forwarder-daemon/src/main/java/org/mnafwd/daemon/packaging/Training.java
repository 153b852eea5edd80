package org.mnafwd.daemon.packaging;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.mnafwd.core.format.Addresses;
import org.mnafwd.daemon.cli.Main;
import org.mnafwd.daemon.config.ConfigReader;
import org.mnafwd.daemon.rehearsal.Rehearsal;
import org.mnafwd.daemon.run.Daemon;
import org.mnafwd.daemon.run.Loopback;
import org.mnafwd.daemon.text.Failure;
import org.mnafwd.daemon.text.Logging;
import org.mnafwd.io.linux.LinuxException;

/**
 * What Java watches to make the program's cache: the demo, and a node on each kind of port that starts and warms up. The
 * ethernet ports name a device that does not exist, so only their stand-ins send.
 */
public final class Training {
    private static final List<String> CONFIGS = List.of(
            "{transport: epoll, workers: 2, ports: [{name: p, type: udp, listen: 'ADDRESS'}]}",
            "{ports: [{name: p, type: udp, listen: 'ADDRESS'}], ioam: {export: {json: /dev/null, ipfix: 'ADDRESS'}}}",
            "ports: [{name: p, type: ethernet, device: mna-training}]",
            "ports: [{name: p, type: ethernet, device: mna-training, io: xdp}]");

    private Training() {}

    public static void main(String[] args) {
        if (args.length != 1) {
            System.err.println("usage: Training DIRECTORY");
            System.exit(Failure.USAGE);
        }
        // The program's first run may be in a namespace whose loopback device is down.
        Loopback.withOwn(_ -> {
            int status = Main.commandLine().execute("demo");
            Logging.showInfo();
            CONFIGS.forEach(config -> startAndStop(config, Path.of(args[0], "training.yaml")));
            System.exit(status);
        });
    }

    private static void startAndStop(String config, Path file) {
        String address = Addresses.format(Loopback.freeAddresses(1).getFirst());
        Daemon daemon = new Daemon(file, ConfigReader::read, Rehearsal::run);
        daemon.stop();
        try {
            Files.writeString(file, config.replace("ADDRESS", address));
            daemon.run();
        } catch (Failure | LinuxException unprivileged) {
            System.err.println("This kind of port is left out: " + unprivileged.getMessage());
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }
}

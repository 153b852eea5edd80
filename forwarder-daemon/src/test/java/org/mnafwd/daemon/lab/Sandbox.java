package org.mnafwd.daemon.lab;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A private mount namespace, in which a test can install things and be another user without touching the machine. */
final class Sandbox {
    /** As udev leaves it on a real system. A container or a minimal VM may have it for root only. */
    static final String OPEN_TUN = "mount -t tmpfs tmpfs /dev/net; mknod -m 666 /dev/net/tun c 10 200\n";

    private final Lab lab;
    private final Program holder;

    /** Runs {@code setup} with {@code arguments} from {@code $1} on. The network is that of {@code namespace}. */
    Sandbox(Namespace namespace, String setup, String... arguments) {
        Needs.tools("unshare", "nsenter", "setpriv");
        lab = namespace.lab();
        String script = setup + "\necho mounted >&2; exec sleep infinity";
        holder = namespace
                .start(Stream.concat(Stream.of("unshare", "--mount", "sh", "-ec", script, "sh"), Stream.of(arguments))
                        .toArray(String[]::new))
                .says("mounted");
    }

    /** Starts a shell script, with the product's default run directory. */
    Program start(String script) {
        return start(List.of(), script);
    }

    /** The same, through a command such as setpriv. */
    Program start(List<String> wrapper, String script) {
        List<String> enter = List.of("nsenter", "--target", Long.toString(holder.pid()), "--mount", "--net");
        return lab.start(
                Map.of("MNAFWD_RUN_DIR", ""),
                Stream.of(enter, wrapper, List.of("bash", "-ec", script))
                        .flatMap(List::stream)
                        .toList());
    }

    String sh(String script) {
        return start(script).succeeded();
    }
}

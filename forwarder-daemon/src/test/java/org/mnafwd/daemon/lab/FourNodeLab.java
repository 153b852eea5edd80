package org.mnafwd.daemon.lab;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.mnafwd.daemon.stats.Report;

/** The lab of {@code scripts/lab}, under a name of its own, and taken down at the end of the test. */
public record FourNodeLab(Lab lab, String name, String hints) {
    public static final List<String> ROUTERS = List.of("ingress", "transit", "penultimate", "egress");
    public static final String H2_V4 = "198.51.100.1";
    public static final String H2_V6 = "2001:db8:2::1";

    /** Starts the nodes of a folder of config/, each with its config as {@code change} leaves it. */
    public static FourNodeLab up(Lab lab, String folder, UnaryOperator<String> change) {
        Needs.root();
        Needs.tools("ip", "sysctl", "ping");
        for (String router : ROUTERS) {
            Path file = Program.ROOT.resolve("config").resolve(folder).resolve(router + ".yaml");
            lab.write(router + ".yaml", change.apply(Lab.unchecked(() -> Files.readString(file))));
        }
        String name = Lab.uniqueName();
        AutoCloseable down = () -> script(lab, name, "down");
        lab.own(down);
        return new FourNodeLab(lab, name, script(lab, name, "up"));
    }

    public void down() {
        script(lab, name, "down");
    }

    private static String script(Lab lab, String name, String verb) {
        return lab.start(
                        Map.of("LAB_NAME", name, "LAB_CONFIG", lab.directory().toString()),
                        List.of(Program.ROOT.resolve("scripts/lab").toString(), verb))
                .succeeded();
    }

    public Namespace at(String node) {
        return new Namespace(lab, name + "-" + node);
    }

    public RunningNode node(String router) {
        return new RunningNode(lab, router, null);
    }

    /** Waits until a ping crosses, as the first packets may find no neighbour. */
    public void awaitPing() {
        Waiting.eventually(() -> at("h1").sh("ping -c 1 -W 1 " + H2_V4));
    }

    /** How often a node has run the actions of this name at a place, such as {@code in-stack}. */
    public long done(String router, String place, String action) {
        return node(router).stats().actions().stream()
                .filter(row -> row.at().equals(place) && row.name().equals(action))
                .mapToLong(Report.Action::done)
                .sum();
    }
}

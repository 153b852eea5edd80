package org.mnafwd.daemon.clab;

import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.mnafwd.daemon.text.Failure;
import org.mnafwd.daemon.text.Text;

/**
 * Prints the steps that build a topology, in containerlab's order: nodes, then links, then commands. A step is its
 * number of words and then those words, each ended by a NUL, so that no shell ever parses them.
 */
public final class Plan {
    private final StringBuilder steps = new StringBuilder();

    private Plan() {}

    public static void main(String[] args) {
        try {
            if (args.length != 1) {
                throw new Failure(Failure.USAGE, "usage: Plan TOPOLOGY");
            }
            System.out.writeBytes(of(TopologyReader.read(Path.of(args[0]))).getBytes(StandardCharsets.UTF_8));
            System.out.flush();
        } catch (Failure | InvalidPathException e) {
            System.err.println(e.getMessage());
            System.exit(Failure.USAGE);
        }
    }

    static String of(Topology topology) {
        Plan plan = new Plan();
        topology.containers().forEach(plan::addContainer);
        plan.add(List.of("await"));
        for (Topology.Link link : topology.links()) {
            plan.add(List.of(
                    "link",
                    link.first().node(),
                    link.first().device(),
                    link.second().node(),
                    link.second().device(),
                    Integer.toString(link.mtu())));
        }
        for (Topology.Container container : topology.containers()) {
            container.commands().forEach(command -> plan.add("exec", container, command));
        }
        return plan.steps.toString();
    }

    private void addContainer(Topology.Container container) {
        add("node", container, List.of());
        container.sysctls().forEach(setting -> add("sysctl", container, List.of(setting)));
        container.management().ifPresent(address -> add("manage", container, List.of(address)));
        container
                .binds()
                .forEach(bind -> add(
                        "bind",
                        container,
                        List.of(bind.source().toString(), bind.target().toString())));
        container.environment().forEach(setting -> add("env", container, List.of(setting)));
        add(
                "start",
                container,
                Stream.concat(Stream.of(container.image()), container.arguments().stream())
                        .toList());
    }

    private void add(String step, Topology.Container container, List<String> words) {
        add(Stream.concat(Stream.of(step, container.name()), words.stream()).toList());
    }

    private void add(List<String> words) {
        steps.append(words.size()).append('\0');
        for (String word : words) {
            if (word.indexOf('\0') >= 0) {
                throw new Failure(Failure.USAGE, "a value holds a NUL; remove it from " + Text.printable(word));
            }
            steps.append(word).append('\0');
        }
    }
}

package org.mnafwd.daemon.config;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.mnafwd.core.action.NetworkAction;
import org.mnafwd.daemon.config.yaml.Mistake;
import org.mnafwd.daemon.config.yaml.Mistakes;
import org.mnafwd.daemon.config.yaml.Node;
import org.mnafwd.daemon.config.yaml.Values;
import org.mnafwd.daemon.plugin.ActionJars;
import org.mnafwd.daemon.plugin.JarException;

/** Reads {@code mna.jars}, and loads the actions in them. */
final class JarReader {
    /** Words that stand where an action's name does, in configs and counters. */
    private static final List<String> RESERVED = List.of("none", "unknown", "no-op");

    private final String source;
    private final Mistakes mistakes;
    private final Map<String, String> owners = new HashMap<>();

    /** {@code source} is the config's file, beside which jars are looked for. */
    JarReader(String source, Mistakes mistakes) {
        this.source = source;
        this.mistakes = mistakes;
        Stream.concat(RESERVED.stream(), ActionNames.BUILT_IN.all().stream())
                .forEach(name -> owners.put(name, "mnafwd itself"));
    }

    List<NetworkAction> read(Node list) {
        return mistakes.sound(list, this::jar).stream().flatMap(List::stream).toList();
    }

    private List<NetworkAction> jar(Node node) {
        try {
            Path file = Path.of(source).resolveSibling(Values.text(node, "the name of a jar"));
            List<NetworkAction> actions = load(file, node);
            for (NetworkAction action : actions) {
                String owner = owners.putIfAbsent(action.name(), "an action in " + file);
                if (owner != null) {
                    throw new Mistake(
                            node,
                            "jar " + file + ": the name `" + action.name() + "` is taken by " + owner
                                    + "; rename the action, or remove the jar");
                }
            }
            return actions;
        } catch (InvalidPathException e) {
            throw new Mistake(node, "a file cannot be named " + node.shown() + "; remove the odd characters");
        }
    }

    private List<NetworkAction> load(Path file, Node at) {
        try {
            return ActionJars.load(file, source);
        } catch (JarException e) {
            throw new Mistake(at, "jar " + file + ": " + e.getMessage());
        }
    }
}

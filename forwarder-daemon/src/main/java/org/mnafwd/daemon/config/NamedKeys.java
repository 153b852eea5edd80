package org.mnafwd.daemon.config;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.mnafwd.core.action.ActionKeys;
import org.mnafwd.core.push.InStackAction;
import org.mnafwd.core.wire.Place;
import org.mnafwd.daemon.config.route.Action;
import org.mnafwd.daemon.config.yaml.Fields;
import org.mnafwd.daemon.config.yaml.Mistakes;
import org.mnafwd.daemon.config.yaml.Node;
import org.mnafwd.daemon.config.yaml.Values;

/** Gives a named action the keys that it asks for. Only then is it known which keys are wrong. */
final class NamedKeys implements ActionKeys {
    private final Node.Mapping map;
    private final String name;
    private final Mistakes mistakes;
    private final Set<String> asked = new LinkedHashSet<>(List.of("action"));
    private final Map<String, Long> missing = new LinkedHashMap<>();
    private final Map<String, Action.Key> given = new LinkedHashMap<>();

    NamedKeys(Node.Mapping map, String name, Place place, Mistakes mistakes) {
        this.map = map;
        this.name = name;
        this.mistakes = mistakes;
        if (place == Place.IN_STACK) {
            asked.add("unknown");
        }
    }

    @Override
    public long number(String key, long min, long max) {
        if (map.get(key).isEmpty()) {
            missing.put(key, min);
        }
        return number(key, min, max, min);
    }

    @Override
    public long number(String key, long min, long max, long absent) {
        asked.add(key);
        Optional<Long> value =
                map.get(key).flatMap(node -> mistakes.attempt(() -> Values.number(node, "`" + key + "`", min, max)));
        value.ifPresent(number -> given.put(key, new Action.Key(key, number)));
        return value.orElse(absent);
    }

    /** Keeps a mistake for each key that the action did not ask for, or did not get. */
    Fields finish() {
        Fields fields = new Fields(map, "the action `" + name + "`", List.copyOf(asked), mistakes);
        missing.forEach((key, example) -> fields.required(key, example.toString(), Function.identity()));
        return fields;
    }

    Action action(InStackAction encoded) {
        return new Action(encoded, Optional.of(name), List.copyOf(given.values()));
    }
}

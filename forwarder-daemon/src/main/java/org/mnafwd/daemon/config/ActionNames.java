package org.mnafwd.daemon.config;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.mnafwd.core.action.BuiltInActions;
import org.mnafwd.core.action.CodePoints;
import org.mnafwd.core.action.MnaSettings;
import org.mnafwd.core.action.NetworkAction;
import org.mnafwd.core.ioam.Ioam;
import org.mnafwd.core.ioam.IoamSettings;
import org.mnafwd.core.wire.Place;
import org.mnafwd.daemon.config.yaml.Mistake;
import org.mnafwd.daemon.config.yaml.Node;

/**
 * The actions that a config can name, and their code points on this node.
 *
 * @param sound false if the {@code mna} or {@code ioam} section has mistakes, so that a binding may be missing because of those
 */
record ActionNames(MnaSettings mna, boolean sound) {
    /** The actions as a node without settings has them. */
    private static final List<NetworkAction> KNOWN = builtIn(IoamSettings.of(0));

    static List<NetworkAction> builtIn(IoamSettings ioam) {
        return Stream.concat(BuiltInActions.all().stream(), Ioam.actions(ioam).stream())
                .toList();
    }

    /** The names that can be bound to a code point of a place. */
    static List<String> bindable(Place place) {
        List<String> names = new ArrayList<>();
        for (NetworkAction action : KNOWN) {
            if (action.isDefinedFor(place)) {
                names.add(action.name());
            }
        }
        if (place == Place.IN_STACK) {
            names.addAll(List.of(CodePoints.PSMH_START, CodePoints.PSMH_END));
        }
        return names;
    }

    static List<String> all() {
        return Arrays.stream(Place.values())
                .flatMap(place -> bindable(place).stream())
                .distinct()
                .toList();
    }

    /** The key that holds the code points of a place, in {@code mna} and in a port's filter. */
    static String key(Place place) {
        return switch (place) {
            case IN_STACK -> "opcodes";
            case FLAG -> "flags";
            case POST_STACK -> "post-stack-opcodes";
        };
    }

    Mistake unbound(Node at, String name, Place place) {
        return sound
                ? new Mistake(at, "`" + name + "` has no code point here; bind one to it in `mna." + key(place) + "`")
                : Mistake.followOn();
    }
}

package org.mnafwd.daemon.decode;

import org.mnafwd.core.action.CodePoints;
import org.mnafwd.core.wire.Nas;
import org.mnafwd.core.wire.Place;
import org.mnafwd.core.wire.Scope;

/** How people are told which action a code point is. */
public final class ActionNames {
    private ActionNames() {}

    /** {@code count(8)} if the code point is bound, else {@code opcode 60}; for flags, {@code count(flag 3)} or {@code flag 4}. */
    public static String of(Place place, int code, CodePoints codes) {
        if (place == Place.FLAG) {
            return codes.name(place, code)
                    .map(name -> name + "(flag " + code + ")")
                    .orElse("flag " + code);
        }
        if (code == Nas.NO_OP_OPCODE) {
            return "no-op";
        }
        return codes.name(place, code).map(name -> name + "(" + code + ")").orElse("opcode " + code);
    }

    /** A scope as RFC 9994 writes it. */
    public static String of(Scope scope) {
        return switch (scope) {
            case I2E -> "I2E";
            case HBH -> "HbH";
            case SELECT -> "Select";
            case RESERVED -> "reserved-scope";
        };
    }
}

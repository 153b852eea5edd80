package org.mnafwd.core.action;

import org.mnafwd.core.wire.Place;

/**
 * A network action (RFC 9994 section 10). The config binds it to code points by its name.
 *
 * <p>All workers call the same instance at once. An action that keeps state keeps it for each {@link
 * ActionContext#worker()}.
 */
public interface NetworkAction {
    /** What an action tells the pipeline. Each outcome is counted for the code point that ran. */
    enum Outcome {
        /** It succeeded; the packet goes on. */
        DONE,
        /** It could not do its work; the packet goes on. */
        FAILED,
        /** The packet is dropped as {@code action-drop}. */
        DROP,
        /** The action's data makes no sense; the packet is dropped as {@code malformed-action}. */
        MALFORMED,
        /** The packet did not prove what the action asks of it, and is dropped as {@code proof-failed}. */
        UNPROVEN
    }

    /** The name in configs and counters: lower case, with dashes. */
    String name();

    /** Runs for one packet, on the packet path: it must not allocate, block or log. If it throws, the packet is lost. */
    Outcome run(ActionContext context);

    /**
     * Runs for one packet at the node that has just pushed the action, if its {@link ActionData#onPush} gives an argument.
     * The rules are those of {@link #run}.
     */
    default Outcome onPush(ActionContext context, long argument) {
        return Outcome.DONE;
    }

    /** Whether the action is defined for code points of this place. */
    default boolean isDefinedFor(Place place) {
        return true;
    }

    /** The data that an ingress pushes for this action, from the keys beside its name in the config. */
    default ActionData encode(Place place, ActionKeys keys) {
        return ActionData.NONE;
    }
}

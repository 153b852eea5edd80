package org.mnafwd.daemon.config;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.mnafwd.core.push.PushException;
import org.mnafwd.core.wire.Lse;
import org.mnafwd.core.wire.Scope;
import org.mnafwd.daemon.config.route.Action;
import org.mnafwd.daemon.config.route.StackEntry;
import org.mnafwd.daemon.config.yaml.Fields;
import org.mnafwd.daemon.config.yaml.Mistake;
import org.mnafwd.daemon.config.yaml.Mistakes;
import org.mnafwd.daemon.config.yaml.Node;
import org.mnafwd.daemon.config.yaml.Values;

/** Reads {@code push} and {@code swap} lists, and has the encoder check them. */
final class StackReader {
    private static final List<String> NAS_KEYS = List.of("scope", "unknown", "actions", "post-stack");
    private static final List<Scope> SCOPES = List.of(Scope.HBH, Scope.SELECT, Scope.I2E);

    private final ActionNames names;
    private final ActionReader actions;
    private final Mistakes mistakes;
    private final Map<StackEntry, StackEntry> sharedNases = new HashMap<>();

    /** A list that can be encoded, and its length then. */
    record Stack(List<StackEntry> entries, int bytes) {}

    StackReader(ActionNames names, Mistakes mistakes) {
        this.names = names;
        this.actions = new ActionReader(names, mistakes);
        this.mistakes = mistakes;
    }

    Stack push(Node list, boolean controlWord) {
        return checked(
                list, mistakes.all(list, item -> item instanceof Node.Mapping ? nas(item) : label(item)), controlWord);
    }

    Stack swap(Node list) {
        List<StackEntry> entries = mistakes.all(list, item -> {
            if (item instanceof Node.Mapping) {
                throw new Mistake(item, "a swap cannot add a NAS; list only labels and `entropy`");
            }
            return label(item);
        });
        return checked(list, entries, false);
    }

    /** Whether a list is just one label, and not a special-purpose one. */
    static boolean isOneOrdinaryLabel(List<StackEntry> entries) {
        return entries.size() == 1
                && entries.getFirst() instanceof StackEntry.Label label
                && label.value() >= Lse.FIRST_ORDINARY_LABEL;
    }

    private Stack checked(Node list, List<StackEntry> entries, boolean controlWord) {
        if (isOneOrdinaryLabel(entries) && !controlWord) {
            return new Stack(entries, Lse.BYTES);
        }
        try {
            return new Stack(
                    entries,
                    StackEntry.encode(entries, controlWord, names.mna()).bytes());
        } catch (PushException e) {
            throw new Mistake(entries.isEmpty() ? list : list.items().get(e.entry()), String.valueOf(e.getMessage()));
        }
    }

    private static StackEntry label(Node node) {
        if (node instanceof Node.Scalar scalar
                && !node.isBlank()
                && Character.isLetter(scalar.text().charAt(0))) {
            if (!Values.is(node, "entropy")) {
                throw new Mistake(node, "a label cannot be " + node.shown() + "; write a number, or `entropy`");
            }
            return new StackEntry.Entropy();
        }
        return new StackEntry.Label(Values.integer(node, "a label", 0, Lse.MAX_LABEL));
    }

    private StackEntry nas(Node node) {
        Fields fields = new Fields(node, "a NAS", NAS_KEYS, mistakes);
        Optional<Scope> scope = fields.required("scope", "hbh", value -> Values.constant(value, "`scope`", SCOPES));
        boolean dropUnknown = ActionReader.dropsUnknown(fields, false);
        List<Action> inStack = fields.list("actions", item -> actions.inStack(item, dropUnknown));
        List<Action> postStack = fields.list("post-stack", actions::postStack);
        fields.requireSound();
        return sharedNases.computeIfAbsent(
                new StackEntry.SubStack(scope.orElseThrow(), dropUnknown, inStack, postStack), Function.identity());
    }
}

package org.mnafwd.daemon.config.route;

import java.util.ArrayList;
import java.util.List;
import org.mnafwd.core.action.MnaSettings;
import org.mnafwd.core.fib.Encapsulation;
import org.mnafwd.core.push.PushEntry;
import org.mnafwd.core.push.StackEncoder;
import org.mnafwd.core.wire.Scope;

/** An item of a {@code push} or {@code swap} list. */
public sealed interface StackEntry {
    record Label(int value) implements StackEntry {}

    record Entropy() implements StackEntry {}

    record SubStack(Scope scope, boolean dropUnknown, List<Action> actions, List<Action> postStack)
            implements StackEntry {
        public SubStack {
            actions = List.copyOf(actions);
            postStack = List.copyOf(postStack);
        }
    }

    /** Encodes a list, top first. It throws {@link PushException} only for a list that the config reader refuses. */
    static Encapsulation encode(List<StackEntry> stack, boolean controlWord, MnaSettings mna) {
        List<PushEntry> entries = new ArrayList<>(stack.size());
        for (StackEntry entry : stack) {
            entries.add(
                    switch (entry) {
                        case Label label -> new PushEntry.Label(label.value());
                        case Entropy _ -> new PushEntry.Entropy();
                        case SubStack nas ->
                            new PushEntry.SubStack(
                                    nas.scope(),
                                    nas.dropUnknown(),
                                    nas.actions().stream().map(Action::inStack).toList(),
                                    nas.postStack().stream()
                                            .map(Action::postStack)
                                            .toList());
                    });
        }
        return StackEncoder.encode(entries, controlWord, mna);
    }
}

package org.mnafwd.core.action;

/** Does nothing, so that only the counters of its code point move. */
final class Count implements NetworkAction {
    @Override
    public String name() {
        return "count";
    }

    @Override
    public Outcome run(ActionContext context) {
        return Outcome.DONE;
    }
}

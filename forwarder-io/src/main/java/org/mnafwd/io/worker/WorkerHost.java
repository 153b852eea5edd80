package org.mnafwd.io.worker;

import java.util.Arrays;
import java.util.Optional;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;
import org.mnafwd.core.action.NetworkAction;
import org.mnafwd.core.pipeline.Host;

/** What a worker offers its pipeline. */
final class WorkerHost implements Host {
    private final int index;
    private volatile @Nullable NetworkAction failedAction;
    private volatile @Nullable Throwable error;

    WorkerHost(int index) {
        this.index = index;
    }

    @Override
    public int worker() {
        return index;
    }

    @Override
    public boolean checksDestination() {
        return true;
    }

    /** A node has no collector for actions' records, so each is counted as lost. */
    @Override
    public boolean export(NetworkAction action, DirectBuffer record, int offset, int length) {
        return false;
    }

    @Override
    public void actionThrew(NetworkAction action, Throwable thrown) {
        if (error == null) {
            failedAction = action;
            error = thrown;
        }
    }

    Optional<String> takeError() {
        Throwable thrown = error;
        NetworkAction action = failedAction;
        if (thrown == null || action == null) {
            return Optional.empty();
        }
        error = null;
        String where = Arrays.stream(thrown.getStackTrace())
                .findFirst()
                .map(frame -> " at " + frame)
                .orElse("");
        return Optional.of("action " + action.name() + " threw " + thrown + where);
    }
}

package org.mnafwd.daemon.control;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One packet that a running node traced: an event of the {@code watch} request.
 *
 * @param epochNs when the story left the packet path
 * @param received what the port carried, in hex
 * @param outPort null if the packet was dropped, as {@code sent} then is
 * @param story the lines that {@code trace} prints
 * @param trace the line that {@code trace --json} prints
 */
public record Watched(
        long epochNs,
        Side inPort,
        String received,
        @Nullable Side outPort,
        @Nullable String sent,
        List<String> story,
        String trace) {
    public record Side(String name, String type) {}
}

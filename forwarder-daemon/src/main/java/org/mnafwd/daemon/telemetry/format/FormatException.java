package org.mnafwd.daemon.telemetry.format;

/** A line or a message that is no record. Its text says why, and holds nothing from the input but numbers. */
public final class FormatException extends Exception {
    private static final long serialVersionUID = 1;

    FormatException(String reason) {
        super(reason, null, false, false);
    }
}

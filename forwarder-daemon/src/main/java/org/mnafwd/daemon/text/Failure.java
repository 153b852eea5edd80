package org.mnafwd.daemon.text;

/** Ends a command with a message for the user, never a stack trace. The message says what to do about it. */
public class Failure extends RuntimeException {
    /** The exit status of a command that failed. */
    public static final int FAILED = 1;
    /** The exit status for wrong usage or a wrong config. */
    public static final int USAGE = 2;

    private static final long serialVersionUID = 1;

    private final int status;

    public Failure(int status, String message) {
        super(message);
        this.status = status;
    }

    public int status() {
        return status;
    }
}

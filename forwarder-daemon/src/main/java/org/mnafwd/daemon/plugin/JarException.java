package org.mnafwd.daemon.plugin;

/** Says what is wrong with a jar, and how to fix it. */
public final class JarException extends RuntimeException {
    private static final long serialVersionUID = 1;

    JarException(String message) {
        super(message);
    }
}

package org.mnafwd.daemon.config;

import org.mnafwd.daemon.text.Failure;

/** A refused config. The message has a line for each error: {@code file:line: what is wrong; how to fix it}. */
public final class ConfigException extends Failure {
    private static final long serialVersionUID = 1;

    ConfigException(String errors) {
        super(USAGE, errors);
    }
}

package org.mnafwd.daemon.config.route;

/** An item of {@code pseudowires}; {@code port} names its tap port. */
public record PseudowireConfig(String port, Push push) {}

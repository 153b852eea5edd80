package org.mnafwd.daemon.config;

import java.util.OptionalLong;

/** An IOAM namespace that the node takes part in, and the data that it records there (RFC 9197 section 4.4.2.6). */
public record IoamNamespace(int id, OptionalLong data) {}

package org.mnafwd.core.pipeline;

/** How the TTL passes between the levels of a packet (RFC 3443). */
public enum TtlMode {
    UNIFORM,
    PIPE
}

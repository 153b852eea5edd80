package org.mnafwd.core.pipeline;

import org.mnafwd.core.internal.Internal;

/** How the TTL passes between the levels of a packet (RFC 3443). */
@Internal
public enum TtlMode {
    UNIFORM,
    PIPE
}

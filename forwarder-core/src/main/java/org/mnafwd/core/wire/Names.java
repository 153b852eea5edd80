package org.mnafwd.core.wire;

import java.util.Locale;
import org.mnafwd.core.internal.Internal;

/** How configs, counters and JSON spell the constants of an enum. */
@Internal
public final class Names {
    private Names() {}

    /** {@code MALFORMED_NAS} becomes {@code malformed-nas}. */
    public static String of(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}

/** The forwarding rules: one class for each step, called in order by {@code Pipeline}. */
@NullMarked
package org.mnafwd.core.pipeline;

import org.jspecify.annotations.NullMarked;

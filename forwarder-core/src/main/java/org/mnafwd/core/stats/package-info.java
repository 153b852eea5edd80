/** Counters, each declared once with its name and meaning. */
@NullMarked
package org.mnafwd.core.stats;

import org.jspecify.annotations.NullMarked;

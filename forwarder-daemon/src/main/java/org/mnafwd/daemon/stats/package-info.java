/** A node's counters, as JSON, as text and as metrics. */
@NullMarked
package org.mnafwd.daemon.stats;

import org.jspecify.annotations.NullMarked;

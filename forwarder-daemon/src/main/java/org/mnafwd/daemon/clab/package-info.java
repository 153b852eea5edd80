/** Reads containerlab topologies for {@code scripts/lab}. */
@NullMarked
package org.mnafwd.daemon.clab;

import org.jspecify.annotations.NullMarked;

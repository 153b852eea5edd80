/** Compares the alternate-marking counts of the nodes of a path. */
@NullMarked
package org.mnafwd.daemon.marking;

import org.jspecify.annotations.NullMarked;

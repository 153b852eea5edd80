/** A traffic generator and sink, for measuring any MPLS router. */
@NullMarked
package org.mnafwd.io.traffic;

import org.jspecify.annotations.NullMarked;

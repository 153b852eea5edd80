/** Ports, next hops and routes. All are immutable but for {@code Link} and {@code Neighbour}, which follow the kernel. */
@NullMarked
package org.mnafwd.core.fib;

import org.jspecify.annotations.NullMarked;

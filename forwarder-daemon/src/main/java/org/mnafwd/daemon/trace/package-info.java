/** Tells what a node did with a packet, and why. */
@NullMarked
package org.mnafwd.daemon.trace;

import org.jspecify.annotations.NullMarked;

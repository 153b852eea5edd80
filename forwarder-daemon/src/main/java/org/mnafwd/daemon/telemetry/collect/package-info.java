/** Gathers IOAM records from files, captures and the network, and shows what they say, for {@code mnafwd ioam}. */
@NullMarked
package org.mnafwd.daemon.telemetry.collect;

import org.jspecify.annotations.NullMarked;

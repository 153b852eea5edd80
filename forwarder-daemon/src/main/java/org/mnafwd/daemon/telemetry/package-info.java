/** What IOAM records say about paths and flows: packets, loss and delay, in bounded memory. */
@NullMarked
package org.mnafwd.daemon.telemetry;

import org.jspecify.annotations.NullMarked;

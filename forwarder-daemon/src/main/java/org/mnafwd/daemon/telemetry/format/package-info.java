/** IOAM records as lines of JSON and as IPFIX messages, each written and read. */
@NullMarked
package org.mnafwd.daemon.telemetry.format;

import org.jspecify.annotations.NullMarked;

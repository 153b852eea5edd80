/** What a running node does with its IOAM records: statistics, and export to a file and a collector. */
@NullMarked
package org.mnafwd.daemon.telemetry.export;

import org.jspecify.annotations.NullMarked;

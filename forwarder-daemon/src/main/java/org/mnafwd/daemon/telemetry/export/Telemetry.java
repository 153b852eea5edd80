package org.mnafwd.daemon.telemetry.export;

import java.util.List;
import org.mnafwd.daemon.telemetry.Findings;

/**
 * A node's IOAM records since it started. This is the {@code ioam} key of {@code stats}.
 *
 * @param records those that came through the ring; {@code exports-lost} counts the ones that did not
 */
public record Telemetry(long records, List<ExportCounts> exports, Findings findings) {}

package org.mnafwd.daemon.telemetry.export;

/**
 * What became of the records for one kind of destination, since the node started. Each ends in one of the three counts.
 *
 * @param format {@code json} or {@code ipfix}
 * @param overflowed lost because the destination was too slow
 * @param failed lost because it could not be opened or written
 * @param error why the last write failed; empty if it did not
 */
public record ExportCounts(String format, String destination, long sent, long overflowed, long failed, String error) {}

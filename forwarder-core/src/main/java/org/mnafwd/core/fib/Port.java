package org.mnafwd.core.fib;

import org.mnafwd.core.wire.Ethernet;

/**
 * A port as the pipeline sees it.
 *
 * @param index where its counters are, under {@code Counters.MAX_PORTS}; it stays the same from table to table
 * @param id the number that telemetry records for it, or {@link #NO_ID}
 * @param vlan the tag of an ethernet port's frames, or {@code Ethernet.UNTAGGED}
 */
public record Port(int index, String name, PortType type, long id, int vlan, MnaFilter filter, Link link) {
    public static final long NO_ID = -1;

    /** An untagged, unfiltered port that is up. */
    public static Port of(int index, String name, PortType type, long mac, int mtu) {
        return new Port(index, name, type, NO_ID, Ethernet.UNTAGGED, MnaFilter.ALLOW_ALL, new Link(mac, mtu, true));
    }
}

/** Packet captures: reads pcap, pcapng and hex text, finds the MPLS in a frame, and writes pcapng. */
@NullMarked
package org.mnafwd.io.capture;

import org.jspecify.annotations.NullMarked;

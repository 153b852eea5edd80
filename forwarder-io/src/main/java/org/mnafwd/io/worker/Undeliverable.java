package org.mnafwd.io.worker;

import java.util.List;
import org.mnafwd.core.fib.NextHop;

/**
 * A packet that expired or was too big, on its way to the slow path.
 *
 * @param receivedStack the LSEs that it came with
 * @param packet the packet as it would have left, without an Ethernet header
 * @param payloadOffset where its IP packet starts
 * @param fragment whether it is to be fragmented instead of answered
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record Undeliverable(
        boolean expired,
        boolean fragment,
        int inPortIndex,
        List<Integer> receivedStack,
        byte[] packet,
        int payloadOffset,
        NextHop nextHop,
        int flowHash) {}

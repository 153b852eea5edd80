package org.mnafwd.io.node;

import java.util.List;
import org.mnafwd.io.linux.Resources;
import org.mnafwd.io.port.Receiver;
import org.mnafwd.io.port.Sender;

/**
 * The open receivers and senders of one port.
 *
 * @param receivers one for each queue
 * @param senders one for each worker
 * @param queuesAreBound whether queue N must be read by worker N, counting round
 */
record Endpoints(
        List<? extends Receiver> receivers, List<Sender> senders, boolean queuesAreBound, Resources resources) {
    long kernelDrops() {
        return receivers.stream().mapToLong(Receiver::kernelDrops).sum();
    }
}

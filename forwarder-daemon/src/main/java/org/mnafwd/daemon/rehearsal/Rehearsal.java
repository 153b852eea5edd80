package org.mnafwd.daemon.rehearsal;

import java.net.DatagramSocket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.mnafwd.daemon.run.ConfiguredNode;
import org.mnafwd.daemon.run.Loopback;
import org.mnafwd.daemon.text.Failure;
import org.mnafwd.daemon.text.Logging;
import org.mnafwd.io.port.tun.HostPipe;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Has Java compile the packet path before a node says that it is ready. At a lab's packet rates that would otherwise take
 * minutes, and IOAM would measure the interpreter.
 *
 * <p>The packets go through a stand-in node, which shares only its code with the real one.
 */
public final class Rehearsal {
    private static final Logger LOG = LoggerFactory.getLogger(Rehearsal.class);
    /**
     * Enough for the quick compiler, which starts by 256 calls. The optimising one must wait for real traffic, as it
     * leaves out the branches that it has not seen taken.
     */
    private static final int ROUNDS = 260;
    /** Java forgets a method that waits to be compiled, unless it is called every 50 ms. */
    private static final Duration PAUSE = Duration.ofMillis(15);

    private static final int MAX_PAUSES = 100;
    private static final int LAST_ROUNDS = 4;
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private final HostPipe host;
    private final List<byte[]> packets = StandInPackets.all();
    private final long deadlineNs = System.nanoTime() + PATIENCE.toNanos();

    private Rehearsal(HostPipe host) {
        this.host = host;
    }

    /** Ends with the heap collected. A node that cannot rehearse is only slower at first, so this never fails. */
    public static void run(ConfiguredNode real) {
        try {
            Logging.silence(() -> Loopback.withOwn(isAlone -> perform(real, isAlone)));
        } catch (RuntimeException e) {
            LOG.info("the first packets will be slow, as the node could not warm up: {}", e.getMessage());
            System.gc();
        }
    }

    private static void perform(ConfiguredNode real, boolean isAlone) {
        try (DatagramSocket collector = Loopback.socket();
                HostPipe host = HostPipe.merging();
                ConfiguredNode _ = new ConfiguredNode(
                        StandIn.config(real, isAlone, collector.getLocalPort()), Map.of(StandIn.HOST, host), _ -> {})) {
            new Rehearsal(host).play();
        }
    }

    private void play() {
        for (int round = 0; round < ROUNDS && hasTime(); round++) {
            playRound();
        }
        awaitCompiler();
        // This empties the young generation, which the little garbage of the control threads then takes long to fill.
        // It also makes the next call of each compiled method a slow one, so it must not come last.
        System.gc();
        for (int round = 0; round < LAST_ROUNDS; round++) {
            playRound();
        }
    }

    private void awaitCompiler() {
        CompilerThreads compilers = CompilerThreads.find();
        for (int pauses = 0; pauses < MAX_PAUSES && hasTime() && compilers.areBusy(); pauses++) {
            playRound();
            LockSupport.parkNanos(PAUSE.toNanos());
        }
    }

    private boolean hasTime() {
        return System.nanoTime() - deadlineNs < 0;
    }

    /** One packet at a time, so that the worker sleeps and wakes as it does under a trickle. */
    private void playRound() {
        for (byte[] packet : packets) {
            host.send(packet);
            if (host.receive(PATIENCE).isEmpty()) {
                throw new Failure(Failure.FAILED, "a packet was lost");
            }
        }
    }
}

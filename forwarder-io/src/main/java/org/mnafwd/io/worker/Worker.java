package org.mnafwd.io.worker;

import io.netty.channel.SingleThreadIoEventLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;
import org.mnafwd.core.fib.NextHop;
import org.mnafwd.core.stats.Counters;
import org.mnafwd.core.wire.Packet;
import org.mnafwd.io.icmp.IcmpCounters;
import org.mnafwd.io.linux.Affinity;
import org.mnafwd.io.spec.WorkerSpec;
import org.mnafwd.io.spec.WorkerSpec.Transport;

/** One forwarding thread. Its public methods are for the node's control thread and slow path. */
public final class Worker implements AutoCloseable {
    /** How many packets of the node's own making may wait for this worker. */
    private static final int MAX_ORIGINATED = 1024;

    private static final int PATIENCE_SECONDS = 3;

    private final SingleThreadIoEventLoop loop;
    private final Counters counters = new Counters();
    private final IcmpCounters icmpCounters = new IcmpCounters();
    private final LatencySampler latency = new LatencySampler();
    private final WorkerHost host;
    private final Forwarder forwarder;
    private final Dispatcher dispatcher;
    private final Inbox inbox;
    private final Poller poller;
    private final Consumer<Throwable> onFailure;
    private final Runnable slice = this::runSlice;
    private final Semaphore originatedRoom = new Semaphore(MAX_ORIGINATED);
    private final Packet originated = new Packet();
    private boolean sliceScheduled;
    private boolean stopped;

    private Worker(
            int index,
            WorkerSpec spec,
            Transport transport,
            Mailbox slowPath,
            RecordRing records,
            Consumer<Throwable> onFailure) {
        this.onFailure = onFailure;
        host = new WorkerHost(index, records);
        forwarder = new Forwarder(counters, host, latency, pipeline -> new Reporter(slowPath, pipeline, icmpCounters));
        dispatcher = new Dispatcher(index, forwarder, counters);
        inbox = new Inbox(forwarder);
        poller = new Poller(spec.idle() == WorkerSpec.Idle.POLL);
        loop = EventLoops.create("worker" + index, transport);
    }

    /**
     * Starts a node's workers, with no ports yet.
     *
     * @param onFailure hears why a worker died
     */
    public static List<Worker> start(
            WorkerSpec spec, Transport transport, Mailbox slowPath, RecordRing records, Consumer<Throwable> onFailure) {
        List<Worker> workers = IntStream.range(0, spec.count())
                .mapToObj(index -> new Worker(index, spec, transport, slowPath, records, onFailure))
                .toList();
        List<Inbox> inboxes = workers.stream().map(worker -> worker.inbox).toList();
        try {
            for (int i = 0; i < workers.size(); i++) {
                List<Integer> cpus = spec.cpus().isEmpty()
                        ? List.of()
                        : List.of(spec.cpus().get(i % spec.cpus().size()));
                workers.get(i).begin(transport, cpus, inboxes);
            }
        } catch (RuntimeException e) {
            workers.forEach(Worker::close);
            throw e;
        }
        return workers;
    }

    private void begin(Transport transport, List<Integer> cpus, List<Inbox> inboxes) {
        run(() -> {
            Affinity.pin(cpus);
            dispatcher.meet(inboxes);
        });
        EventLoops.watch(loop, transport, poller.fd(), this::onReadable);
    }

    private void onReadable() {
        if (!sliceScheduled) {
            runSlice();
        }
    }

    private void runSlice() {
        try {
            sliceScheduled = !stopped && poller.run();
        } catch (Throwable error) {
            // Netty would log this and go on, with the worker's state unknown.
            stop();
            onFailure.accept(error);
        }
        if (sliceScheduled) {
            loop.execute(slice);
        }
    }

    /** When this returns, the worker no longer uses anything that only its previous wiring had. */
    public void rewire(Wiring wiring) {
        run(() -> {
            if (stopped) {
                return;
            }
            forwarder.use(wiring.table(), wiring.senders());
            forwarder.reporter().configure(wiring.table().mna(), wiring.icmpPerSecond());
            List<Source> sources = new ArrayList<>(List.of(inbox));
            wiring.receivers().forEach((receiver, port) -> sources.add(dispatcher.sourceOf(receiver, port)));
            poller.replace(sources);
            if (!sliceScheduled) {
                sliceScheduled = true;
                loop.execute(slice);
            }
        });
    }

    /** Runs a task on the worker's thread between two bursts, and waits for it. */
    public void run(Runnable task) {
        loop.submit(task).syncUninterruptibly();
    }

    public boolean isResponsive() {
        var answer = loop.submit(() -> !stopped);
        return answer.awaitUninterruptibly(PATIENCE_SECONDS, TimeUnit.SECONDS) && answer.getNow();
    }

    /** Starts tracing, or with null ends it. */
    public void trace(@Nullable TraceRequest request) {
        Reporter.Tracing tracing = request == null ? null : new Reporter.Tracing(request);
        run(() -> forwarder.reporter().trace(tracing));
    }

    /** Queues a packet of the node's own making; false if too many wait already. */
    public boolean originate(byte[] bytes, NextHop hop, int etherType, int flowHash) {
        if (!originatedRoom.tryAcquire()) {
            return false;
        }
        loop.execute(() -> {
            originatedRoom.release();
            forwarder.originate(originated.load(bytes), hop, etherType, flowHash);
        });
        return true;
    }

    public Counters counters() {
        return counters;
    }

    public IcmpCounters icmpCounters() {
        return icmpCounters;
    }

    /** The sampled receive-to-send times so far, in nanoseconds. */
    public Histogram latency() {
        return latency.total();
    }

    /** The first exception that an action has thrown since the last call. */
    public Optional<String> takeActionError() {
        return host.takeError();
    }

    private void stop() {
        stopped = true;
        sliceScheduled = false;
        poller.replace(List.of());
    }

    /** Stops forwarding. All of a node's workers must do so before any closes, as they write to each other's rings. */
    public void halt() {
        run(this::stop);
    }

    @Override
    public void close() {
        halt();
        loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).syncUninterruptibly();
        poller.close();
        inbox.close();
    }
}

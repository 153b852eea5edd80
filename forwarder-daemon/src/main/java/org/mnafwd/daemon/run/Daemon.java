package org.mnafwd.daemon.run;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.mnafwd.daemon.config.NodeConfig;
import org.mnafwd.daemon.control.ControlServer;
import org.mnafwd.daemon.control.HttpServer;
import org.mnafwd.daemon.control.RunDirectory;
import org.mnafwd.daemon.stats.Metrics;
import org.mnafwd.daemon.stats.Report;
import org.mnafwd.daemon.text.Failure;
import org.mnafwd.daemon.text.Text;
import org.mnafwd.io.linux.Resources;
import org.mnafwd.io.node.Node;
import org.mnafwd.io.port.PortStatus;
import org.mnafwd.io.spec.WorkerSpec;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a node from a config file until it is told to stop, or one of its threads dies. */
public final class Daemon {
    private static final Logger LOG = LoggerFactory.getLogger(Daemon.class);

    private final Path file;
    private final Function<Path, NodeConfig> reader;
    private final Consumer<ConfiguredNode> warmUp;
    private final BlockingQueue<Order> orders = new LinkedBlockingQueue<>();
    private final ServiceManager manager = ServiceManager.fromEnvironment();
    private volatile boolean healthy = true;

    private enum Order {
        RELOAD,
        STOP
    }

    /** {@code warmUp} runs once the node forwards, and before it says so. */
    public Daemon(Path file, Function<Path, NodeConfig> reader, Consumer<ConfiguredNode> warmUp) {
        this.warmUp = warmUp;
        this.file = file;
        this.reader = reader;
    }

    /** Any thread may call this, as it may {@link #stop}, even before {@link #run}. */
    public void reloadSoon() {
        orders.add(Order.RELOAD);
    }

    public void stop() {
        orders.add(Order.STOP);
    }

    /** Returns after a {@link #stop}, and throws a {@link Failure} for any other end. */
    public void run() throws InterruptedException {
        try (Resources resources = new Resources()) {
            ConfiguredNode router = start(resources);
            Node node = router.node();
            Alarms alarms = new Alarms(
                    router.config().name(),
                    node.counters(),
                    () -> node.ports().stream()
                            .mapToLong(PortStatus::kernelDrops)
                            .sum(),
                    node::takeActionErrors);
            for (Order order = null; order != Order.STOP; order = orders.poll(1, TimeUnit.SECONDS)) {
                if (order == Order.RELOAD) {
                    reloadQuietly(router);
                } else {
                    alarms.check().forEach(warning -> LOG.warn("{}", warning));
                }
            }
            LOG.info("stopping");
            manager.stopping();
        }
        if (!healthy) {
            throw new Failure(Failure.FAILED, "the node has stopped, because one of its threads died");
        }
    }

    private ConfiguredNode start(Resources resources) {
        NodeConfig config = reader.apply(file);
        RunDirectory.Claim claim = RunDirectory.claim(config.name());
        resources.onClose(claim::close);
        ConfiguredNode router = new ConfiguredNode(config, Map.of(), this::fail);
        resources.onClose(router::close);
        warmUp.accept(router);
        resources.onClose(new ControlServer(claim.socket(), new Commands(router, () -> reload(router)))::close);
        config.management().ifPresent(address -> resources.onClose(serveHttp(address, router)::close));
        WorkerSpec workers = config.workers();
        LOG.info(
                "node {} is forwarding: {}, {} on {}, control socket {}",
                config.name(),
                Text.count(router.routeCount(), "route"),
                Text.count(workers.count(), "worker"),
                router.node().transport().name().toLowerCase(Locale.ROOT),
                claim.socket());
        manager.ready(status(config));
        return router;
    }

    private HttpServer serveHttp(InetSocketAddress address, ConfiguredNode router) {
        // A series for each route of a large table would swamp Prometheus.
        Supplier<byte[]> metrics = () -> Metrics.text(router.report(router.routeCount() <= Report.ALL_ROUTES_UP_TO));
        return new HttpServer(address, metrics, () -> healthy && router.node().isResponsive());
    }

    private void fail(Throwable error) {
        healthy = false;
        stop();
        LOG.error("thread {} died", Thread.currentThread().getName(), error);
    }

    /** One at a time, so that the service manager's last news is of the last reload. */
    private synchronized void reload(ConfiguredNode router) {
        manager.reloading();
        String outcome = "; the last reload was refused";
        try {
            router.reload(reader.apply(file));
            LOG.info(
                    "reloaded {}: {}, {}",
                    file,
                    Text.count(router.config().ports().size(), "port"),
                    Text.count(router.routeCount(), "route"));
            outcome = "";
        } catch (Failure refusal) {
            LOG.error("{} is refused, and the running config stays", file);
            String.valueOf(refusal.getMessage()).lines().forEach(line -> LOG.error("{}", line));
            throw refusal;
        } finally {
            manager.ready(status(router.config()) + outcome);
        }
    }

    private static String status(NodeConfig config) {
        return "node " + config.name() + " is forwarding";
    }

    private void reloadQuietly(ConfiguredNode router) {
        try {
            reload(router);
        } catch (Failure logged) {
            // A signal has nobody to answer.
        }
    }
}

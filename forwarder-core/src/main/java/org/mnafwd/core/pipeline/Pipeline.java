package org.mnafwd.core.pipeline;

import org.jspecify.annotations.Nullable;
import org.mnafwd.core.fib.Encapsulation;
import org.mnafwd.core.fib.LabelRoute;
import org.mnafwd.core.fib.LabelTable;
import org.mnafwd.core.fib.NextHop;
import org.mnafwd.core.fib.Port;
import org.mnafwd.core.fib.PortType;
import org.mnafwd.core.fib.TunnelPolicy;
import org.mnafwd.core.stats.Counters;
import org.mnafwd.core.stats.NodeCounter;
import org.mnafwd.core.stats.RouteCounters;
import org.mnafwd.core.trace.Event;
import org.mnafwd.core.trace.Fault;
import org.mnafwd.core.trace.TraceLog;
import org.mnafwd.core.wire.Ethernet;
import org.mnafwd.core.wire.Lse;
import org.mnafwd.core.wire.Packet;

/**
 * Forwards packets by a {@link ForwardingTable}, editing each in place. A pipeline belongs to one thread. It allocates
 * nothing, takes no lock, and throws for no input.
 */
public final class Pipeline {
    private final Transit transit;
    private final Stack stack;
    private final PostStack postStack;
    private final BorderFilter borderFilter;
    private final RouteFinder routeFinder;
    private final ActionRunner actions;
    private final Rewriter rewriter;
    private final PayloadDelivery delivery;
    private final PushedActions pushedActions;
    private final TunnelEntry tunnelEntry;
    private final RerouteMarker rerouteMarker;
    private final Ingress ingress;
    private boolean undeliverable;

    public Pipeline(ForwardingTable table, Counters counters, Host host) {
        transit = new Transit(counters, host);
        stack = transit.stack;
        postStack = new PostStack(transit);
        borderFilter = new BorderFilter(transit, postStack);
        routeFinder = new RouteFinder(transit);
        rewriter = new Rewriter(transit, postStack);
        actions = new ActionRunner(transit, postStack, new RunningAction(transit, postStack, rewriter, null));
        delivery = new PayloadDelivery(transit);
        Outgoing outgoing = new Outgoing(transit);
        pushedActions = new PushedActions(outgoing);
        tunnelEntry = new TunnelEntry(outgoing);
        rerouteMarker = new RerouteMarker(outgoing);
        ingress = new Ingress(transit, pushedActions);
        table.routeSlots().forEach(counters.routes()::reserve);
        use(table);
    }

    /** Switches to another table, whose {@link ForwardingTable#routeSlots} must be reserved in the counters. */
    public void use(ForwardingTable table) {
        transit.table = table;
        transit.mna = table.mna();
    }

    /** Has the steps of each packet written to {@code log}; null stops that. */
    public void logTo(@Nullable TraceLog log) {
        transit.log = log;
    }

    /**
     * Turns what {@code inPort} carried into what the port of {@link #nextHop} must carry.
     *
     * @return null, or why the packet is dropped; the drop has been counted
     */
    public @Nullable Fault forward(Packet packet, Port inPort, long receivedNs) {
        transit.begin(packet, inPort, receivedNs);
        stack.depth = 0;
        undeliverable = false;
        Fault fault = inPort.type().carriesMpls() ? switchLabels(packet, inPort) : ingress.push();
        if (fault == null) {
            fault = leave(packet);
        }
        if (fault != null) {
            transit.counters.add(fault.reason(), 1);
        }
        return fault;
    }

    private @Nullable Fault switchLabels(Packet packet, Port inPort) {
        Fault fault = LinkLayer.receive(packet, inPort, transit.host.checksDestination());
        if (fault == null) {
            fault = readStack(packet, inPort);
        }
        if (fault == null) {
            fault = routeFinder.find();
        }
        if (fault != null) {
            return fault;
        }
        if (rewriter.isExpired()) {
            return expire();
        }
        fault = stack.nasCount == 0 ? null : actions.run();
        if (fault == null && transit.rearranges) {
            fault = rewriter.rearranger.settle();
        }
        if (fault != null) {
            return fault;
        }
        rewriter.accountForNases();
        LabelRoute route = transit.route;
        if (route != null && route.list() != null) {
            return swapForList(route.list(), route);
        }
        if (rewriter.rewrite(transit.ttl - 1)) {
            return null;
        }
        fault = delivery.deliver();
        if (fault == Fault.TTL_EXPIRED) {
            delivery.labelForUdp(Lse.MAX_TTL);
            undeliverable = true;
        }
        return fault;
    }

    private @Nullable Fault swapForList(Encapsulation list, LabelRoute route) {
        Fault fault = rewriter.checkRoom();
        if (fault != null) {
            return fault;
        }
        rewriter.rewrite(transit.ttl - 1);
        fault = list.hasHooks() ? pushedActions.run(list, route.in()) : null;
        TunnelPolicy policy = route.policy();
        boolean affectsNas = list.hasNas() || !policy.reaches().isEmpty();
        return fault == null && stack.nasCount > 0 && affectsNas
                ? tunnelEntry.enter(transit.select(list, route.in()), policy)
                : fault;
    }

    private @Nullable Fault readStack(Packet packet, Port inPort) {
        transit.receivedBytes = packet.length();
        postStack.reset();
        Fault fault = stack.read(packet, transit.mna);
        if (stack.sawIndicator && transit.mna.enabled()) {
            transit.counters.increment(NodeCounter.MNA_PACKETS);
        }
        if (fault != null) {
            return transit.fault(fault, stack.faultAt);
        }
        return stack.sawIndicator ? borderFilter.check(inPort.filter()) : null;
    }

    /**
     * Runs no action, but gives the packet the stack that it would have left with, at full TTL, so that an ICMP error
     * can take the payload's place (RFC 3032 section 2.3.2).
     */
    private Fault expire() {
        TraceLog log = transit.log;
        transit.log = null;
        if (transit.outType() != PortType.TAP && postStack.read() == null && rewriter.checkRoom() == null) {
            undeliverable = rewriter.rewrite(Lse.MAX_TTL);
            if (!undeliverable && delivery.isolateIp()) {
                delivery.labelForUdp(Lse.MAX_TTL);
                undeliverable = true;
            }
        }
        transit.log = log;
        return transit.fault(Fault.TTL_EXPIRED, Transit.NOWHERE);
    }

    private @Nullable Fault leave(Packet packet) {
        if (transit.onBackup) {
            transit.counters.increment(NodeCounter.BACKUP_PACKETS);
            rerouteMarker.mark();
        }
        Fault fault = LinkLayer.send(packet, transit.nextHop, transit.etherType);
        if (fault == Fault.TOO_BIG) {
            Port port = transit.nextHop.port();
            transit.note(
                    Event.OVER_MTU,
                    Transit.NOWHERE,
                    LinkLayer.countedBytes(packet, port),
                    port.link().mtu());
            undeliverable = port.type() != PortType.TAP && transit.inPort.type() != PortType.TAP;
        }
        return fault;
    }

    /**
     * Loads the routes and counters of these labels into the cache. In a large table each lookup misses it; made in one
     * tight loop, a burst's misses overlap.
     *
     * @return a number of no meaning, which the caller must keep so that the loads are not optimised away
     */
    public long prefetch(int[] labels, int count) {
        LabelTable table = transit.table.labels();
        RouteCounters counters = transit.counters.routes();
        long sum = 0;
        for (int i = 0; i < count; i++) {
            LabelRoute route = table.find(labels[i]);
            if (route != null) {
                sum += route.out() + (route.via() == null ? 0 : 1) + counters.packets(labels[i]);
            }
        }
        return sum;
    }

    /** Where the last packet leaves. */
    public NextHop nextHop() {
        return transit.nextHop;
    }

    /** The hash of the last packet's flow, if it leaves by a udp port. */
    public int flowHash() {
        return transit.flowHash();
    }

    /** The position in the received stack of the LSE that the last fault is about, or -1. */
    public int faultAt() {
        return transit.faultAt;
    }

    /**
     * Whether the last packet expired or was too big, and may deserve an ICMP error or fragmenting. It is then in the
     * form in which it would have left by {@link #nextHop}, without an Ethernet header.
     */
    public boolean isUndeliverable() {
        return undeliverable;
    }

    /** Whether the last packet, as rewritten, starts with a label stack. */
    public boolean isLabelled() {
        return transit.etherType == Ethernet.MPLS;
    }

    /** The number of LSEs that the last packet came with. */
    public int receivedDepth() {
        return stack.depth;
    }

    public int receivedLse(int position) {
        return stack.lses[position];
    }
}

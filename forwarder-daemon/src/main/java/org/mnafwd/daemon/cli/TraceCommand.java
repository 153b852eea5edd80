package org.mnafwd.daemon.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.mnafwd.core.fib.Port;
import org.mnafwd.core.pipeline.ForwardingTable;
import org.mnafwd.core.pipeline.Tracer;
import org.mnafwd.core.trace.Fault;
import org.mnafwd.core.trace.Trace;
import org.mnafwd.daemon.config.ConfigReader;
import org.mnafwd.daemon.config.TableCompiler;
import org.mnafwd.daemon.text.Failure;
import org.mnafwd.daemon.text.Text;
import org.mnafwd.daemon.trace.Story;
import org.mnafwd.daemon.trace.TraceJson;
import org.mnafwd.io.capture.CapturedPacket;
import org.mnafwd.io.capture.Contents;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "trace",
        header = "Shows what a node would do with each packet, and why.",
        description = "Runs the daemon's own forwarding code, but opens no device or socket and needs no privilege. "
                + "A line of hex is what the port carries: an Ethernet frame, a UDP payload or an IP packet. "
                + "A packet from a capture is given the port's framing.",
        footer = "%nExample:%n  mnafwd trace node.yaml --port west capture.pcap")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class TraceCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Parameters(index = "0", paramLabel = "CONFIG", description = "The node's config.")
    private Path config;

    @Parameters(index = "1", paramLabel = "INPUT", description = CaptureInput.DESCRIPTION)
    private String input;

    @Option(names = "--port", required = true, paramLabel = "NAME", description = "The port that receives the packets.")
    private String portName;

    @Option(names = "--json", description = "Print one line of JSON for each packet.")
    private boolean json;

    @Mixin
    private CaptureInput capture;

    private boolean warnedOfCut;

    @Override
    public void run() {
        ForwardingTable table = TableCompiler.compileOffline(ConfigReader.read(config));
        Port port = table.port(portName).orElseThrow(() -> unknownPort(table));
        Set<Integer> udpPorts = capture.udpPorts();
        Tracer tracer = new Tracer(table);
        CaptureInput.print(input, spec.commandLine(), (number, packet) -> {
            warnIfCut(number, packet);
            Trace trace = Contents.reframe(packet, port, udpPorts)
                    .map(bytes -> tracer.trace(port, bytes, packet.epochNs()))
                    .orElseGet(() -> refused(port));
            return json ? List.of(TraceJson.line(trace, table)) : story(number, trace, table);
        });
    }

    private static List<String> story(long number, Trace trace, ForwardingTable table) {
        List<String> lines = new ArrayList<>(List.of("Packet " + number));
        lines.addAll(Story.lines(trace, table));
        lines.add("");
        return lines;
    }

    /** The verdict on a captured packet of a kind that the port cannot carry. */
    private static Trace refused(Port port) {
        Fault fault = port.type().carriesMpls() ? Fault.NOT_MPLS : Fault.NOT_IP;
        return new Trace(port, new byte[0], List.of(), new Trace.Dropped(fault, -1));
    }

    private void warnIfCut(long number, CapturedPacket packet) {
        if (packet.isCut() && !warnedOfCut) {
            warnedOfCut = true;
            spec.commandLine()
                    .getErr()
                    .printf(
                            "The capture holds only %d of packet %d's %d bytes. The verdict on such a packet may differ from that on the whole one.%n",
                            packet.bytes().length, number, packet.wireLength());
        }
    }

    private Failure unknownPort(ForwardingTable table) {
        String names = table.ports().stream().map(Port::name).collect(Collectors.joining(", "));
        return new Failure(
                Failure.USAGE,
                Text.printable(config + " has no port named '" + portName + "'. Its ports are: " + names + "."));
    }
}

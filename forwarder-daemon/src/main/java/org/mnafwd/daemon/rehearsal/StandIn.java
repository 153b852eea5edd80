package org.mnafwd.daemon.rehearsal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.mnafwd.core.actions.ioam.IoamModule;
import org.mnafwd.core.format.Addresses;
import org.mnafwd.core.format.Ethernet;
import org.mnafwd.daemon.config.ConfigReader;
import org.mnafwd.daemon.config.NodeConfig;
import org.mnafwd.daemon.run.ConfiguredNode;
import org.mnafwd.daemon.run.Loopback;
import org.mnafwd.io.spec.PortSpec;

/** A node that is ingress, transit and egress of its own LSPs, on the kinds of port that a real one has. */
final class StandIn {
    static final String HOST = "host";

    private static final String CONFIG = """
            node: {name: stand-in, id: 1}
            transport: %s
            workers: %s
            ports: [{name: host, type: tun, device: mna0}, %s]
            ioam: {export: {%s}}
            mna: {opcodes: {8: count}, post-stack-opcodes: {9: count}}
            prefixes:
              - {prefix: 198.51.100.0/24, push: [100], via: &first %s}
              - prefix: 203.0.113.0/24
                via: &all %s
                push:
                  - 101
                  - 102
                  - entropy
                  - scope: hbh
                    actions: [{opcode: 8}]
                    post-stack: [{opcode: 9}, {action: ioam, option: preallocated-trace, hops: 4}]
                  - {scope: i2e, post-stack: [{action: ioam, option: edge-to-edge}]}
              - prefix: "2001:db8:2::/64"
                via: *first
                push:
                  - 100
                  - scope: hbh
                    post-stack:
                      - {action: ioam, option: preallocated-trace, hops: 4}
                      - {action: ioam, option: direct-export, sample: 1}
            labels:
              - {in: 100, swap: [103], via: %s}
              - {in: 101, action: php, via: *first}
              - {in: 102, swap: [103], via: *all}
              - {in: 103, action: pop}
            """;

    private StandIn() {}

    /** Frames need a device, and so a namespace in which nobody else is. Datagrams can do with 127.0.0.1. */
    static NodeConfig config(ConfiguredNode node, boolean isAlone, int collectorPort) {
        NodeConfig real = node.config();
        List<PortSpec.Ethernet> ethernet = real.ports().stream()
                .filter(PortSpec.Ethernet.class::isInstance)
                .map(PortSpec.Ethernet.class::cast)
                .toList();
        List<String> ports = new ArrayList<>();
        List<String> hops = new ArrayList<>();
        if (isAlone && !ethernet.isEmpty()) {
            boolean xdp = ethernet.stream().anyMatch(port -> port.io() == PortSpec.Io.XDP);
            ports.add("{name: wire, type: ethernet, device: %s, io: %s}"
                    .formatted(Loopback.DEVICE, xdp ? "xdp" : "packet"));
            hops.add("{port: wire, mac: \"%s\"}".formatted(Ethernet.format(Loopback.MAC)));
        }
        if (hops.isEmpty() || real.ports().stream().anyMatch(PortSpec.Udp.class::isInstance)) {
            String address = Addresses.format(Loopback.freeAddresses(1).getFirst());
            ports.add("{name: tunnel, type: udp, listen: \"%s\"}".formatted(address));
            hops.add("{port: tunnel, peer: \"%s\"}".formatted(address));
        }
        String text = CONFIG.formatted(
                node.node().transport().name().toLowerCase(Locale.ROOT),
                Math.min(real.workers().count(), 2),
                String.join(", ", ports),
                exports(real.module(IoamModule.class).export(), collectorPort),
                hops.getFirst(),
                hops,
                hops.getLast());
        return ConfigReader.parse(text, "the stand-in");
    }

    /** The formats that the real node exports. While their code is cold, it takes the CPUs from a lab's workers. */
    private static String exports(IoamModule.Export real, int collectorPort) {
        List<String> keys = new ArrayList<>();
        real.json().ifPresent(_ -> keys.add("json: /dev/null"));
        real.ipfix().ifPresent(_ -> keys.add("ipfix: \"127.0.0.1:%s\"".formatted(collectorPort)));
        return String.join(", ", keys);
    }
}

package org.mnafwd.daemon.clab;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The part of a containerlab topology that network namespaces can stand in for. */
record Topology(List<Container> containers, List<Link> links) {
    /**
     * @param management the address of eth0, with its prefix length
     * @param environment each as NAME=VALUE, like {@code sysctls}
     * @param commands what runs in the node once its links are there
     */
    record Container(
            String name,
            String image,
            List<String> arguments,
            Optional<String> management,
            List<Bind> binds,
            List<String> environment,
            List<String> sysctls,
            List<List<String>> commands) {}

    record Bind(Path source, Path target) {}

    record Endpoint(String node, String device) {}

    record Link(Endpoint first, Endpoint second, int mtu) {}
}

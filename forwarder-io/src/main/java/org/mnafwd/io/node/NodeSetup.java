package org.mnafwd.io.node;

import java.util.List;
import java.util.function.Function;
import org.mnafwd.core.pipeline.ForwardingTable;
import org.mnafwd.io.spec.Bindings;
import org.mnafwd.io.spec.IcmpSpec;
import org.mnafwd.io.spec.PortSpec;

/**
 * What a node can change while it runs.
 *
 * @param compiler builds the table, once the ports are open
 */
public record NodeSetup(List<PortSpec> ports, IcmpSpec icmp, Function<Bindings, ForwardingTable> compiler) {}

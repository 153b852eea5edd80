package org.mnafwd.io.port.tun;

import org.mnafwd.core.link.Link;
import org.mnafwd.io.linux.Resources;
import org.mnafwd.io.port.ManagedPort;
import org.mnafwd.io.port.NodeView;
import org.mnafwd.io.port.PortContext;
import org.mnafwd.io.spec.PortSpec;

/** A tun port on a {@link HostPipe} instead of a device. */
final class PipePort extends ManagedPort {
    private PortSpec spec;

    PipePort(PortContext context, PortSpec spec, int fd, boolean merging) {
        super(context);
        this.spec = spec;
        link.setUp(true);
        attach(Resources.build(resources ->
                TunDriver.endpoints(context, resources, fd, spec.type().carriesFrames(), () -> merging)));
    }

    @Override
    public PortSpec spec() {
        return spec;
    }

    @Override
    public void update(PortSpec wanted, int rank) {
        spec = wanted;
        link.setMtu(spec.mtu().orElse(Link.MAX_MTU));
    }

    @Override
    public void reconcile(NodeView view) {
        // A pipe has no state in the kernel to follow.
    }

    @Override
    public String where() {
        return "a socket pair";
    }
}

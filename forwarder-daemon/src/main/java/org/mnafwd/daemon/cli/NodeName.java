package org.mnafwd.daemon.cli;

import org.mnafwd.daemon.control.ControlClient;
import picocli.CommandLine.Parameters;

/** The argument of the commands that talk to a running node. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class NodeName {
    @Parameters(index = "0", paramLabel = "NAME", description = "The node's `node.name`.")
    private String name;

    ControlClient connect() {
        return ControlClient.connect(name);
    }

    @Override
    public String toString() {
        return name;
    }
}

package org.mnafwd.daemon.cli;

import picocli.CommandLine.Command;

@Command(name = "trace")
final class TraceCommand {}

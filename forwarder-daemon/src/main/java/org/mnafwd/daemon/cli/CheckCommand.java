package org.mnafwd.daemon.cli;

import picocli.CommandLine.Command;

@Command(name = "check")
final class CheckCommand {}

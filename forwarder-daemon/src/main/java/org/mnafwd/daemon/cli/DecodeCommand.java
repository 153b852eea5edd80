package org.mnafwd.daemon.cli;

import picocli.CommandLine.Command;

@Command(name = "decode")
final class DecodeCommand {}

package org.mnafwd.daemon.cli;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mnafwd.daemon.text.Failure;

/** Checks of a command's arguments that picocli cannot make. */
final class Usage {
    private static final Pattern WITH_PORT = Pattern.compile("(\\[.+]|[^:]+):(\\d{1,5})");

    private Usage() {}

    static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new Failure(Failure.USAGE, otherwise);
        }
    }

    /** Reads {@code ADDRESS[:PORT]}. A refusal ends with {@code examples}. */
    static InetSocketAddress address(String text, int defaultPort, String examples) {
        Matcher withPort = WITH_PORT.matcher(text);
        try {
            return withPort.matches()
                    ? new InetSocketAddress(
                            InetAddress.ofLiteral(withPort.group(1)), Integer.parseInt(withPort.group(2)))
                    : new InetSocketAddress(literal(text), defaultPort);
        } catch (IllegalArgumentException _) {
            throw new Failure(Failure.USAGE, text + " is not an address; write it as " + examples);
        }
    }

    /** The JDK would take a bare port number for an IPv4 address. */
    private static InetAddress literal(String text) {
        return InetAddress.ofLiteral(text.matches("\\d+") ? "" : text);
    }
}

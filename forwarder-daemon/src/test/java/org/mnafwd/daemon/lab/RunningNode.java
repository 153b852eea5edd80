package org.mnafwd.daemon.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.mnafwd.daemon.stats.Report;
import org.mnafwd.daemon.text.Json;
import tools.jackson.databind.JsonNode;

/** A daemon that a test started. {@code process} is null for one that a script started. */
public record RunningNode(Lab lab, String name, Program process) {
    public Path socket() {
        return lab.directory().resolve(name + ".sock");
    }

    /** Sends one line to the control socket, as a controller would, and returns the first line of the answer. */
    public JsonNode ask(String request) {
        return Lab.unchecked(() -> {
            try (SocketChannel channel = SocketChannel.open(UnixDomainSocketAddress.of(socket()))) {
                Channels.newOutputStream(channel).write((request + "\n").getBytes(StandardCharsets.UTF_8));
                return Json.MAPPER.readTree(
                        new BufferedReader(Channels.newReader(channel, StandardCharsets.UTF_8)).readLine());
            }
        });
    }

    public Report stats() {
        return Json.MAPPER.treeToValue(ask("{\"command\": \"stats\"}").get("result"), Report.class);
    }

    public Report.Port port(String portName) {
        return stats().ports().stream()
                .filter(port -> port.name().equals(portName))
                .findFirst()
                .orElseThrow();
    }

    public void awaitPort(String portName, String state) {
        Waiting.eventually(
                () -> assertThat(port(portName).state()).as("%s", process).isEqualTo(state));
    }

    public void awaitDrops(String reason, long packets) {
        Waiting.eventually(() -> assertThat(stats().dropped()).containsEntry(reason, packets));
    }

    /** Waits until every packet that the node received has been counted as sent or dropped. */
    public Report balanced() {
        Waiting.eventually(() -> {
            Report.Totals totals = stats().totals();
            assertThat(totals.sent() + totals.dropped()).as("%s", totals).isEqualTo(totals.received());
        });
        return stats();
    }

    /** Replaces the config file, and returns the node's answer to a reload. */
    public JsonNode reload(String config) {
        lab.write(name + ".yaml", config);
        return ask("{\"command\": \"reload\"}");
    }

    /** The lines of the log that hold this text. */
    public List<String> logged(String text) {
        return process.err().lines().filter(line -> line.contains(text)).toList();
    }
}

package org.mnafwd.daemon.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mnafwd.daemon.control.ControlClient;
import org.mnafwd.daemon.control.ControlServer;
import org.mnafwd.daemon.control.Request;
import org.mnafwd.daemon.control.Summary;
import org.mnafwd.daemon.text.Failure;
import org.mnafwd.daemon.text.Json;
import org.mnafwd.daemon.text.Table;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Shows and changes the routes of a running node. */
@Command(
        name = "route",
        header = "Show, add and remove the routes of a running node.",
        description = RouteCommand.HOW_LONG,
        footer = {
            "",
            "Examples:",
            "  mnafwd route show p1",
            "  mnafwd route add p1 '{in: 120, action: pop}'",
            "  mnafwd route add p1 - < routes.yaml",
            "  mnafwd route remove p1 100 198.51.100.0/24"
        })
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class RouteCommand {
    static final String HOW_LONG =
            "Changes are atomic, and last until the next reload or restart; the config file is not written.";

    @Spec
    private CommandSpec spec;

    @Command(
            name = "show",
            header = "List the routes.",
            description = "They include changes since the config was read.")
    void show(
            @Mixin NodeName node,
            @Option(names = "--json", description = "Print them in the syntax of a config.") boolean json) {
        try (ControlClient client = node.connect()) {
            JsonNode routes = client.call(new Request("routes", null, null, null, !json), _ -> {});
            PrintWriter out = spec.commandLine().getOut();
            if (json) {
                out.println(routes);
            } else {
                Table table = new Table("route", "does");
                routes.forEach(route -> table.row(
                        route.path("route").asString(""), route.path("does").asString("")));
                table.lines().forEach(out::println);
            }
            out.flush();
        }
    }

    @Command(
            name = "add",
            header = "Add routes, in place of any for the same label, prefix or pseudowire.",
            description = HOW_LONG)
    void add(
            @Mixin NodeName node,
            @Parameters(
                            index = "1",
                            paramLabel = "ROUTES",
                            description =
                                    "One route as a config has it, or a document with `labels`, `prefixes` and `pseudowires`. `-` reads standard input.")
                    String routes) {
        change(
                node,
                "add-routes",
                Json.MAPPER.getNodeFactory().stringNode(routes.equals("-") ? standardInput() : routes));
    }

    @Command(name = "remove", aliases = "del", header = "Remove routes.", description = HOW_LONG)
    void remove(
            @Mixin NodeName node,
            @Parameters(
                            index = "1..*",
                            arity = "1..*",
                            paramLabel = "ROUTE",
                            description = "A label, a prefix, or the tap port of a pseudowire.")
                    List<String> routes,
            @Option(
                            names = "--port",
                            paramLabel = "PORT",
                            description = "The tun port of the prefixes. Default: the first.")
                    @Nullable
                    String port) {
        ObjectNode document = Json.MAPPER.createObjectNode();
        for (String route : routes) {
            if (route.matches("\\d+|0x\\p{XDigit}+")) {
                document.withArrayProperty("labels").add(route);
            } else if (route.matches("[\\p{XDigit}.:]*[.:][\\p{XDigit}.:]*(/\\d+)?")) {
                ObjectNode prefix =
                        document.withArrayProperty("prefixes").addObject().put("prefix", route);
                Optional.ofNullable(port).ifPresent(name -> prefix.put("port", name));
            } else {
                document.withArrayProperty("pseudowires").addObject().put("port", route);
            }
        }
        change(node, "remove-routes", document);
    }

    private void change(NodeName node, String command, JsonNode routes) {
        try (ControlClient client = node.connect()) {
            Summary summary = client.call(new Request(command, routes, null, null, null), Summary.class);
            spec.commandLine()
                    .getOut()
                    .printf("%s changed; routes: %d%n", node, summary.routes())
                    .flush();
        }
    }

    private static String standardInput() {
        try {
            return new String(System.in.readNBytes(ControlServer.MAX_REQUEST_BYTES + 1), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new Failure(Failure.FAILED, "cannot read standard input: " + e.getMessage());
        }
    }
}

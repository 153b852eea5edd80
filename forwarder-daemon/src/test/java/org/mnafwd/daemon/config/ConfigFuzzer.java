package org.mnafwd.daemon.config;

import java.io.ByteArrayInputStream;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.ObjectWriteContext;
import tools.jackson.core.json.JsonFactory;

/**
 * A Jazzer target. Any bytes are either refused with well-formed messages, or give a config that compiles and whose
 * routes read back equal.
 */
public final class ConfigFuzzer {
    private static final Pattern ERROR = Pattern.compile("fuzz(:[1-9][0-9]*)?: .+; .+");
    private static final NodeConfig NODE = ConfigReader.parse(Configs.FULL, "fuzz");
    private static final JsonFactory JSON = new JsonFactory();

    private ConfigFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        String text = new String(input, StandardCharsets.UTF_8);
        isAccepted(input);
        survives(() -> verify(ConfigReader.withRoutes(NODE, text)));
        survives(() -> verify(ConfigReader.withoutRoutes(NODE, text)));
        survives(() -> ConfigReader.pushList(text, NODE.mna()));
    }

    static boolean isAccepted(byte[] file) {
        return survives(() -> verify(ConfigReader.read(new ByteArrayInputStream(file), "fuzz")));
    }

    static String written(NodeConfig config) {
        StringWriter text = new StringWriter();
        try (JsonGenerator json = JSON.createGenerator(ObjectWriteContext.empty(), text)) {
            RouteWriter.write(config, json);
        }
        return text.toString();
    }

    private static void verify(NodeConfig config) {
        TableCompiler.compileOffline(config);
        String routes = written(config);
        NodeConfig bare = config.with(new Routes(List.of(), List.of(), List.of()));
        try {
            if (!ConfigReader.withRoutes(bare, routes).equals(config)) {
                throw new AssertionError("these routes read back as others: " + routes);
            }
        } catch (ConfigException refusal) {
            throw new AssertionError("these routes do not read back: " + routes, refusal);
        }
    }

    private static boolean survives(Runnable reading) {
        try {
            reading.run();
            return true;
        } catch (ConfigException refusal) {
            String errors = refusal.getMessage().replaceAll("(?m)^(routes|stack):", "fuzz:");
            if (errors.isEmpty() || !errors.lines().allMatch(ERROR.asMatchPredicate())) {
                throw new AssertionError("an error lacks its line or its fix: " + errors, refusal);
            }
            return false;
        }
    }
}

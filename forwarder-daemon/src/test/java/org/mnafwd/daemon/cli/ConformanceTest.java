package org.mnafwd.daemon.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Packets with their expected results, put through {@code mnafwd trace --json}. */
class ConformanceTest {
    static final Path NODES = Path.of("src/test/resources/conformance/nodes");
    private static final Path CASES = NODES.resolveSibling("cases");

    @TempDir
    private Path folder;

    @TestFactory
    List<DynamicTest> cases() throws IOException {
        List<DynamicTest> tests = new ArrayList<>();
        try (Stream<Path> files = Files.list(CASES)) {
            for (Path file : files.sorted().toList()) {
                for (String line : Files.readAllLines(file)) {
                    JsonNode test = JsonMapper.shared().readTree(line);
                    String name = file.getFileName() + ": " + test.get("name").asString();
                    tests.add(DynamicTest.dynamicTest(name, () -> check(name, test)));
                }
            }
        }
        assertThat(tests).isNotEmpty();
        return tests;
    }

    private void check(String name, JsonNode test) throws IOException {
        Path input = Files.writeString(
                folder.resolve("packet.hex"), test.get("bytes").asString());
        Path node = NODES.resolve(test.get("node").asString() + ".yaml");
        Invocation run = Invocation.of("trace", node, "--port", test.get("port").asString(), "--json", input);
        assertThat(run.status()).as(run.err()).isZero();

        ObjectNode expected = test.get("expect").asObject();
        if (expected.has("bytes")) {
            expected.put("bytes", expected.get("bytes").asString().replace(" ", ""));
        }
        ObjectNode actual = run.json().getFirst().asObject();
        actual.get("actions").forEach(action -> action.asObject().remove("name"));
        assertThat(actual.retain(expected.propertyNames())).as(name).isEqualTo(expected);
    }
}

package org.mnafwd.daemon.clab;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mnafwd.daemon.lab.ManualPage;
import org.mnafwd.daemon.lab.Program;

/** What can be checked of the image and its manual without a Docker engine. */
class DockerFilesTest {
    private static final Path DOCKER = Program.ROOT.resolve("docker");

    @ParameterizedTest
    @ValueSource(strings = {"lsp", "ring", "monitoring"})
    @EnabledIfSystemProperty(named = "clab.schema", matches = ".+", disabledReason = "-Dclab.schema names no schema")
    void aTopologyFitsContainerlabsSchema(String name) throws IOException {
        Schema schema = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7)
                .getSchema(Files.readString(Path.of(System.getProperty("clab.schema"))));
        String topology = Files.readString(DOCKER.resolve(name + ".clab.yml"));

        assertThat(schema.validate(topology, InputFormat.YAML)).isEmpty();
        assertThat(schema.validate(topology.replace("exec:", "exek:"), InputFormat.YAML))
                .isNotEmpty();
    }

    @Test
    void theDockerfileNamesWhatThereIs() throws IOException {
        String dockerfile = Files.readString(DOCKER.resolve("Dockerfile"));

        assertThat(all("(?:CMD|ENTRYPOINT) \\[\"(.*?)\"", dockerfile))
                .hasSize(2)
                .allSatisfy(program ->
                        assertThat(DOCKER.resolve("bin").resolve(program)).isExecutable());
        assertThat(all("/out/tree/(\\S+)", dockerfile))
                .as("PackageIT finds each path of the manual's table in the tree")
                .isNotEmpty()
                .allSatisfy(
                        path -> assertThat(ManualPage.of("install.md").text()).contains("| `" + path + "` |"));
    }

    @Test
    void theManualsDockerCommandsNameTheTopologysImageAndNodes() throws IOException {
        String commands = ManualPage.of("labs.md").block("docker build");
        Path file = Program.ROOT.resolve(all("deploy -t (\\S+)", commands).getFirst());
        Topology topology = TopologyReader.read(file);
        String prefix =
                "clab-" + all("(?m)^name: (\\S+)", Files.readString(file)).getFirst() + "-";

        assertThat(all(" (docker/\\S+)", commands))
                .allSatisfy(path -> assertThat(Program.ROOT.resolve(path)).exists());
        assertThat(topology.containers())
                .filteredOn(node -> all("docker exec (\\S+)", commands).contains(prefix + node.name()))
                .extracting(Topology.Container::image)
                .containsExactly(all("build -t (\\S+)", commands).getFirst() + ":latest");
    }

    private static List<String> all(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}

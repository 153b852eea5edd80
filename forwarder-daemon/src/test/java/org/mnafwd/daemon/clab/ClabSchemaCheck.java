package org.mnafwd.daemon.clab;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mnafwd.daemon.lab.Program;

/** Validates the topologies against a copy of containerlab's schema. It needs that file, so it runs only when named. */
class ClabSchemaCheck {
    @ParameterizedTest
    @ValueSource(strings = {"lsp", "ring", "monitoring"})
    void aTopologyFitsContainerlabsSchema(String name) throws IOException {
        String file = System.getProperty("clab.schema");
        assertThat(file).as("-Dclab.schema, the path of clab.schema.json").isNotNull();
        Schema schema = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7)
                .getSchema(Files.readString(Path.of(file)));
        String topology = Files.readString(Program.ROOT.resolve("docker").resolve(name + ".clab.yml"));

        assertThat(schema.validate(topology, InputFormat.YAML)).isEmpty();
        assertThat(schema.validate(topology.replace("exec:", "exek:"), InputFormat.YAML))
                .isNotEmpty();
    }
}

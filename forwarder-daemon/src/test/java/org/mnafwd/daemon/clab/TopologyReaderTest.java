package org.mnafwd.daemon.clab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mnafwd.daemon.text.Failure;

class TopologyReaderTest {
    @TempDir
    Path directory;

    @Test
    void laysANodeOverTheDefaultsAndPutsLinksBeforeCommands() throws IOException {
        String plan = Plan.of(read("""
                mgmt: {ipv4-subnet: 10.9.0.0/16}
                topology:
                  defaults: {image: other, env: {A: 1}, exec: [first]}
                  kinds: {linux: {image: mnafwd}}
                  nodes:
                    a:
                      mgmt-ipv4: 10.9.0.2
                      binds: ["t.clab.yml:/etc/../x:ro"]
                      exec:
                        - echo "a  b" '$HOME \\' c\\ d ""
                    b: {cmd: host}
                  links: [{endpoints: ["a:e1", "b:e2"]}, {endpoints: ["a:e3", "b:e4"], mtu: 1400}]
                """));

        assertThat(plan.replace('\0', '|'))
                .isEqualTo("2|node|a|3|manage|a|10.9.0.2/16|4|bind|a|" + directory
                        + "/t.clab.yml|/x|3|env|a|A=1|3|start|a|mnafwd|"
                        + "2|node|b|3|env|b|A=1|4|start|b|mnafwd|host|1|await|6|link|a|e1|b|e2|9500|6|link|a|e3|b|e4|1400|"
                        + "3|exec|a|first|7|exec|a|echo|a  b|$HOME \\|c d||3|exec|b|first|");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            nodes: {}                                                                | there are no nodes
            nodes: {a: {}}                                                           | a needs `image`
            nodes: {../a: {image: x}}                                                | a node's name
            nodes: {a: {image: x, kind: srl}}                                        | `kind`
            nodes: {a: {image: x, startup-delay: 1}}                                 | unknown key
            nodes: {a: {image: x, sysctls: {vm.swappiness: 1}}}                      | starts with `net.`
            nodes: {a: {image: x, env: {-i: 1}}}                                     | the name of a variable
            nodes: {a: {image: x, exec: ['echo "a']}}                                | never closed
            nodes: {a: {image: x, binds: ['absent:/x']}}                             | does not exist
            nodes: {a: {image: x, binds: ['t.clab.yml']}}                            | FILE:/PATH
            nodes: {a: {image: x, binds: ['.:/x', 't.clab.yml:/x/y']}}               | one bind inside another
            nodes: {a: {image: x}}, links: [{endpoints: ['a:e', 'host:e']}]          | there is no node
            nodes: {a: {image: x}}, links: [{endpoints: ['a:e', 'a:e']}]             | has a link already
            nodes: {a: {image: x}}, links: [{endpoints: ['a:e']}]                    | two ends
            nodes: {a: {image: x}}, links: [{endpoints: ['a:e', 'a:b c']}]           | NODE:DEVICE
            nodes: [                                                                 | not valid YAML
            """)
    void refusesWithTheLineAndAFix(String topology, String message) {
        assertThatThrownBy(() -> read("topology: {" + topology + "}"))
                .isInstanceOf(Failure.class)
                .hasMessageContaining("t.clab.yml:1: ")
                .hasMessageContaining(message);
    }

    @Test
    void refusesAFileThatIsNotThere() {
        assertThatThrownBy(() -> TopologyReader.read(directory.resolve("absent")))
                .hasMessageContaining("cannot read");
    }

    private Topology read(String text) throws IOException {
        return TopologyReader.read(Files.writeString(directory.resolve("t.clab.yml"), text));
    }
}

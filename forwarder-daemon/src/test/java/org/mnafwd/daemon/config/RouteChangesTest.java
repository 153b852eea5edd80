package org.mnafwd.daemon.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mnafwd.daemon.config.Configs.FULL;
import static org.mnafwd.daemon.config.Configs.PORTS;
import static org.mnafwd.daemon.config.Configs.errors;
import static org.mnafwd.daemon.config.Configs.parse;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.mnafwd.daemon.config.route.LabelConfig;
import org.mnafwd.daemon.config.route.PrefixConfig;

class RouteChangesTest {
    private final NodeConfig full = parse(FULL);

    @Test
    void addsRoutesAndReplacesThoseWithTheSameKey() {
        NodeConfig changed = ConfigReader.withRoutes(full, """
                labels: [{in: 99, action: pop}, {in: 100, action: pop}]
                prefixes: [{prefix: 198.51.100.0/24, port: blue, push: 77, via: &via {port: east, gateway: 10.0.2.9}}]
                pseudowires: [{port: circuit, push: 78, control-word: false, via: *via}]
                """);

        assertThat(changed.labels())
                .extracting(LabelConfig::in)
                .containsExactly(100, 101, 110, 111, 120, 130, 131, 132, 102, 103, 99);
        assertThat(changed.labels().getFirst().action()).isEqualTo("pop");
        assertThat(changed.prefixes()).hasSize(5).startsWith(full.prefixes().getFirst());
        assertThat(RouteText.of(changed.prefixes().get(1))).isEqualTo("push 77 via east 10.0.2.9");
        assertThat(changed.pseudowires()).extracting(RouteText::of).containsExactly("push 78 via east 10.0.2.9");
    }

    @Test
    void takesALoneRouteOfAnyKind() {
        String via = "via: {port: east, gateway: 10.0.2.9}}";

        assertThat(ConfigReader.withRoutes(full, "{in: 99, action: pop}")
                        .labels()
                        .getLast()
                        .in())
                .isEqualTo(99);
        assertThat(ConfigReader.withRoutes(full, "{prefix: 10.9.0.0/16, push: 16, " + via)
                        .prefixes()
                        .getLast()
                        .prefix())
                .hasToString("10.9.0.0/16");
        assertThat(ConfigReader.withRoutes(full, "{port: circuit, push: 16, " + via)
                        .pseudowires())
                .extracting(RouteText::of)
                .allMatch(text -> text.startsWith("push 16"));
    }

    @Test
    void letsTwoVpnsHaveTheSamePrefix() {
        NodeConfig twoTuns = parse(PORTS.replace("type: tap", "type: tun")
                + "prefixes: [{prefix: 10.0.0.0/8, push: 16, via: {port: wan, peer: 192.0.2.2}}]");

        String second = "{prefix: 10.0.0.0/8, port: circuit, push: 17, via: {port: wan, peer: 192.0.2.2}}";

        assertThat(ConfigReader.withRoutes(twoTuns, second).prefixes())
                .extracting(PrefixConfig::port)
                .containsExactly("host", "circuit");
    }

    @Test
    void checksAddedRoutesAgainstTheNode() {
        assertThat(errors(() -> ConfigReader.withRoutes(full, "labels: [{in: 99, action: decap, via: {port: hots}}]")))
                .containsExactly("routes:1: there is no port `hots`; did you mean `host`?");
        assertThat(errors(() -> ConfigReader.withRoutes(full, "workers: 2")).getFirst())
                .contains("unknown key `workers`");
        assertThat(errors(() -> ConfigReader.withRoutes(full, "")).getFirst()).contains("the request is empty");
    }

    @Test
    void removesRoutes() {
        NodeConfig changed = ConfigReader.withoutRoutes(full, """
                {"labels": [100, 103], "prefixes": [{"prefix": "198.51.100.0/24"}], "pseudowires": [{"port": "circuit"}]}
                """);

        assertThat(changed.labels()).isEqualTo(full.labels().subList(1, 9));
        assertThat(changed.prefixes()).isEqualTo(full.prefixes().subList(1, 5));
        assertThat(changed.pseudowires()).isEmpty();
    }

    @Test
    void refusesToRemoveARouteThatIsAbsent() {
        assertThat(errors(() -> ConfigReader.withoutRoutes(full, """
                        labels: [100, 99]
                        prefixes: [{prefix: "2001:db8:2::/48", port: blue}]
                        """)))
                .containsExactly(
                        "routes:1: there is no route for label 99; leave it out of the request",
                        "routes:2: there is no route for 2001:db8:2::/48 on port `blue`; leave it out of the request");
    }

    @Test
    void writtenRoutesReadBackEqual() {
        NodeConfig bare = full.with(new Routes(List.of(), List.of(), List.of()));

        assertThat(ConfigReader.withRoutes(bare, ConfigFuzzer.written(full))).isEqualTo(full);
    }

    @Test
    void eachRouteHasALineOfText() {
        assertThat(full.labels())
                .extracting(RouteText::of)
                .containsExactly(
                        "swap 200 via east 10.0.2.2",
                        "swap 201 entropy hbh(ioam target 2, ioam-dex namespace 7 fields [node] extensions [flow-id] sample 10;"
                                + " post-stack ioam option incremental-trace fields [ports] hops 4 block 3 block-ms 50,"
                                + " ioam namespace 7 option proof-of-transit, ioam option edge-to-edge fields [sequence-32],"
                                + " ioam option direct-export extensions [sequence])"
                                + " via east 10.0.2.2 weight 3, west 02:00:00:00:02:02 backup wan [2001:db8::2]:6635",
                        "pop via east 10.0.2.2",
                        "php via wan [2001:db8::2]:7001",
                        "pop",
                        "decap via blue",
                        "decap control-word via circuit",
                        "decap via circuit",
                        "swap 500 202 via east 10.0.2.2",
                        "swap 500 203 via east 10.0.2.2");
        assertThat(RouteText.of(full.prefixes().getLast()))
                .startsWith(
                        "push 300 extension-header(slice 7 hbh(count, opcode 300; post-stack opcode 200) i2e(flags 1; post-stack ioam");
        assertThat(RouteText.of(full.prefixes().getFirst()))
                .isEqualTo("push 300 hbh(opcode 8, flags 0 25, count, psmh-end; post-stack opcode 9, count)"
                        + " select(nrp-13 id 7, nrp-20 id 7, entropy-nrp id 7, alternate-marking flow 1,"
                        + " stack-management pop 1 move 2, no-further-reroute) tc 5 via east 10.0.2.2");
        assertThat(RouteText.of(full.pseudowires().getFirst()))
                .isEqualTo("push 300 331 control-word via west 10.0.1.2");
    }
}

package org.mnafwd.daemon.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Asserts that the dissector shows all that {@code decode --json} does, each field on the word where decode has it. */
final class DissectorAgreement {
    /** These are decode's wording, not the packet's fields. */
    private static final Set<String> PROSE = Set.of("hex", "name", "meaning");

    private static final List<String> SCOPES = List.of("i2e", "hbh", "select", "reserved");
    private static final List<String> OPTIONS =
            List.of("preallocated-trace", "incremental-trace", "proof-of-transit", "edge-to-edge", "direct-export");
    private static final Map<String, String> ALIASES = Map.of("flags", "flag", "fields", "field");
    private static final Map<String, String> PAYLOADS =
            Map.of("IPv4", "ip", "IPv6", "ipv6", "Ethernet", "eth", "control word and Ethernet", "eth");
    private static final String ERRORS = "mna\\.(truncated|stack_too_deep|malformed_(stack|nas|psmh)|reserved_scope)";

    private final JsonNode decoded;
    private final Dissected shown;

    DissectorAgreement(JsonNode decoded, Dissected shown) {
        this.decoded = decoded;
        this.shown = shown;
    }

    void check() {
        assertThat(shown.fields()).map(Dissected.Field::name).doesNotContain("_ws.lua.error");
        assertThat(shown.protocols()).doesNotContain("_ws.lua.error");
        List<JsonNode> words = Stream.of("stack", "post-stack")
                .flatMap(part -> decoded.path(part).valueStream())
                .toList();
        if (words.stream().noneMatch(word -> word.get("kind").asString().equals("format-a"))) {
            checkPlain(words);
            return;
        }
        assertThat(shown.protocols()).startsWith("mna");
        for (int at = 0; at < words.size(); at++) {
            checkWord(at, words.get(at));
        }
        assertThat(shown.own().filter(field -> field.name().startsWith("mna.")))
                .allMatch(field -> field.word() < words.size()
                        || field.bytes() == 0
                        || field.name().equals("mna.control_word"));
        checkError(decoded.path("error"));
        if (decoded.has("payload")) {
            assertThat(shown.own().filter(field -> field.name().equals("mna.malformed_action")))
                    .hasSize((int)
                            words.stream().filter(word -> word.has("malformed")).count());
            checkPayload(decoded.get("payload"));
        }
    }

    private void checkPlain(List<JsonNode> words) {
        assertThat(shown.protocols().stream().limit(1)).doesNotContain("mna");
        if (!decoded.has("error")) {
            assertThat(shown.values("mpls.label"))
                    .startsWith(words.getFirst().get("label").asString());
        }
    }

    private void checkWord(int at, JsonNode word) {
        Matcher hop = Pattern.compile("hop (\\d+).*").matcher(word.get("name").asString());
        if (hop.matches()) {
            assertThat(covering(at, "mna.ioam.hop"))
                    .map(Dissected.Field::value)
                    .as("word %d", at)
                    .containsExactly(hop.group(1));
        }
        word.properties().forEach(property -> {
            String key = property.getKey();
            if (key.equals("kind")) {
                String kind = property.getValue().asString().replace('-', '_');
                // The words of an option are shown as its fields.
                String holder = kind.equals("label") ? "lse" : kind.equals("post_stack_data") ? "psmh" : kind;
                assertThat(covering(at, "mna." + holder))
                        .as("%s at word %d", kind, at)
                        .hasSize(1);
            } else if (!PROSE.contains(key) && !key.equals("malformed")) {
                checkField(at, key, property.getValue());
            }
        });
    }

    private void checkField(int at, String key, JsonNode value) {
        String suffix = "." + ALIASES.getOrDefault(key, key).replace('-', '_');
        int words = key.equals("flags")
                ? 1 + decoded.get("stack").get(at).get("nal").asInt()
                : key.equals("out-port") ? 2 : 1;
        List<Dissected.Field> fields = shown.own()
                .filter(field -> field.name().endsWith(suffix) && field.word() >= at && field.word() < at + words)
                .toList();
        if (value.isArray()) {
            assertThat(fields)
                    .map(Dissected.Field::value)
                    .as("%s of word %d", key, at)
                    .isEqualTo(value.valueStream().map(JsonNode::asString).toList());
        } else {
            assertThat(fields).as("%s of word %d", key, at).isNotEmpty();
            Dissected.Field field = fields.getFirst();
            assertThat(number(field.value(), field.bytes()))
                    .as("%s of word %d", key, at)
                    .isEqualTo(number(value.asString(), field.bytes()));
        }
    }

    private static BigInteger number(String text, int bytes) {
        if (text.equals("none")) {
            return BigInteger.ONE.shiftLeft(Byte.SIZE * bytes).subtract(BigInteger.ONE);
        }
        int named = Math.max(SCOPES.indexOf(text), OPTIONS.indexOf(text));
        if (named >= 0) {
            return BigInteger.valueOf(named);
        }
        return text.startsWith("0x")
                ? new BigInteger(text.substring(2), 16)
                : new BigInteger(text.replace("type-", ""));
    }

    private Stream<Dissected.Field> covering(int word, String name) {
        int at = word * Integer.BYTES;
        return shown.own()
                .filter(field -> field.name().equals(name) && field.at() <= at && at < field.at() + field.bytes());
    }

    private void checkError(JsonNode error) {
        List<String> names = shown.own().map(Dissected.Field::name).toList();
        assertThat(names.stream().filter(name -> name.matches(ERRORS)))
                .isEqualTo(error.path("reason").asStringOpt().map(reason -> "mna." + reason.replace('-', '_')).stream()
                        .toList());
        assertThat(names.contains("mna.other_layout")).as("the hint").isEqualTo(error.has("parses-as"));
        if (error.has("lse")) {
            assertThat(shown.values("mna.fault_lse"))
                    .containsExactly(error.get("lse").asString());
        }
    }

    private void checkPayload(JsonNode payload) {
        String name = payload.get("name").asString();
        String protocol = PAYLOADS.get(name);
        // After a control word and a PSMH the dissector expects a frame, whatever its first bytes look like.
        boolean pseudowire = decoded.at("/post-stack/0/kind").asString("").equals("control-word");
        if (protocol != null && (!pseudowire || name.equals("Ethernet"))) {
            assertThat(shown.protocols()).startsWith("mna", protocol);
            assertThat(shown.values(protocol + ".src"))
                    .startsWith(payload.get("source").asString());
        }
    }
}

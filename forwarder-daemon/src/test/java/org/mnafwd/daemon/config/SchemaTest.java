package org.mnafwd.daemon.config;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.core.JsonPointer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.LongNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/** Changes each part of a config that has every key, and holds the schema's verdict against the reader's. */
class SchemaTest {
    private static final JsonNode SCHEMA_TREE = JsonMapper.shared().readTree(Path.of("../config/mnafwd.schema.json"));
    static final Schema SCHEMA = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
            .getSchema(SCHEMA_TREE);

    private static final JsonNode FULL = Configs.json(Configs.FULL);
    private static final String NONSENSE = "qqqqqqqqqq";
    private static final Pattern CHOICES = Pattern.compile("; use (?:one of: )?([\\w, -]+)$");
    private static final Pattern RANGE = Pattern.compile("use a whole number from (\\d+) to (\\d+)");

    @Test
    void bothKnowTheSameKeys() {
        Set<String> readerKeys = new TreeSet<>();
        for (JsonPointer at : places(JsonNode::isObject)) {
            JsonNode config = changed(at.appendProperty(NONSENSE), StringNode.valueOf("count"));
            assertThat(isValid(config)).as("an unknown key in %s", at).isFalse();
            readerKeys.addAll(choices(config));
        }
        assertThat(SCHEMA.validate(FULL)).isEmpty();
        assertThat(schemaKeys(SCHEMA_TREE)).hasSameElementsAs(readerKeys);
        assertThat(readerKeys)
                .allSatisfy(key -> assertThat(FULL.findValues(key)).isNotEmpty());
    }

    @Test
    void bothTakeEachKeyInTheSamePlaces() {
        List<String> keys = schemaKeys(SCHEMA_TREE).distinct().toList();
        Set<String> kinds = new HashSet<>();
        for (JsonPointer at : places(JsonNode::isObject)) {
            if (!kinds.add(at.toString().replaceAll("[0-9]", "") + FULL.at(at).path("type"))) {
                continue;
            }
            for (String key : keys) {
                JsonNode config =
                        changed(at.appendProperty(key), FULL.findValues(key).getFirst());
                String errors = errors(config);
                if (errors.isEmpty() || errors.contains("unknown key `" + key + "`")) {
                    assertThat(isValid(config)).as("%s with %s", at, key).isEqualTo(errors.isEmpty());
                }
            }
        }
    }

    @Test
    void bothRequireTheSameKeys() {
        for (JsonPointer at : places(JsonNode::isObject)) {
            for (String key : FULL.at(at).propertyNames()) {
                JsonNode config = FULL.deepCopy();
                ((ObjectNode) config.at(at)).remove(key);
                String errors = errors(config);
                if (errors.isEmpty() || errors.contains("needs `" + key + "`")) {
                    assertThat(isValid(config)).as("%s without %s", at, key).isEqualTo(errors.isEmpty());
                }
            }
        }
    }

    @Test
    void bothHaveTheSameRanges() {
        for (JsonPointer at : places(JsonNode::isNumber)) {
            Matcher range = RANGE.matcher(errors(changed(at, LongNode.valueOf(-1))));
            assertThat(range.find()).as("a range for %s", at).isTrue();
            long min = Long.parseLong(range.group(1));
            long max = Long.parseLong(range.group(2));
            assertThat(Stream.of(min - 1, min, max, max + 1)
                            .map(value -> isValid(changed(at, LongNode.valueOf(value)))))
                    .as("%s around %d and %d", at, min, max)
                    .containsExactly(false, true, true, false);
        }
    }

    @Test
    void bothKnowTheSameWords() {
        for (JsonPointer at : places(JsonNode::isString)) {
            JsonNode wrong = changed(at, StringNode.valueOf(NONSENSE));
            // The choices of a port's name are the config's own.
            List<String> words =
                    at.toString().endsWith("/port") || at.toString().endsWith("/name") ? List.of() : choices(wrong);
            // The schema cannot know which actions a config's jars have.
            assertThat(words.isEmpty() || words.contains("count") || !isValid(wrong))
                    .as("nonsense at %s", at)
                    .isTrue();
            for (String word : words) {
                JsonNode config = changed(at, StringNode.valueOf(word));
                assertThat(!errors(config).isEmpty() || isValid(config))
                        .as("%s at %s", word, at)
                        .isTrue();
            }
        }
    }

    private static Stream<String> schemaKeys(JsonNode schema) {
        return Stream.concat(
                schema.path("properties").propertyNames().stream(),
                schema.valueStream().flatMap(SchemaTest::schemaKeys));
    }

    /** The keys or words that the reader offers in place of a wrong one. */
    private static List<String> choices(JsonNode config) {
        Matcher choices = CHOICES.matcher(errors(config));
        return choices.find() && !choices.group().contains("whole number")
                ? List.of(choices.group(1).split(", ", -1))
                : List.of();
    }

    private static List<JsonPointer> places(Predicate<JsonNode> kind) {
        return places(JsonPointer.empty()).filter(at -> kind.test(FULL.at(at))).toList();
    }

    private static Stream<JsonPointer> places(JsonPointer at) {
        JsonNode node = FULL.at(at);
        Stream<JsonPointer> children = node.isArray()
                ? IntStream.range(0, node.size()).mapToObj(at::appendIndex)
                : node.propertyNames().stream().map(at::appendProperty);
        return Stream.concat(Stream.of(at), children.flatMap(SchemaTest::places));
    }

    private static JsonNode changed(JsonPointer at, JsonNode value) {
        JsonNode config = FULL.deepCopy();
        if (config.at(at.head()) instanceof ArrayNode list) {
            list.set(at.last().getMatchingIndex(), value);
        } else {
            ((ObjectNode) config.at(at.head())).set(at.last().getMatchingProperty(), value);
        }
        return config;
    }

    private static boolean isValid(JsonNode config) {
        return SCHEMA.validate(config).isEmpty();
    }

    private static String errors(JsonNode config) {
        try {
            Configs.parse(config.toString());
            return "";
        } catch (ConfigException refusal) {
            return refusal.getMessage();
        }
    }
}

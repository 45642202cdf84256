package io.epiloop.scenario.internal.resolve;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Problem;
import io.epiloop.scenario.Samples;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.JsonText;
import io.epiloop.scenario.internal.document.Node;
import io.epiloop.scenario.internal.document.YamlReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

public class SchemaTest {
    private static final Path ROOT = Path.of(System.getProperty("epiloop.root"));

    private static final String NETWORK = """
version: 1
model:
  type: network
  population: 100
  graph: %s
  contacts_per_day: 1
  transmission: 0.1
  latent: {type: %s, mean: 1, %s: 1}
  infectious: {type: %2$s, mean: 1, %3$s: 1}
  initial_infectious: 1
simulation: {days: 1}
""";

    /** What no example has. */
    private static final List<String> SELDOM_USED = List.of(
            NETWORK.formatted("{type: small_world}", "gamma", "shape"),
            NETWORK.formatted("{type: file, path: g}", "lognormal", "sd"),
            """
version: 1
parameters: {p: 1}
model:
  compartments: {X: 1}
  stages: {X: {count: 2}}
  levers: {u: 0}
  transitions: {loss: X -> @ X}
policies: [{type: tiers, signal: X, lever: u, levels: [{on_above: 1, value: 1}]}]
outcomes: {x: final(X)}
solve: {parameter: p, min: 0, max: 1, outcome: x, target: 1}
outputs: {hub: {location: US, targets: {x: {of: X}}}}
simulation: {days: 7, start_date: 2020-01-05, precision: {outcome: x, relative: 0.1}}
""",
            Samples.SIR + "policies: [{type: rule, memory: {m: {next: 1}}, set: {lockdown: m}}]",
            Samples.SIR + "policies: [{type: schedule, lever: lockdown, points: [[1, 1]]}]",
            Samples.SIR + "policies: [{type: pid, signal: I, lever: lockdown, target: 1, kp: 1}]");

    public static List<Path> examples() throws IOException {
        try (Stream<Path> files = Files.list(ROOT.resolve("examples"))) {
            return files.filter(file -> file.toString().endsWith(".yaml"))
                    .sorted()
                    .toList();
        }
    }

    private static String schemaText() throws IOException {
        return Files.readString(ROOT.resolve("docs/scenario.schema.json"));
    }

    private static Schema schema() throws IOException {
        return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                .getSchema(schemaText());
    }

    @ParameterizedTest
    @MethodSource("examples")
    void everyExampleFitsTheSchema(Path example) throws IOException {
        assertThat(schema().validate(
                                JsonText.of(YamlReader.read(Files.readString(example), new ArrayList<>())),
                                InputFormat.JSON))
                .isEmpty();
    }

    @Test
    void theSchemaCatchesAMisspeltKey() throws IOException {
        assertThat(schema().validate(Scenario.read(Samples.SIR).json().replace("days", "dais"), InputFormat.JSON))
                .isNotEmpty();
    }

    /** Every quoted word of the readers is offered as a key at every place of the samples, and those that they take must be the schema's. */
    @Test
    void theSchemaHasTheKeysThatTheReadersTake() throws IOException {
        JsonNode schema = new ObjectMapper().readTree(schemaText());
        IdentityHashMap<JsonNode, Set<String>> taken = new IdentityHashMap<>();
        List<String> samples = new ArrayList<>(SELDOM_USED);
        for (Path example : examples()) {
            samples.add(Files.readString(example));
        }
        Set<String> words = quotedWords();
        for (String sample : samples) {
            Node.Mapping document = (Node.Mapping) YamlReader.read(sample, new ArrayList<>());
            List<Problem> problems = new ArrayList<>();
            Map<String, JsonNode> places = new HashMap<>();
            Node.Mapping crowded = (Node.Mapping)
                    crowded(Field.root(document.without("variants"), new ArrayList<>()), schema, schema, words, places);
            var unused = VariantReader.read("base", Map.of(), crowded, problems, Datasets.UNOPENED, null);
            var unusedToo = QuestionReader.read(
                    Field.root(crowded, problems), Scenario.read(sample).variants());
            Set<String> refused = problems.stream()
                    .filter(problem -> problem.cause().startsWith("unknown key"))
                    .map(Problem::key)
                    .collect(Collectors.toSet());
            places.forEach((path, place) -> words.stream()
                    .filter(word -> !refused.contains(path.isEmpty() ? word : path + "." + word))
                    .forEach(taken.computeIfAbsent(place, key -> new TreeSet<>())::add));
        }

        assertThat(taken).hasSizeGreaterThan(30);
        assertThat(taken)
                .allSatisfy((place, keys) -> assertThat(keys)
                        .containsExactlyInAnyOrderElementsOf(place.get("properties").properties().stream()
                                .map(Map.Entry::getKey)
                                .toList()));
    }

    private static Set<String> quotedWords() throws IOException {
        Set<String> words = new TreeSet<>();
        try (Stream<Path> files = Files.walk(Path.of("src/main/java/io/epiloop/scenario"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Pattern.compile("\"([a-z][a-z0-9_]*)\"")
                        .matcher(Files.readString(file))
                        .results()
                        .forEach(word -> words.add(word.group(1)));
            }
        }
        return words;
    }

    /** The field with every word added, with no value, wherever the schema lists the keys. Those places are noted by their paths. */
    private static Node crowded(
            Field field, JsonNode given, JsonNode schema, Set<String> words, Map<String, JsonNode> places) {
        JsonNode place =
                given.has("$ref") ? schema.at(given.get("$ref").asText().substring(1)) : given;
        for (JsonNode option : place.has("oneOf") ? place.get("oneOf") : place.path("anyOf")) {
            JsonNode type = option.at("/properties/type/const");
            if (option.has("properties")
                    && (type.isMissingNode()
                            || type.asText().equals(field.get("type").optionalText()))) {
                place = option;
            }
        }
        JsonNode here = place;
        if (field.node() instanceof Node.Sequence) {
            return new Node.Sequence(
                    field.items().stream()
                            .map(item -> crowded(item, here.path("items"), schema, words, places))
                            .toList(),
                    0);
        }
        if (!(field.node() instanceof Node.Mapping)) {
            return field.node();
        }
        Map<String, Node> entries = new LinkedHashMap<>();
        field.entries()
                .forEach(entry -> entries.put(
                        entry.name(),
                        crowded(
                                entry,
                                here.path("properties").has(entry.name())
                                        ? here.get("properties").get(entry.name())
                                        : here.path("additionalProperties"),
                                schema,
                                words,
                                places)));
        if (here.has("properties")
                && here.path("additionalProperties").isBoolean()
                && !field.path().matches(".*\\.(age|region)\\b.*")) {
            places.put(field.path(), here);
            words.forEach(word -> entries.putIfAbsent(word, new Node.Empty(0)));
        }
        return new Node.Mapping(entries, 0);
    }
}

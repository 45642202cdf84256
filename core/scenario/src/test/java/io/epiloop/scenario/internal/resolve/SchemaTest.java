package io.epiloop.scenario.internal.resolve;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.epiloop.scenario.internal.document.JsonText;
import io.epiloop.scenario.internal.document.YamlReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

public class SchemaTest {
    private static final Path ROOT = Path.of(System.getProperty("epiloop.root"));

    private static final String REGENERATE = "mvn -q test -pl core/scenario -Dtest=SchemaTest -Dschema.write";

    public static List<Path> examples() throws IOException {
        try (Stream<Path> files = Files.list(ROOT.resolve("examples"))) {
            return files.filter(file -> file.toString().endsWith(".yaml"))
                    .sorted()
                    .toList();
        }
    }

    private static boolean fits(String yaml) throws IOException {
        Schema schema = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                .getSchema(SchemaWriter.text());
        return schema.validate(JsonText.of(YamlReader.read(yaml, new ArrayList<>())), InputFormat.JSON)
                .isEmpty();
    }

    /** A scenario with strata, and these sections too. */
    private static String scenario(String sections) {
        return "{version: 1, strata: {age: [young, old]}, model: {compartments: {S.age: [1, 2]}}, simulation: {days: 1}, "
                + sections + "}";
    }

    private static void assertUpToDate(String file, String generated) throws IOException {
        if (Boolean.getBoolean("schema.write")) {
            Files.writeString(ROOT.resolve(file), generated);
        }
        assertThat(Files.readAllLines(ROOT.resolve(file)))
                .withFailMessage("%s is stale; regenerate it with: %s", file, REGENERATE)
                .isEqualTo(generated.lines().toList());
    }

    @Test
    void theCommittedSchemaIsThatOfTheDeclarations() throws IOException {
        assertUpToDate("docs/scenario.schema.json", SchemaWriter.text());
    }

    @Test
    void theCommittedPageOfKeysIsThatOfTheDeclarations() throws IOException {
        assertUpToDate("docs/reference/keys.md", KeyPageWriter.text());
    }

    /** The schema is written by other code, so a key that the page's writer overlooks shows up here. */
    @Test
    void thePageOfKeysHasEveryKeyOfTheSchemaUnderDistinctHeadings() throws IOException {
        String page = KeyPageWriter.text();
        Set<String> names = new TreeSet<>();
        collectKeys(new ObjectMapper().readTree(SchemaWriter.text()), names);
        names.remove("type");

        assertThat(names).contains("days", "kp", "outdoor_share");
        assertThat(names).allSatisfy(name -> assertThat(page).contains("\n| `" + name + "` | "));
        assertThat(page.lines().filter(line -> line.startsWith("#"))).doesNotHaveDuplicates();
    }

    private static void collectKeys(JsonNode schema, Set<String> names) {
        schema.path("properties").fieldNames().forEachRemaining(names::add);
        schema.forEach(child -> collectKeys(child, names));
    }

    @ParameterizedTest
    @MethodSource("examples")
    void everyExampleFitsTheSchema(Path example) throws IOException {
        assertThat(fits(Files.readString(example))).isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "variants: {a: null, b: {sweep: null, policies: null, simulation: {method: null, precision: {outcome: null}}}}",
                "variants: {a: {model: {graph: {degree: 4}, response: {type: null}, levers: {any: 1}}}}",
                "variants: {a: {parameters: {p: {type: gamma, sd: null, shape: 2}, q: {max: 3}}}}",
                "parameters: {a.age: {young: 1, old: 2}, b.age.age2: [[1, 2], [3, 4]], c.age: {path: c.csv, sheet: 2}}",
                "parameters: {a.age: {type: uniform, min: 0, max: 1}, b.age: {young: {type: beta, alpha: 1, beta: 1}, old: 1}}",
                "signals: {cases.age: {of: S.age, delay: {mean: 2, sd: 1}}, late: {of: S, delay: 3}}",
                "outputs: {trajectories: all, hub: {tasks: {path: t.json}, targets: {a: {of: S}, b: [{of: S, values: {location: 6}}]}}}"
            })
    void patchesAndStrataFitTheSchema(String sections) throws IOException {
        assertThat(fits(scenario(sections))).isTrue();
    }

    /** Each case fits as it is, and no longer once the word before the '?' has lost its last letter. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "outcomes?: {}",
                "variants: {a: {simulation: {days?: 1}}}",
                "variants: {a: {simulation: {method: leap?}}}",
                "variants: {a: {model: {tests: {delay?: 1}}}}",
                "variants: {a: {model: {events: [{at: 1, move: [{from: S, to: R, share?: 1}]}]}}}",
                "parameters: {p: {type: normal, mean?: 1}}",
                "parameters: {p.age: {type: normal?, mean: 1}}",
                "signals: {s.age: {of: S, delay: {mean?: 1}}}",
                "policies: [{type: pid, signal: S, lever: u, target: 1, smoothing?: 1}]",
                "policies: [{type: rule?, set: {u: 1}}]",
                "optimise: {parameters: {p: {step?: 1}}}",
                "outputs: {hub: {targets: {a: [{of: S, whole?: true}]}}}"
            })
    void theSchemaCatchesAMisspeltWord(String sections) throws IOException {
        assertThat(fits(scenario(sections.replace("?", "")))).isTrue();
        assertThat(fits(scenario(sections.replaceFirst(".\\?", "")))).isFalse();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "variants: {a: {outputs: {}}}",
                "policies: [{type: schedule, lever: u}]",
                "policies: [{type: rule, set: {u: 1}, kp: 1}]"
            })
    void theSchemaCatchesAKeyThatIsMissingOrOutOfPlace(String sections) throws IOException {
        assertThat(fits(scenario(sections))).isFalse();
    }
}

package io.epiloop.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SchemaTest {
    private static final Path ROOT = Path.of(System.getProperty("epiloop.root"));

    static List<Path> examples() throws IOException {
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

    @Test
    void theSchemaListsTheSimulationKeysThatTheReaderTakes() throws IOException {
        List<String> listed = new ArrayList<>();
        new ObjectMapper()
                .readTree(schemaText())
                .at("/$defs/simulation/properties")
                .fieldNames()
                .forEachRemaining(listed::add);
        assertThat(Samples.problems(() -> Samples.sir("simulation: {zzzzzzzz: 1}"))
                        .get(0)
                        .cause())
                .endsWith("choose from " + String.join(", ", listed));
    }
}

package io.epiloop.scenario.internal.resolve;

import static io.epiloop.scenario.SavedFiles.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.Draw;
import io.epiloop.scenario.Overrides;
import io.epiloop.scenario.SavedFiles;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DrawFilesTest {
    private static final String BOTH =
            "parameters: {beta: {type: file, path: p.csv}, gamma: {type: file, path: p.csv}}";
    private static final byte[] POSTERIOR = text("beta,gamma~0.31,0.14~0.28,0.12~0.25,0.11");

    private static Scenario read(String sections, byte[] file) {
        return Scenario.read(
                text("version: 1~model: {compartments: {X: 1}}~simulation: {days: 1, seed: 1}~" + sections),
                Overrides.NONE,
                new Datasets((path, hash) -> file));
    }

    private static List<Draw.Rows> draws(Scenario scenario, int variant) {
        return scenario.variants().get(variant).draws().stream()
                .map(Draw::law)
                .filter(Draw.Rows.class::isInstance)
                .map(Draw.Rows.class::cast)
                .toList();
    }

    private static List<String> streams(Scenario scenario, int variant) {
        return draws(scenario, variant).stream().map(Draw.Rows::file).toList();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "#N/A",
                "#DIV/0!",
                "#VALUE!",
                "#NAME?",
                "#NV",
                "#WERT!",
                "#ZAHL!",
                "#¡VALOR!",
                "#¿NOMBRE?",
                "#N/D",
                "#I/T",
                "#Н/Д",
                "#ЗНАЧ!",
                "#SAKNAS!",
                "#SPILL!",
                "#GETTING_DATA",
                "Err:502",
                "#######"
            })
    void anErrorValueIsRefusedWithItsLineWhereverItStands(String error) {
        for (String separator : List.of(",", ";", "\t", " ")) {
            for (String rows : List.of(
                    "0.3,0.1~0.2,0.1~E,0.1~0.4,0.1:4",
                    "E,0.1~0.3,0.1:2",
                    "0.3,0.1~0.2,0.1~0.3,E:4",
                    "E,E~0.3,0.1~0.2,0.1:2")) {
                String file = "beta,gamma~" + rows.substring(0, rows.length() - 2);
                boolean isRule = error.matches("#+") && (separator.equals(" ") || file.contains("E,E"));
                if (!isRule) {
                    assertThatThrownBy(() ->
                                    read(BOTH, text(file.replace(",", separator).replace("E", error))))
                            .as(file + separator)
                            .hasMessageContaining("line " + rows.substring(rows.length() - 1) + ": '" + error + "'");
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            beta,gamma~#N/A marks a gap~#TODO~#0.9,0.9~#######~1,2~3,4~5,7    | 1 3 5 |
            ,beta,gamma~0,1,2~1,3,4~2,5,7~I alt,9,13                          | 1 3 5 | line 5 (I alt)
            ,beta,gamma~0,1,2~1,3,4~2,5,6~Moyenne,3,4~Écart,2,2               | 1 3 5 | line 5 (Moyenne), line 6
            beta,gamma~1,2~3,4~5,7~2,2~11,15                                  | 1 3 5 2 | line 6 (11)
            beta,gamma~1,2~3,4~4,6                                            | 1 3 4 | line 4 equals the sum
            beta,gamma~1,2~3,4~5,7~2,2~11,3                                   | 1 3 5 2 11 |
            lp,beta,gamma~9,1,2~8,3,4                                         | 1 3 | columns left out: lp
            Our fit~beta,gamma~1,2~3,4~Source: us                             | 1 3 | line 5 (Source: us)
            x,beta,gamma~min,1,2~median,3,4~max,7,7                           | 1 3 7 | columns left out: x
            beta gamma~100 200~300 400                                        | 100 300 |
            '# beta gamma~1.0e+00 2.0e+00~3.0e+00 4.0e+00'                    | 1 3 |
            "beta" "gamma"~"1" 5 2~"2" 3 4                                    | 5 3 | one name short
            beta,gamma~0.7%,1~1.1%,2                                          | 0.007 0.011 |
            """)
    void whatIsNoDrawIsLeftOutWithANote(String file, String betas, String note) {
        Scenario scenario = read(BOTH, text(file));

        assertThat(draws(scenario, 0).get(0).values())
                .containsExactly(List.of(betas.split(" ")).stream()
                        .mapToDouble(Double::parseDouble)
                        .toArray());
        assertThat(draws(scenario, 0).get(1).values()).hasSize(betas.split(" ").length);
        assertThat(scenario.notes())
                .matches(notes ->
                        note == null ? notes.isEmpty() : notes.toString().contains(note));
    }

    @Test
    void aStreamDependsOnNeitherTheBytesNorTheName() {
        byte[] plain = text("beta,gamma~0.3,0.1~0.5,0.2~");
        List<String> streams = streams(read(BOTH, plain), 0);

        assertThat(streams).containsExactly(Datasets.sha256(plain), Datasets.sha256(plain));
        assertThat(streams(
                        read(
                                BOTH.replaceFirst("p.csv", "./p.csv").replace("p.csv", "q.txt"),
                                text("n;gamma;beta\r~1;0,10;0,3\r~2;0,2;0,5\r~")),
                        0))
                .isEqualTo(streams);
    }

    @Test
    void variantsStayPairedAndFilesIndependent() {
        Scenario scenario = read(BOTH + """

                variants:
                  both: {}
                  fixed: {parameters: {beta: 1}}
                  other_law: {parameters: {beta: {type: uniform, min: 0, max: 1, path: null}}}
                  swapped: {parameters: {beta: {path: q.csv}, gamma: {path: q.csv}}}
                  split: {parameters: {beta: {path: r.csv}}}
                """, POSTERIOR);
        String shared = streams(scenario, 0).get(0);

        for (int variant = 0; variant < 4; variant++) {
            assertThat(streams(scenario, variant)).containsOnly(shared);
        }
        assertThat(streams(scenario, 4)).doesNotHaveDuplicates().endsWith(shared);
        assertThat(Variant.read("x", scenario.variants().get(1).json(), new Datasets((path, hash) -> POSTERIOR))
                        .draws())
                .singleElement()
                .matches(draw -> ((Draw.Rows) draw.law()).file().equals(shared));
        assertThat(Scenario.read(scenario.json()).json()).isEqualTo(scenario.json());
    }

    @Test
    void theSheetsOfAWorkbookAreTablesOfTheirOwn() {
        String rows = SavedFiles.rows("a,b,c~1,2,3~4,5,6");
        List<String> streams = streams(
                read(
                        "parameters: {a: {type: file, path: w, sheet: X}, b: {type: file, path: w, sheet: 1}, c: {type: file, path: w, sheet: Y}}",
                        SavedFiles.workbook("X", rows, "Y", rows)),
                0);

        assertThat(streams.get(0)).isEqualTo(streams.get(1)).isNotEqualTo(streams.get(2));
    }

    @Test
    void aScenarioThatTheFirstReleaseResolvedKeepsItsStreamButOneThatAClientPinnedDoesNot() {
        byte[] file = text("beta,gamma~0.7%,1");
        String hash = Datasets.sha256(file);
        String old = read(BOTH, file).json().replaceAll("&stream=\\w+", "");
        Datasets files = new Datasets((path, sha256) -> file);
        Scenario again = Scenario.read(old.getBytes(StandardCharsets.UTF_8), Overrides.NONE, files);

        assertThat(again.json()).isEqualTo(old);
        assertThat(streams(again, 0)).containsOnly(hash);
        assertThat(draws(again, 0).get(0).values()).containsExactly(0.7 / 100);
        assertThat(streams(Scenario.read(again.variants().get(0).json(), files), 0))
                .containsOnly(hash);
        assertThat(streams(read(BOTH.replace("p.csv", "p.csv#sha256=" + hash), file), 0))
                .isEqualTo(streams(read(BOTH, file), 0));
    }
}

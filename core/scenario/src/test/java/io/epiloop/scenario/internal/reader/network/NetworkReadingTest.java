package io.epiloop.scenario.internal.reader.network;

import static org.assertj.core.api.Assertions.assertThat;

import io.epiloop.scenario.Datasets;
import io.epiloop.scenario.EdgeList;
import io.epiloop.scenario.NetworkModel;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Problem;
import io.epiloop.scenario.Samples;
import io.epiloop.scenario.Scenario;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkReadingTest {
    private static final String NETWORK = """
            version: 1
            model:
              type: network
              population: 100000
              graph: {type: regular, degree: 10}
              contacts_per_day: 5
              transmission: 0.09
              latent: {type: fixed, mean: 6}
              infectious: {type: fixed, mean: 8}
              initial_infectious: 1
            simulation: {days: 10, seed: 1}
            """;

    private static Scenario withFile(byte[] file, String options) {
        return Scenario.read(
                NETWORK.replace("  population: 100000\n", "")
                        .replace("regular, degree: 10", "file, path: g.txt" + options),
                new Datasets((path, hash) -> file));
    }

    private static Scenario withFile(String text, String options) {
        return withFile(text.translateEscapes().getBytes(StandardCharsets.UTF_8), options);
    }

    private static String edges(Scenario scenario) {
        EdgeList edges = ((NetworkModel.GraphSpec.FromFile)
                        ((NetworkModel) scenario.variants().get(0).model()).graph())
                .edges();
        return IntStream.range(0, edges.from().length)
                .mapToObj(i -> edges.from()[i] + "-" + edges.to()[i] + ":" + Numbers.text(edges.weights()[i]))
                .collect(Collectors.joining(" "));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "7 8\n8 9",
                "# people\r\n7\t8\r\n\r\n8\t9\r\n",
                "source,target\n7,8\n8,9\n,\n",
                "\ufeffeins;zwei\n7;8\n8;9",
                "7|8\n8|9",
                "  7   8  # first\n  8   9",
                "7 8 {}\n8 9 {}",
                "Al,Bo\nBo,Cy",
                "from,to\n\"A,l\",Bob\nBob,Cyd",
                "A l\tBob\nBob\tCyd",
                "\"\",\"from\",\"to\"\n\"1\",7,8\n\"2\",8,9"
            })
    void readsAnEdgeListHoweverItIsSaved(String text) {
        assertThat(edges(withFile(text, ""))).isEqualTo("0-1:1 1-2:1");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "7 8 0.5\n8 9 2",
                "7;8;0,5\n8;9;2",
                "7 8 0,5\n8 9 2",
                "a,b,0.5\nb,c,2",
                "Weight,Source,Target\n0.5,7,8\n2,8,9",
                "7 8 {'weight': 0.5}\n8 9 {'weight': 2}"
            })
    void readsWeights(String text) {
        assertThat(edges(withFile(text, ""))).isEqualTo("0-1:0.5 1-2:2");
    }

    @Test
    void sumsTimedContactsAndAsksWhereTheyCouldBeWeights() throws IOException {
        String timed = "20 7 8\n40 8 7\n40 8 9";
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(zipped)) {
            out.write(("t i j\n" + timed).getBytes(StandardCharsets.UTF_16));
        }
        assertThat(List.of(
                        withFile(timed, ", format: contacts"),
                        withFile(zipped.toByteArray(), ""),
                        withFile("20 a b\n40 b a\n40 b c", "")))
                .extracting(NetworkReadingTest::edges)
                .containsOnly("0-1:2 1-2:1");
        assertThat(edges(withFile(timed, ", format: edges"))).isEqualTo("2-0:8 3-1:9");
        assertThat(Samples.problems(() -> withFile(timed, "")).get(0).cause())
                .contains("add 'format: edges' or 'format: contacts'");
    }

    @Test
    void loopsAndRepeatsAreDroppedWithANote() {
        Scenario scenario = withFile("0 0\n0 1\n1 0", "");
        assertThat(edges(scenario)).isEqualTo("0-1:1");
        assertThat(scenario.notes())
                .containsExactly(
                        "graph file: 2 people and 1 edges",
                        "graph file: dropped 1 loop(s), first on line 1",
                        "graph file: dropped 1 repeated edge(s), first on line 3");
    }

    @Test
    void eachBadLineGetsItsNumber() {
        assertThat(Samples.problems(() -> withFile("# c\n1 2 1\n3\n4 5 -1\n6 7 1 9", ", format: edges")))
                .extracting(Problem::toString)
                .containsExactly(
                        "line 4: model.graph.path: g.txt, line 3: expected 3 cells, as on the first line, but found 1",
                        "line 4: model.graph.path: g.txt, line 4: the weight '-1' is not a number from 0 to 1000000000000000",
                        "line 4: model.graph.path: g.txt, line 5: expected 3 cells, as on the first line, but found 4");
    }

    @Test
    void aResolvedScenarioIsPinnedToItsFile() {
        String resolved = withFile("1 2", "").json();
        assertThat(resolved).contains("g.txt#sha256=" + Datasets.sha256("1 2".getBytes(StandardCharsets.UTF_8)));
        assertThat(Samples.problems(() -> Scenario.read(resolved, new Datasets((path, hash) -> new byte[1])))
                        .get(0)
                        .cause())
                .contains("not that of its hash");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            model: {response: {type: quarantine, window: 5}}                     | has no effect under response quarantine
            model: {response: {type: track_and_quarantine}, tests: {delay: 1}}   | has no effect under response track_and_quarantine
            model: {quarantine: {days: 7}}                                       | has no effect under response none
            model: {response: {type: quarantine}, levers: {test_capacity: 5}}    | has no effect
            model: {response: {type: track_and_test}, levers: {quarantine_threshold: 0.1}} | every contact is then tested
            model: {response: {type: random_tests}}                              | needs this lever
            model: {imports: {rate: 1, first: 3}}                                | has no effect
            model: {latent: {shape: 2}}                                          | unknown key 'shape'
            model: {levers: {lokdown: 0}}                                        | did you mean 'lockdown'?
            model: {transmission: 9}                                             | from 0 to 1
            model: {population: 10}                                              | needs a larger population
            model: {population: null}                                            | is required
            model: {initial_infectious: 100001}                                  | from 0 to 100000
            simulation: {method: leap}                                           | exact only
            simulation: {report_every: 0.5}                                      | whole days
            """)
    void oneMistakeGetsOneMessage(String patch, String cause) {
        assertThat(Samples.problems(() -> Scenario.read(NETWORK).patched(patch)))
                .singleElement()
                .extracting(Problem::cause)
                .asString()
                .contains(cause);
    }

    @Test
    void whatCouldBeMisreadIsRefusedOrNoted() {
        assertThat(Samples.problems(() -> withFile("a\tb\t1,200", "")).get(0).cause())
                .contains("thousands or decimals");
        assertThat(Samples.problems(() -> withFile("target,weight\na,1", ""))
                        .get(0)
                        .cause())
                .contains("only one person");
        assertThat(withFile("Al Bo\nal Cy", "").notes()).contains("graph file: 'Al' and 'al' are read as two people");
    }
}

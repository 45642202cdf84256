package io.epiloop.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LimitsTest {
    private static final String NETWORK = """
            version: 1
            model: {type: network, GRAPH, contacts_per_day: 1, transmission: 0.1, latent: {type: fixed, mean: 1}, infectious: {type: fixed, mean: 1}, initial_infectious: 1}
            simulation: {days: 1}
            """;

    private static String strata(int labels) {
        return IntStream.range(0, labels)
                .mapToObj(i -> "x" + i)
                .collect(Collectors.joining(", ", "strata: {a: [", "]}\n"));
    }

    private static byte[] bomb() throws IOException {
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(zipped)) {
            out.write(new byte[1 << 20]);
        }
        byte[] member = zipped.toByteArray();
        for (int i = 0; i < 300; i++) {
            zipped.write(member);
        }
        return zipped.toByteArray();
    }

    private static Scenario past(Limit limit) {
        return switch (limit) {
            case SCENARIO_KIB -> Scenario.read(new byte[600_000], Overrides.NONE, Datasets.UNOPENED);
            case NESTING -> Scenario.read("[".repeat(5000));
            case VALUES ->
                Scenario.read("a0: &a0 [1, 1]\n"
                        + IntStream.range(1, 40)
                                .mapToObj(i -> "a" + i + ": &a" + i + " [*a" + (i - 1) + ", *a" + (i - 1) + "]\n")
                                .collect(Collectors.joining()));
            case EXPRESSION_NESTING -> Samples.sir("parameters: {x: " + "(".repeat(500) + "1" + ")".repeat(500) + "}");
            case COMPARTMENTS -> Samples.sir(strata(5001) + "model: {compartments: {X.a: 0}, stages: {X.a: 100}}");
            case STRATIFIED_VALUES -> Samples.sir(strata(200) + "model: {compartments: {X.a.a2.a3: 0}}");
            case TRANSITIONS ->
                Samples.sir(strata(600)
                        + "model: {transitions: {x.a: 'S -> I @ 1'}}\nsweep: {beta: {from: 1, to: 9000, step: 1}}");
            case SUM_TERMS -> Samples.sir(strata(2300) + "parameters: {p.a: 1, q.a: 'total(a2, p.a + p.a2)'}");
            case VARIANTS -> Samples.sir("{variants: {a: {}, b: {}}, sweep: {beta: {from: 1, to: 6000, step: 1}}}");
            case REPLICATES ->
                Samples.sir("{simulation: {replicates: 1e6}, sweep: {beta: {from: 1, to: 101, step: 1}}}");
            case ROWS -> Samples.sir("simulation: {days: 1e6}");
            case POPULATION ->
                Scenario.read(NETWORK.replace("GRAPH", "population: 6e7, graph: {type: regular, degree: 1}"));
            case TRAJECTORY_MIB -> Samples.sir("{outputs: {trajectories: all}, simulation: {replicates: 1e7}}");
            case UNPACKED_MIB, DATASET_MIB ->
                Scenario.read(
                        NETWORK.replace("GRAPH", "graph: {type: file, path: g}"), new Datasets((path, hash) -> bomb()));
        };
    }

    /** The size of a data file is checked by whoever opens it, and so in the system tests. */
    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"DATASET_MIB", "SUM_TERMS"})
    void aRefusalNamesItsLimit(Limit limit) {
        assertThat(Samples.problems(() -> past(limit)))
                .singleElement()
                .extracting(Problem::cause)
                .asString()
                .contains("EPILOOP_MAX_" + limit, "limit of " + limit.most());
    }

    @Test
    @Tag("long")
    void totalsWithTooManyTermsAreRefused() {
        aRefusalNamesItsLimit(Limit.SUM_TERMS);
    }

    @Test
    void anyStringOfTokensIsAnExpressionOrGetsACleanError() {
        List<String> tokens = List.of(
                "1",
                "0",
                ".5e",
                "1e999",
                "N",
                "I",
                "t",
                "+",
                "-",
                "*",
                "/",
                "^",
                "(",
                ")",
                ",",
                "<",
                "==",
                "and",
                "not",
                "if(",
                "min(",
                "log(",
                "count(",
                "peak(",
                "2020-02-30",
                " ",
                "é");
        Random random = new Random(1);
        int accepted = 0;
        for (int i = 0; i < 5000; i++) {
            String text = random.ints(1 + random.nextInt(9), 0, tokens.size())
                    .mapToObj(tokens::get)
                    .collect(Collectors.joining());
            try {
                accepted += Scenario.read(
                                Samples.SIR + (i % 2 == 0 ? "observables" : "outcomes") + ": {x: \"" + text + "\"}")
                        .variants()
                        .size();
            } catch (InvalidScenarioException e) {
                assertThat(e.problems()).as(text).allMatch(problem -> problem.line() == 10);
            }
        }
        assertThat(accepted).isBetween(50, 4000);
    }
}

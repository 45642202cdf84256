package io.epiloop.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StrataReadingTest {
    private static final String TWO_WAYS = """
            version: 1
            strata: {age: [0_4, old], region: [north, south]}
            parameters: {N.age.region: [[1, 2], [3, 4]], rate.age: {old: 2, 0_4: 1}}
            model:
              compartments: {S.age.region: N.age.region}
              transitions:
                move: S.age.region -> S.age.region2 @ rate.age * S.age.region
            simulation: {days: 1, seed: 1}
            """;

    private static Variant withMatrix(String file) {
        Scenario scenario = Scenario.read(
                TWO_WAYS.replace("[[1, 2], [3, 4]]", "{path: n.csv}"),
                new Datasets((path, hash) -> file.getBytes(StandardCharsets.UTF_8)));
        return Scenario.read(scenario.json()).variants().get(0);
    }

    @Test
    void entriesRepeatOverTheirIndicesAndTotalsComeFree() {
        Variant variant = Scenario.read(TWO_WAYS).variants().get(0);

        assertThat(variant.series())
                .extracting(Variant.Series::name)
                .containsExactly(
                        "S.0_4.north",
                        "S.0_4.south",
                        "S.old.north",
                        "S.old.south",
                        "S",
                        "S.0_4",
                        "S.old",
                        "S.north",
                        "S.south");
        assertThat(((CompartmentModel) variant.model()).transitions())
                .extracting(CompartmentModel.Transition::name)
                .containsExactly(
                        "move.0_4.north.south", "move.0_4.south.north", "move.old.north.south", "move.old.south.north");
        assertThat(Samples.initial(variant, 2)).isEqualTo(3);
    }

    @Test
    void oneStratumMayBeSetApart() {
        Variant variant = Scenario.read(TWO_WAYS)
                .patched("parameters: {N.old.south: 9}")
                .variants()
                .get(0);

        assertThat(IntStream.range(0, 4).mapToDouble(i -> Samples.initial(variant, i)))
                .containsExactly(1.0, 2.0, 3.0, 9.0);
        assertThat(Scenario.read(TWO_WAYS)
                        .patched("sweep: {N.old.north: [7, 8]}")
                        .variants())
                .extracting(each -> Samples.initial(each, 2))
                .containsExactly(7.0, 8.0);
        assertThat(Samples.initial(
                        Scenario.read(
                                        TWO_WAYS.getBytes(StandardCharsets.UTF_8),
                                        new Overrides(Map.of("N.old.north", "6"), null, null),
                                        Datasets.UNOPENED)
                                .variants()
                                .get(0),
                        2))
                .isEqualTo(6);
    }

    @Test
    void aFileGoesByItsLabelsAndIsWrittenIntoTheScenario() {
        assertThat(Samples.initial(withMatrix(",South,North\nold,4,3\n0-4,2,1\n"), 2))
                .isEqualTo(3);
        assertThatThrownBy(() -> withMatrix("1,2,3\n4,5,6\n7,8,9.5\n"))
                .hasMessageContaining("3 rows of 3 numbers, and the strata need 2 of 2");
        assertThatThrownBy(() -> withMatrix(",east,north\n0-4,1,2\nold,3,4\n"))
                .hasMessageContaining("neither the labels nor in their order");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            dense  | N.old       | did you leave out an index? Give them all, as in 'N.old.north'
            dense  | N           | did you leave out an index? Give them all, as in 'N.young.north'
            sparse | N.old       | did you leave out an index? Give them all, as in 'N.old.north'
            dense  | M.old.north | unknown name 'M.old.north'; did you mean
            """)
    void aParameterThatLacksAnIndexIsNotTakenForAMisspelling(String algorithm, String used, String cause) {
        String scenario = """
                version: 1
                strata: {age: [young, old], region: [north, south]}
                parameters: {N.age.region: 10}
                model: {compartments: {E.age.region: 1}, transitions: {leave: E.old.north -> @ 1}}
                observables: {x: %s}
                simulation: {days: 1, algorithm: %s}
                """.formatted(used, algorithm);
        assertThatThrownBy(() -> Scenario.read(scenario)).hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            parameters: {rate.age: [1, 2, 3]}      | has 3 values, and age has 2 labels
            parameters: {rate.age: {olde: 3}}      | did you mean 'old'?
            observables: {x: S.age}                | the index 'age' has no value here
            observables: {x.age: rate * S.age}     | unknown name 'rate'
            strata: {region: [north, old]}         | unlike every other label
            """)
    void aMistakeIsNamed(String patch, String cause) {
        assertThatThrownBy(() -> Scenario.read(TWO_WAYS).patched(patch))
                .isInstanceOf(InvalidScenarioException.class)
                .hasMessageContaining(cause);
    }
}

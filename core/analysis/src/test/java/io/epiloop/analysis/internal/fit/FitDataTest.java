package io.epiloop.analysis.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Scenario;
import java.util.Map;
import java.util.stream.Stream;
import org.hipparchus.distribution.continuous.LogNormalDistribution;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.distribution.discrete.BinomialDistribution;
import org.hipparchus.distribution.discrete.PascalDistribution;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How data meet a model in which 10 arrive each day in the north, and 20 in the south. */
class FitDataTest {
    private static final String NEW_IN_THE_NORTH = "cases: {of: X.north, new: true, likelihood: {type: poisson}%s}";

    private static Scenario read(String observations, String data) {
        return Fits.read(
                """
                strata: {region: [north, south]}
                parameters: {rate.region: [10, 20]}
                model: {compartments: {X.region: 0}, transitions: {arrival: -> X.region @ rate.region}}
                fit: {data: {path: data.csv}, observations: {%s}}
                simulation: {method: euler, step: 1, days: 30, start_date: 2026-01-01}
                """.formatted(observations), Map.of("data.csv", data, "weekly.csv", "date,deaths\n2026-01-08,150\n"));
    }

    private static void assertLikelihood(String observations, String data, double expected)
            throws InterruptedException {
        assertThat(Fits.likelihood(read(observations, data), 1, 1).logLikelihood())
                .isCloseTo(expected, within(1e-9));
    }

    private static double poisson(int count, double mean) {
        return new PoissonDistribution(mean).logProbability(count);
    }

    static Stream<Arguments> likelihoods() {
        NormalDistribution normal = new NormalDistribution(20, 3);
        double variance = Math.log(1 + 9.0 / 400);
        return Stream.of(
                Arguments.of("poisson, mean: x / 2", 7, poisson(7, 10)),
                Arguments.of("negative_binomial, size: 4", 31, new PascalDistribution(4, 4.0 / 24).logProbability(31)),
                Arguments.of("negative_binomial, size: 1e15", 31, poisson(31, 20)),
                Arguments.of("binomial, chance: 0.3", 7, new BinomialDistribution(20, 0.3).logProbability(7)),
                Arguments.of("normal, sd: 3", 17, normal.logDensity(17)),
                Arguments.of("rounded_normal, sd: 3", 17, Math.log(normal.probability(16.5, 17.5))),
                Arguments.of("rounded_normal, sd: 3", 37, Math.log(normal.probability(2.5, 3.5))),
                Arguments.of("rounded_normal, sd: 3", 38, Math.log(normal.probability(1.5, 2.5))),
                Arguments.of(
                        "rounded_normal, sd: 1.01",
                        20,
                        Math.log(new NormalDistribution(0, 1.01).probability(-0.5, 0.5))),
                Arguments.of(
                        "rounded_normal, sd: 40", 95, Math.log(new NormalDistribution(20, 40).probability(94.5, 95.5))),
                Arguments.of("rounded_normal, sd: 3", 0, Math.log(normal.cumulativeProbability(0.5))),
                Arguments.of(
                        "rounded_normal, sd: 3",
                        120,
                        Math.log(normal.cumulativeProbability(-79.5) - normal.cumulativeProbability(-80.5))),
                Arguments.of(
                        "lognormal, sd: 3",
                        17,
                        new LogNormalDistribution(Math.log(20) - variance / 2, Math.sqrt(variance)).logDensity(17)),
                Arguments.of(
                        "lognormal, log_sd: 0.5",
                        17,
                        new LogNormalDistribution(Math.log(20) - 0.125, 0.5).logDensity(17)),
                Arguments.of("exact", 20, 0));
    }

    @ParameterizedTest
    @MethodSource("likelihoods")
    void eachLikelihoodHasAllItsConstants(String likelihood, int value, double expected) throws Exception {
        assertLikelihood(
                "cases: {of: X.north, likelihood: {type: " + likelihood + "}}",
                "day,cases\n2," + value + "\n",
                expected);
    }

    @Test
    void aRiseCountsFromThePreviousRowBeItEmptyOrNot() throws Exception {
        String data = "date,cases\n2026-01-03,18\n2026-01-04,\n2026-01-11,77\n";

        assertLikelihood(NEW_IN_THE_NORTH.formatted(""), data, poisson(18, 20) + poisson(77, 70));
        assertLikelihood(NEW_IN_THE_NORTH.formatted(", since: value"), data, poisson(18, 20) + poisson(77, 80));
        assertLikelihood(NEW_IN_THE_NORTH.formatted(", cumulative: true"), data, poisson(59, 80));
        assertLikelihood(
                NEW_IN_THE_NORTH.formatted(", completeness: [0.9, 0.5]"), data, poisson(18, 18) + poisson(77, 35));
    }

    @Test
    void aStreamInAFileOfItsOwnKeepsItsOwnRows() throws Exception {
        assertLikelihood(
                NEW_IN_THE_NORTH.formatted("")
                        + ", deaths: {of: X.south, new: true, data: {path: weekly.csv}, likelihood: {type: poisson}}",
                "day,cases\n1,9\n2,12\n",
                poisson(9, 10) + poisson(12, 10) + poisson(150, 140));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "day,region,cases\n1,south,21\n1,north,9\n2,north,12\n2,south,\n",
                "day,south,north\n1,21,9\n2,NA,12\n",
                "day;cases.north;cases.south;other\r\n2;12;;5\r\n1;9;21;6\r\n"
            })
    void regionsMayStandInRowsOrInColumns(String data) throws Exception {
        assertLikelihood(
                "cases.region: {of: X.region, new: true, likelihood: {type: poisson}}",
                data,
                poisson(9, 10) + poisson(12, 10) + poisson(21, 20));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            day,cases/1,2.5 | whole numbers
            day,cases/1,3/2,-1 | day 2 (2026-01-03) has -1
            day,cases/-1,3 | before the simulation starts
            day,cases/31,3 | raise simulation.days to 31
            day,cases/1.5,3 | within a step
            day,cases/0,3 | nothing is new on day 0
            day,case/1,3 | unknown column 'cases'
            day,cases/1,3/1,4 | keep one of them
            """)
    void dataThatCannotBeFittedAreRefusedWithTheCause(String rows, String message) {
        assertThatThrownBy(() -> read(NEW_IN_THE_NORTH.formatted(""), rows.replace('/', '\n') + "\n"))
                .isInstanceOf(InvalidScenarioException.class)
                .hasMessageContaining(message);
    }

    @Test
    void oneColumnIsNotFittedOnceForEachRegion() {
        assertThatThrownBy(() -> read("cases.region: {of: X.region, likelihood: {type: poisson}}", "day,cases\n1,9\n"))
                .hasMessageContaining("the same values");
    }

    @Test
    void aRiseThatMayCoverTheWrongTimeGetsANote() {
        assertThat(read(NEW_IN_THE_NORTH.formatted(""), "day,cases\n2,70\n9,70\n16,70\n")
                        .notes())
                .anyMatch(note -> note.contains("start the simulation earlier"));
        assertThat(read(NEW_IN_THE_NORTH.formatted(""), "day,cases\n20,9\n21,9\n22,9\n")
                        .notes())
                .anyMatch(note -> note.contains("in the 20 days before it"));
        assertThat(read(NEW_IN_THE_NORTH.formatted(""), "day,cases\n1,\n2,20\n3,\n4,20\n5,\n6,20\n")
                        .notes())
                .anyMatch(note -> note.contains("since: value"));
        assertThat(read(NEW_IN_THE_NORTH.formatted(""), "day,cases\n1,9\n2,9\n3,9\n")
                        .notes())
                .isEmpty();
    }
}

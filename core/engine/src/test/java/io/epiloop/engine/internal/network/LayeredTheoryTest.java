package io.epiloop.engine.internal.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Sample;
import io.epiloop.engine.internal.Ensemble;
import io.epiloop.engine.internal.TransmissionTree;
import io.epiloop.scenario.Variant;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.util.CombinatoricsUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Layers, households, groups, superspreading, vaccines and waning, against results that are known in closed form. */
class LayeredTheoryTest {
    /** Each test goes on with the rest of its model. */
    private static final String FIXED_STAGES = """
            model:
              type: network
              latent: {type: fixed, mean: 1}
              infectious: {type: fixed, mean: 4}
              symptomatic_share: 0
            """;

    /** Student's t with 11 degrees of freedom passes this as rarely as a normal variable passes 4. */
    private static final double T_OF_TWELVE = 6.2;

    /** The mean over 12 populations, each with graphs of its own. */
    private static void assertAcrossGraphs(String model, Map<String, Double> expected) {
        List<Sample> samples = IntStream.range(0, 12)
                .mapToObj(i -> Sample.of(
                        FIXED_STAGES + model + "simulation: {days: 400, report_every: 400, replicates: 1}",
                        "simulation: {seed: " + i + "}"))
                .toList();
        expected.forEach((series, value) -> {
            double[] found = samples.stream()
                    .mapToDouble(sample -> sample.last(series)[0])
                    .toArray();
            assertThat(Sample.mean(found))
                    .as(series)
                    .isCloseTo(value, within(T_OF_TWELVE * Math.sqrt(Sample.variance(found) / 12)));
        });
    }

    private static double fixedPoint(DoubleUnaryOperator map) {
        return DoubleStream.iterate(0, map).skip(5000).findFirst().orElseThrow();
    }

    /** Someone is spared if no edge brings the infection. u is the chance of that for one who is reached along a regular edge. */
    @Test
    void twoLayersHaveTheFinalSizeOfPercolation() {
        double regular = 1 - Math.exp(-4 * 0.5 * 0.15);
        double poisson = 1 - Math.exp(-4 * 0.5 * 0.1 * 0.6);
        double open = 1 - 0.002 - 0.1;
        double u = 0;
        double spared = 0;
        for (int i = 0; i < 5000; i++) {
            double escapesEdge = 1 - regular * 0.9 * (1 - u);
            u = open / 0.9 * Math.pow(escapesEdge, 3) * Math.exp(-8 * poisson * 0.9 * (1 - spared));
            spared = u * escapesEdge;
        }
        assertAcrossGraphs("""
                  population: 40000
                  layers:
                    one: {graph: {type: regular, degree: 4}, contacts_per_day: 2, transmission: 0.15}
                    two: {graph: {type: random, degree: 8}, contacts_per_day: 4, transmission: 0.1, activity: 1 - closed}
                  levers: {closed: 0.4}
                  initial_infectious: 80
                  initial_immune: 4000
                """, Map.of("infected", 36_000 * (1 - spared)));
    }

    /** With fixed stages a household is a Reed–Frost epidemic, whose final size solves Ball's triangular equations. */
    @Test
    void aHouseholdHasItsExactFinalSize() {
        int others = 4;
        double escape = Math.exp(-4 * 0.5 * 0.2);
        double[] law = new double[others + 1];
        for (int j = 0; j <= others; j++) {
            double rest = CombinatoricsUtils.binomialCoefficientDouble(others, j);
            for (int k = 0; k < j; k++) {
                rest -= CombinatoricsUtils.binomialCoefficientDouble(others - k, j - k)
                        * law[k]
                        / Math.pow(escape, (others - j) * (k + 1));
            }
            law[j] = rest * Math.pow(escape, (others - j) * (j + 1));
        }
        Sample sample = Sample.of(FIXED_STAGES + """
                  population: 50
                  layers: {home: {graph: {type: households, sizes: [0, 0, 0, 0, 1]}, contacts_per_day: 2, transmission: 0.2}}
                  initial_infectious: 1
                simulation: {days: 30, report_every: 30, replicates: 20000}
                """);
        Sample.assertLaw(sample.last("infections.home"), law);
    }

    /** Offspring are negative binomial. An outbreak of 60 cases dies out with a chance below 1e-3, which the tolerance dwarfs. */
    @ParameterizedTest
    @ValueSource(doubles = {0.16, 1})
    void superspreadingHasTheExtinctionOfABranchingProcess(double shape) {
        Variant variant = Sample.variant(FIXED_STAGES + """
                  population: 10000
                  graph: {type: clusters, size: 10000}
                  contacts_per_day: 1000
                  transmission: 0.000625
                  dispersion: %s
                  initial_infectious: 1
                simulation: {days: 400}
                """.formatted(shape));
        double[] isMinor = IntStream.range(0, 4000)
                .mapToDouble(replicate -> {
                    Ensemble ensemble = new Ensemble(variant, replicate, 1, Sample.POLICIES, EngineOptions.DEFAULT);
                    double active = 1;
                    for (int day = 2; active > 0 && active < 60; day += 2) {
                        active = ensemble.advanceTo(day)
                                .read(variant.series().get(4).value())[0];
                    }
                    return active == 0 ? 1 : 0;
                })
                .toArray();
        assertThat(variant.series().get(4).name()).isEqualTo("active");
        Sample.assertShare(isMinor, minor -> minor == 1, fixedPoint(q -> Math.pow(1 + 2.5 / shape * (1 - q), -shape)));
    }

    /** In one large cluster, each group's attack rate solves z = 1 − exp(−susceptibility · leak · R · Σ share · infectiousness · z).
     * The first day has no transmission, so the doses come in time, and the first cases lose a quarter of their stage.
     */
    @Test
    void groupsAndALeakyVaccineHaveTheFinalSizeOfAMultitypeEpidemic() {
        DoubleUnaryOperator young = force -> 1 - 0.995 * Math.exp(-0.5 * force);
        DoubleUnaryOperator old = force -> 1 - Math.exp(-1.5 * 0.4 * force);
        double force = fixedPoint(
                f -> 4 * (0.4 * 2 * (young.applyAsDouble(f) - 0.005 / 4) + 0.6 * 0.7 * old.applyAsDouble(f)));
        double admitted = 6000 * old.applyAsDouble(force) * 0.2 * 0.5;
        assertAcrossGraphs(
                """
                  population: 10000
                  groups:
                    young: {share: 0.4, susceptibility: 0.5, infectiousness: 2, hospital_share: 0}
                    old: {share: 0.6, susceptibility: 1.5, infectiousness: 0.7, symptomatic_share: 1, hospital_share: 0.2}
                  graph: {type: clusters, size: 10000}
                  contacts_per_day: 100
                  transmission: 0.005
                  season: 2 * (t >= 1)
                  initial_infectious: {young: 20}
                  hospital: {fatality: 0.3, delay: {type: fixed, mean: 4}, stay: {type: exponential, mean: 3}}
                  vaccination: {doses: 6000, priority: [old], against_infection: 0.6, against_severe: 0.5}
                """,
                Map.of(
                        "infected.young", 4000 * young.applyAsDouble(force),
                        "infected.old", 6000 * old.applyAsDouble(force),
                        "admitted", admitted,
                        "dead.old", 0.3 * admitted));
    }

    /** At the endemic state, a susceptible's wait is 1/force, and S is the share 1/R0. Everyone starts near that state. */
    @Test
    void waningImmunitySettlesWhereOneCaseCausesOne() {
        Sample sample = Sample.of(FIXED_STAGES + """
                  population: 5000
                  graph: {type: clusters, size: 5000}
                  contacts_per_day: 10
                  transmission: 0.05
                  immunity: {type: exponential, mean: 5}
                  initial_infectious: 1200
                  initial_immune: 1300
                observables: {all: S + E + I + R}
                simulation: {days: 100, replicates: 20}
                """);
        assertThat(sample.last("all")).containsOnly(5000);
        Sample.assertMean(sample.last("S"), 2500);
        Sample.assertMean(sample.last("I"), 1000);
    }

    /** A fixed stage gives offspring evenly over days 1 to 5 after infection, and few of them are lost to immunity. */
    @Test
    void theTreeHasTheOffspringAndTheGenerationIntervalOfTheModel() {
        Variant variant = Sample.variant(FIXED_STAGES + """
                  population: 1000000
                  graph: {type: clusters, size: 10000}
                  contacts_per_day: 1
                  transmission: 0.125
                  initial_infectious: 100
                simulation: {days: 150}
                """);
        List<TransmissionTree.Infection> all = IntStream.range(0, 30)
                .boxed()
                .flatMap(replicate -> TransmissionTree.of(variant, replicate, Sample.POLICIES).stream())
                .toList();
        Sample.assertMean(
                all.stream()
                        .filter(each -> each.day() == 0)
                        .mapToDouble(TransmissionTree.Infection::offspring)
                        .toArray(),
                0.5);
        Sample.assertMoments(
                all.stream()
                        .mapToDouble(TransmissionTree.Infection::generationDays)
                        .filter(Double::isFinite)
                        .toArray(),
                3,
                16.0 / 12);
        assertThat(all.stream().mapToInt(TransmissionTree.Infection::offspring).sum())
                .isEqualTo(all.size() - 3000);
    }
}

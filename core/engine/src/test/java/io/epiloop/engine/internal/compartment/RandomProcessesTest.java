package io.epiloop.engine.internal.compartment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Sample;
import io.epiloop.engine.internal.Ensemble;
import io.epiloop.scenario.Method;
import io.epiloop.scenario.Variant;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.hipparchus.distribution.continuous.GammaDistribution;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class RandomProcessesTest {
    private static final String MODEL = """
            model:
              compartments: {X: 0}
              processes:
                drift: {type: random_walk, sd: 0.3, start: 2, every: 0.5}
                shock: {type: gamma_noise, sd: 2, every: 2}
              transitions: {inflow: -> X @ 3 * shock}
            simulation: {days: 8, replicates: 4000}
            """;

    /** The patch that chooses a method, and leaves the replicates alone. */
    static String under(Method method) {
        return "simulation: {method: " + method.key() + (method.traits().hasFixedSteps() ? ", step: 0.25}" : "}");
    }

    private static double[] combined(double[] a, double[] b, DoubleBinaryOperator how) {
        return IntStream.range(0, a.length)
                .mapToDouble(i -> how.applyAsDouble(a[i], b[i]))
                .toArray();
    }

    private static void assertDistribution(double[] values, DoubleUnaryOperator cumulative) {
        double[] equalChances = new double[20];
        Arrays.fill(equalChances, 0.05);
        Sample.assertLaw(
                Arrays.stream(values)
                        .map(value -> Math.min(19, Math.floor(20 * cumulative.applyAsDouble(value))))
                        .toArray(),
                equalChances);
    }

    private static Ensemble start(Variant variant) {
        return new Ensemble(variant, 0, variant.simulation().replicates(), Sample.POLICIES, EngineOptions.DEFAULT);
    }

    @Test
    void aRandomWalkTakesIndependentNormalSteps() {
        Sample sample = Sample.of(MODEL);
        assertThat(sample.at("drift", 0)).containsOnly(2);
        assertDistribution(sample.at("drift", 8), new NormalDistribution(2, 0.3 * Math.sqrt(8))::cumulativeProbability);
        double[] later = combined(sample.at("drift", 8), sample.at("drift", 5), (a, b) -> a - b);
        Sample.assertMoments(later, 0, 0.09 * 3);
        Sample.assertMean(combined(later, sample.at("drift", 5), (a, b) -> a * (b - 2)), 0);
    }

    @ParameterizedTest
    @CsvSource({"2, 0.5", "0.1, 200"})
    void gammaNoiseHoldsIndependentGammaValuesForItsPeriod(double sd, double shape) {
        Sample sample = Sample.of(MODEL, "model: {processes: {shock: {sd: " + sd + "}}}");
        assertDistribution(sample.at("shock", 0), new GammaDistribution(shape, 1 / shape)::cumulativeProbability);
        assertThat(sample.at("shock", 3)).isEqualTo(sample.at("shock", 2));
        Sample.assertMean(combined(sample.at("shock", 1), sample.at("shock", 2), (a, b) -> (a - 1) * (b - 1)), 0);
    }

    /** The integral of the noise over 8 days has mean 8 and variance 8 sd². Counting people adds a Poisson variance. */
    @ParameterizedTest
    @EnumSource(Method.class)
    void everyMethodFollowsTheSameNoise(Method method) {
        String fewer = "simulation: {replicates: 1000}";
        Sample sample = Sample.of(MODEL, under(method), fewer);
        assertThat(sample.at("shock", 6)).isEqualTo(Sample.of(MODEL, fewer).at("shock", 6));
        Sample.assertMoments(sample.last("X"), 24, 9 * 8 * 4 + (method.isStochastic() ? 24 : 0));
        if (!method.isStochastic()) {
            double[] shock = sample.course("shock", 0);
            assertThat(sample.last("X")[0]).isCloseTo(6 * (shock[0] + shock[2] + shock[4] + shock[6]), within(1e-7));
        }
    }

    @Test
    void exactStaysOnTheVectorPathWithTheBytesOfThePlainOne() {
        Variant variant = Sample.variant(
                MODEL, "{model: {transitions: {loss: X -> @ exp(drift - 3) * X}}, simulation: {replicates: 200}}");
        assertThat(new CompiledModel(variant, EngineOptions.DEFAULT).fitsLanes())
                .isTrue();
        assertThat(Sample.of(variant, EngineOptions.DEFAULT).everything())
                .isEqualTo(Sample.of(variant, new EngineOptions(false, true, () -> false))
                        .everything());
    }

    @Test
    void eachStratumHasItsOwnStreamWhichOtherProcessesLeaveAlone() {
        String model = """
                strata: {region: [%s]}
                model: {compartments: {X: 0}, processes: {drift.region: {type: random_walk, sd: 1}}}
                simulation: {days: 1, replicates: 2000}
                """;
        Sample two = Sample.of(model.formatted("Aa, BB"));
        Sample.assertMean(combined(two.last("drift.Aa"), two.last("drift.BB"), (a, b) -> a * b), 0);
        assertThat(Sample.of(model.formatted("east, BB, Aa")).last("drift.Aa")).isEqualTo(two.last("drift.Aa"));
    }

    @Test
    void drawnParametersSetTheSdAndStartOfOneSharedModel() {
        Variant variant = Sample.variant(MODEL, """
                parameters: {s: {type: uniform, min: -1, max: 1}}
                model: {processes: {drift: {sd: 2 * s, start: s}}}
                simulation: {replicates: 2}
                """);
        assertThat(variant.modelVaries()).isFalse();
        Sample sample = new Sample(
                variant,
                start(variant).withParameter("s", new double[] {0, 0.15}).finish());
        assertThat(sample.course("drift", 0)).containsOnly(0);
        assertThat(sample.last("drift")[1] - 0.15)
                .isCloseTo(Sample.of(MODEL, "simulation: {replicates: 2}").last("drift")[1] - 2, within(1e-12));
        assertThatThrownBy(() ->
                        start(variant).withParameter("s", new double[] {1, -1}).finish())
                .hasMessageContaining("drift has the sd -2");
    }

    @Test
    void aProcessMakesADeterministicVariantRandomUnlessItsSdIsZero() {
        String ode = "{simulation: {method: ode, replicates: auto}, outcomes: {total: final(X)}}";
        Variant noisy = Sample.variant(MODEL, ode);
        assertThat(noisy.isRandom("total")).isTrue();
        assertThat(noisy.simulation().replicates()).isEqualTo(100);
        Sample still = Sample.of(MODEL, "model: {processes: {drift: {sd: 0}, shock: {sd: 0}}}", ode);
        assertThat(still.variant().isRandom()).isFalse();
        assertThat(still.last("X")).containsExactly(new double[] {24}, within(1e-9));
    }

    @Test
    void copiesOfOneReplicateShareTheirPastAndPartWithNewStreams() {
        Variant variant = Sample.variant(MODEL);
        Sample whole = Sample.of(MODEL);
        Ensemble paused = start(variant).advanceTo(3);
        assertThat(new Sample(variant, paused.copy().finish()).everything()).isEqualTo(whole.everything());
        paused.reorder(new int[4000]);
        paused.renewStreams(LongStream.range(0, 4000).toArray());
        Sample parted = new Sample(variant, paused.finish());
        assertThat(parted.at("drift", 3)).containsOnly(whole.at("drift", 3)[0]);
        Sample.assertMoments(parted.last("drift"), whole.at("drift", 3)[0], 0.09 * 5);
        Sample.assertMoments(parted.at("shock", 4), 1, 2);
    }

    @Test
    void anotherVariantTakesAWalkOverAndStartsWhatIsNew() {
        String base = MODEL.replace("4000", "5") + "outputs: {series: [X, drift]}";
        Variant before = Sample.variant(base, under(Method.ODE));
        Variant after = Sample.variant(base, under(Method.ODE), """
                model:
                  processes: {drift: {sd: 0}, shock: {sd: 0}, extra: {type: random_walk, sd: 0, start: 7}}
                  transitions: {inflow: -> X @ extra * shock}
                """);
        Sample sample = new Sample(
                after, start(before).advanceTo(3).continuedUnder(after).finish());
        assertThat(sample.last("drift"))
                .isEqualTo(Sample.of(before, EngineOptions.DEFAULT).at("drift", 3));
        assertThat(combined(sample.last("X"), sample.at("X", 3), (a, b) -> a - b))
                .containsOnly(new double[] {35}, within(1e-7));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            model: {processes: {shock: {start: 1}}} | unknown key 'start'
            model: {processes: {shock: {sd: -1}}}   | must be 0 or more
            model: {processes: {shock: {sd: X}}}    | only parameters can stand here
            model: {processes: {shock: {sd: null}}} | a value is required
            model: {processes: {X: {type: gamma_noise, sd: 1}}} | already the name of a process
            simulation: {method: euler, step: 1}    | 0.5 must be a multiple of the step
            """)
    void mistakesAreNamed(String patch, String message) {
        assertThatThrownBy(() -> Sample.variant(MODEL, patch)).hasMessageContaining(message);
    }
}

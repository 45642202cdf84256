package io.epiloop.engine.internal.compartment.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.epiloop.engine.Sample;
import io.epiloop.engine.SimulationException;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The sparse algorithm meets all that the dense one does, and is as accurate in each region of many. */
class SinglePassOdeTest extends OdeStepperTest {
    @Override
    String algorithm() {
        return "sparse";
    }

    private static String each(int count, IntFunction<String> item) {
        return IntStream.range(0, count).mapToObj(item).collect(Collectors.joining(", "));
    }

    /** The parameter k is 1 in region r1, 2 in r2, and so on. */
    private static Sample regions(int count, String model, int days) {
        return Sample.of("strata: {region: [" + each(count, i -> "r" + (i + 1)) + "]}\nparameters: {k.region: ["
                + each(count, i -> "" + (i + 1)) + "]}\nmodel: " + model
                + "\nsimulation: {method: ode, algorithm: sparse, days: " + days + "}");
    }

    @Test
    void quietRegionsDoNotHideTheErrorOfAnActiveOne() {
        String model =
                "{compartments: {X.region: 1000}, transitions: {grow: -> X.region @ 3 * (k.region == 1) * X.region}}";
        double alone = regions(1, model, 20).last("X.r1")[0];
        assertThat(alone).isCloseTo(1000 * Math.exp(60), withinPercentage(1e-4));
        assertThat(regions(300, model, 20).last("X.r1")).containsExactly(alone);
    }

    @Test
    void eachRegionsEventFiresAtItsOwnMoment() {
        Sample sample = regions(100, """
                {compartments: {I.region: 1}, variables: {at.region: 0}, transitions: {grow: -> I.region @ (at.region == 0) * I.region},
                 events: [{when: I.region > 1 + k.region, set: {at.region: t}}]}""", 6);
        for (int k = 1; k <= 100; k++) {
            assertThat(sample.last("at.r" + k)[0]).isCloseTo(Math.log(1 + k), within(1e-7));
            assertThat(sample.last("I.r" + k)[0]).isCloseTo(1 + k, within(1e-9));
        }
    }

    /** S' = −7 − S / 2 + 1 from 10 k, so S = (10 k + 12) · exp(−t / 2) − 12 until it is empty. Then V gets the births alone. */
    @Test
    void eachFlatDrainStopsAtItsOwnMoment() {
        Sample sample = regions(100, """
                {compartments: {S.region: 10 * k.region, V.region: 0},
                 transitions: {jab: S.region -> V.region @ 7, death: S.region -> @ S.region / 2, birth: -> S.region @ 1}}""", 12);
        for (int k = 1; k <= 100; k++) {
            double emptyFrom = 2 * Math.log((10.0 * k + 12) / 12);
            assertThat(sample.last("V.r" + k)[0]).isCloseTo(7 * emptyFrom + 12 - emptyFrom, withinPercentage(1e-5));
            assertThat(sample.last("S.r" + k)).containsExactly(0);
        }
    }

    /** Each region's formula holds the national sum, which is 200 t, so they are all searched together. */
    @Test
    void aWindowInANationalSumIsNotSteppedOver() {
        Sample sample = regions(200, """
                {compartments: {X.region: 0, V.region: 0}, transitions: {rise: -> X.region @ 1,
                 clinic: "-> V.region @ if(abs(X - 100 * (1 + (k.region > 100))) < 0.01, 1e4, 0)"}}""", 2);
        assertThat(sample.last("V.r1")[0]).isCloseTo(1, within(1e-6));
        assertThat(sample.last("V.r200")[0]).isCloseTo(1, within(1e-6));
    }

    /** People step along at rate 1, so their place on day t is Poisson(t). The farthest holds about 1e-105 of them. */
    @Test
    void aSeedReachesTheFarEndOfALongChain() {
        int length = 120;
        Sample sample =
                Sample.of("model: {compartments: {" + each(length + 1, i -> "C" + i + ": " + (i == 0 ? 1000 : 0))
                        + "}, transitions: {" + each(length, i -> "on" + i + ": C" + i + " -> C" + (i + 1) + " @ C" + i)
                        + "}}\nsimulation: {method: ode, algorithm: sparse, days: 6}");
        double expected = 1000 * Math.exp(-6);
        for (int i = 0; i < length; i++) {
            assertThat(sample.last("C" + i)[0]).as("C%d", i).isCloseTo(expected, withinPercentage(1e-4));
            expected *= 6.0 / (i + 1);
        }
    }

    @Test
    void aLongQueueOfEmptyCompartmentsPassesOnWhatFlowsIn() {
        Sample sample = Sample.of(
                "model: {compartments: {" + each(61, i -> "Q" + i + ": 0") + "}, transitions: {in: -> Q0 @ 3, "
                        + each(60, i -> "on" + i + ": Q" + i + " -> Q" + (i + 1) + " @ " + (i == 40 ? 2 : 10))
                        + "}}\nsimulation: {method: ode, algorithm: sparse, days: 5}");
        assertThat(sample.last("Q40")[0]).isCloseTo(5, within(1e-6));
        assertThat(sample.last("Q60")[0]).isCloseTo(10, within(1e-6));
    }

    @Test
    void growthWithoutBoundFailsWithAMessage() {
        assertThatThrownBy(() ->
                        regions(2, "{compartments: {X.region: 1}, transitions: {grow: -> X.region @ X.region^2}}", 2))
                .isInstanceOf(SimulationException.class)
                .hasMessageContaining("grows without bound");
    }
}

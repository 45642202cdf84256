package io.epiloop.engine.internal.compartment.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Sample;
import io.epiloop.engine.internal.compartment.CompartmentReplicate;
import io.epiloop.engine.internal.compartment.CompiledModel;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What makes thinning exact, checked after every candidate against the evaluator of the direct method. */
class RejectionSamplerTest {
    static IntStream seeds() {
        return IntStream.range(0, 12);
    }

    @Tag("long")
    @ParameterizedTest
    @MethodSource("seeds")
    void everyRateStaysWithinItsBoundsAndNoConditionChangesUnseen(int seed) {
        String text = RegionalModels.generated(seed, seed % 4 == 0 ? 140 : 6, seed % 4 == 0 ? 6 : 60);
        CompiledModel model = new CompiledModel(Sample.variant(text, RegionalModels.SPARSE), EngineOptions.DEFAULT);
        RateGraph graph = new RateGraph(model);
        SparseExactStepper stepper = new SparseExactStepper(model, graph);
        CompartmentReplicate replicate =
                new CompartmentReplicate(model, stepper, 0, new double[model.definition.slotCount()], true);
        double[] rates = new double[model.size()];
        for (double day : IntStream.rangeClosed(0, 16).mapToDouble(k -> k / 4.0).toArray()) {
            double seenUntil = replicate.clock;
            while (day > 0 && !stepper.advance(replicate, day, 1)) {
                double[] bounds = ((RejectionState) Objects.requireNonNull(replicate.memory)).bounds;
                model.rates.evaluate(replicate, replicate.clock, rates);
                for (int j = 0; j < rates.length; j++) {
                    int node = graph.firstRate + j;
                    // A long sum is added in another order.
                    if (rates[j] < bounds[2 * node] - 1e-12 || rates[j] > bounds[2 * node + 1] + 1e-12) {
                        fail(
                                "rate %d is %s, outside %s",
                                j, rates[j], Arrays.toString(Arrays.copyOfRange(bounds, 2 * node, 2 * node + 2)));
                    }
                }
                assertThat(model.events.differs(replicate, replicate.slots(), replicate.clock))
                        .as(text)
                        .isFalse();
                assertThat(replicate.clock).isGreaterThanOrEqualTo(seenUntil);
                seenUntil = replicate.clock;
            }
            replicate.advanceTo(day);
        }
        assertThat(replicate.fired).isGreaterThan(100);
    }
}

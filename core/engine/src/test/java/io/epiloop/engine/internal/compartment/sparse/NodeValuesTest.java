package io.epiloop.engine.internal.compartment.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Sample;
import io.epiloop.engine.internal.compartment.CompiledModel;
import java.util.Random;
import org.junit.jupiter.api.Test;

class NodeValuesTest {
    @Test
    void aCachedNationalSumFollowsEveryChangeAndTheTime() {
        CompiledModel model = new CompiledModel(
                Sample.variant(RegionalModels.strata(200) + """
                        model:
                          compartments: {A.region: 9, B.region: 9}
                          transitions:
                            ab: A.region -> B.region @ total(region2, sqrt(B.region2)) + total(region2, A.region2 / (1 + B.region2))
                            ba: B.region -> A.region @ total(region2, sqrt(A.region2 + t))
                        simulation: {days: 1}
                        """, RegionalModels.SPARSE), EngineOptions.DEFAULT);
        RateGraph graph = new RateGraph(model);
        NodeValues values = new NodeValues(graph);
        assertThat(values.cachesAnything()).isTrue();
        Random random = new Random(1);
        double[] slots = new double[graph.slotCount];
        for (int slot : model.stateSlots) {
            slots[slot] = 9;
        }
        values.takeUp(slots);
        double[] expected = new double[model.size()];
        for (int step = 0; step < 300; step++) {
            int slot = model.stateSlots[random.nextInt(model.stateSlots.length)];
            slots[slot] = 1 + random.nextInt(20);
            values.invalidate(slot);
            int transition = random.nextInt(model.size());
            double found = values.evaluate(graph.firstRate + transition, slots, step);
            model.rates.raw(slots, expected);
            assertThat(found).isCloseTo(expected[transition], within(1e-13 * found));
        }
    }
}

package io.epiloop.engine.internal.compartment.sparse;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SumTreeTest {
    /** The weights are whole, so that no sum is rounded. */
    @ParameterizedTest
    @ValueSource(ints = {1, 3, 4, 5, 16, 17, 65, 300})
    void eachPointIsFoundInTheWeightThatCoversIt(int size) {
        Random random = new Random(1);
        double[] weights = new double[size];
        SumTree tree = new SumTree(size);
        for (int i = 0; i < size; i++) {
            weights[i] = random.nextInt(3);
            tree.put(i, weights[i]);
        }
        tree.addUp();
        for (int change = 0; change < size; change++) {
            int index = random.nextInt(size);
            weights[index] = random.nextInt(3);
            tree.set(index, weights[index]);
        }
        assertThat(tree.total()).isEqualTo(Arrays.stream(weights).sum());
        double point = 0;
        for (int i = 0; i < size; i++) {
            for (double within = 0; within < weights[i]; within += 0.5) {
                assertThat(tree.find(point + within)).isEqualTo(i);
                assertThat(tree.remainder()).isEqualTo(within);
            }
            point += weights[i];
        }
        assertThat(tree.find(point)).isLessThan(size);
    }
}

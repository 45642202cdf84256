package io.epiloop.engine.internal.compartment.binomial;

import io.epiloop.engine.Sample;
import io.epiloop.engine.random.SplitMix;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class KeyedUniformTest {
    private static final long NORTH = KeyedUniform.ofTransition("infection.r1", 1);

    /** The last two keys are as near to the first as keys can be. */
    @Test
    void twoTransitionsOfOneStepAreIndependent() {
        for (long other : new long[] {
            KeyedUniform.ofTransition("infection.r2", 1),
            KeyedUniform.ofTransition("infection.r1", 2),
            NORTH + 1,
            NORTH ^ (1L << 32)
        }) {
            assertIndependent(step -> KeyedUniform.of(SplitMix.key(1, step), other));
        }
    }

    @Test
    void oneTransitionIsIndependentFromStepToStepAndInItsLaterBits() {
        assertIndependent(step -> KeyedUniform.of(SplitMix.key(1, step + 1L), NORTH));
        assertIndependent(step -> KeyedUniform.of(SplitMix.key(1, step), NORTH) * 0x1p20 % 1);
    }

    private static void assertIndependent(IntToDoubleFunction other) {
        double[] cells = new double[64 * 64];
        Arrays.fill(cells, 1.0 / cells.length);
        Sample.assertLaw(
                IntStream.range(0, 500_000)
                        .mapToDouble(step -> 64 * Math.floor(64 * KeyedUniform.of(SplitMix.key(1, step), NORTH))
                                + Math.floor(64 * other.applyAsDouble(step)))
                        .toArray(),
                cells);
    }
}

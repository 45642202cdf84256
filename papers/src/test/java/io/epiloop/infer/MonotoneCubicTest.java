package io.epiloop.infer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

class MonotoneCubicTest {
    /**
     * The secants are 1, 2 and 1/2, over widths of 1, 2 and 2. Fritsch and Butland's weighted harmonic means give the
     * slopes 9/7 and 4/5 at the inner points, and the three-point formula gives 2/3 at the first. In the middle of an
     * interval of width h, a Hermite cubic is the mean of its ends plus h/8 times the difference of their slopes.
     */
    @Test
    void followsTheSlopesOfFritschAndButland() {
        MonotoneCubic curve = new MonotoneCubic(new double[] {0, 1, 3, 5}, new double[] {0, 1, 5, 6});

        assertThat(curve.at(0.5)).isCloseTo(0.5 + (2 / 3.0 - 9 / 7.0) / 8, within(1e-14));
        assertThat(curve.at(2)).isCloseTo(3 + (9 / 7.0 - 0.8) / 4, within(1e-14));
        assertThat(curve.at(4)).isCloseTo(5.5 + 0.8 / 4, within(1e-14));
    }

    @Test
    void staysBetweenNeighbouringPointsAcrossASuddenFall() {
        double[] y = {152, 153, 130, 130, 141, 142};
        MonotoneCubic curve = new MonotoneCubic(new double[] {0, 1, 2, 3, 4, 5}, y);

        for (int step = 0; step < 500; step++) {
            int i = step / 100;
            assertThat(curve.at(step / 100.0)).isBetween(Math.min(y[i], y[i + 1]), Math.max(y[i], y[i + 1]));
        }
    }

    @Test
    void passesThroughItsPointsAndIsConstantBeyondThem() {
        MonotoneCubic curve = new MonotoneCubic(new double[] {10, 20}, new double[] {3, 8});

        assertThat(List.of(curve.at(-5), curve.at(10), curve.at(20), curve.at(99)))
                .containsExactly(3.0, 3.0, 8.0, 8.0);
        assertThat(new MonotoneCubic(new double[] {10}, new double[] {3}).at(15))
                .isEqualTo(3);
    }
}

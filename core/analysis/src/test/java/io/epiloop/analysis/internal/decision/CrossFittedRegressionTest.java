package io.epiloop.analysis.internal.decision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CrossFittedRegressionTest {
    private final Random random = new Random(1);

    private double[] normals(int count) {
        return IntStream.range(0, count).mapToDouble(i -> random.nextGaussian()).toArray();
    }

    @Test
    void aDrawsOwnLuckDoesNotMoveItsPrediction() {
        double[] x = normals(200);
        CrossFittedRegression regression = new CrossFittedRegression(List.of(x, normals(200)));
        double[] y = normals(200);
        Arrays.setAll(y, i -> y[i] + x[i] * x[i]);
        double before = regression.predict(y)[57];

        y[57] += 1000;

        assertThat(regression.predict(y)[57]).isCloseTo(before, within(1e-8));
    }

    @Test
    void constantRepeatedAndRareValuesDoNoHarm() {
        double[] x = normals(100);
        double[] once = new double[100];
        once[3] = 1;
        double[] y = Arrays.stream(x).map(value -> 2 - 3 * value).toArray();

        assertThat(new CrossFittedRegression(List.of(new double[100], x, x, once)).predict(y))
                .containsExactly(y, within(1e-5));
    }
}

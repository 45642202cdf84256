package io.epiloop.analysis.internal.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.analysis.Runs;
import io.epiloop.analysis.SpooledResults;
import java.util.List;
import org.junit.jupiter.api.Test;

class SobolIndicesTest {
    /**
     * With parameters uniform on [−1, 1], a has the variance 1/3, 3b² has 4/5, and 3cd has 1, of which neither c nor d explains any
     * alone. So the first-order indices are 37.5% for b, 15.6% for a, and 0. An index S has a standard error of about
     * 2(1 − S)√(S/n), which is 0.55 points at most here. The tolerance is four of those, and half a point for rounding.
     */
    @Test
    void theIndicesAreThoseOfTheoryAlsoForAnEffectThatIsNotMonotone() throws Exception {
        try (SpooledResults results = Runs.of("""
                parameters:
                  a: {type: uniform, min: -1, max: 1}
                  b: {type: uniform, min: -1, max: 1}
                  c: {type: uniform, min: -1, max: 1}
                  d: {type: uniform, min: -1, max: 1}
                model: {compartments: {X: 0}}
                outcomes: {y: a + 3 * b^2 + 3 * c * d}
                simulation: {days: 1, replicates: 20000}
                """)) {
            List<List<String>> rows =
                    SobolIndices.exhibit(results).orElseThrow().rows();
            assertThat(rows).extracting(row -> row.get(2)).startsWith("b", "a");
            assertThat(rows.stream()
                            .mapToDouble(row -> Double.parseDouble(row.get(3).replace("%", "")))
                            .toArray())
                    .containsExactly(new double[] {37.5, 15.6, 0, 0}, within(2.7));
        }
    }
}

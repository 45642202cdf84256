package io.epiloop.analysis.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.analysis.Study;
import io.epiloop.protocol.Conclusion;
import org.junit.jupiter.api.Test;

class OptimiserTest {
    /** Booth's function has its minimum, 0, at (1, 3). */
    @Test
    void findsTheMinimumOfBoothsFunction() {
        Conclusion found = FormulaLab.search(
                "optimise: {parameters: {a: {min: 0, max: 10}, b: {min: 0, max: 10}}, minimise: x, generations: 50}",
                0,
                p -> Math.pow(p.get("a") + 2 * p.get("b") - 7, 2) + Math.pow(2 * p.get("a") + p.get("b") - 5, 2));
        assertThat(Study.parameters(found).get("a")).isCloseTo(1, within(1e-3));
        assertThat(Study.parameters(found).get("b")).isCloseTo(3, within(1e-3));
    }

    /** The final has 32 values of a ± 1. Their interval reaches t₃₁/√31 = 0.366 above a, so a safe winner lies below 4.634. */
    @Test
    void theWinnerOfTheFinalKeepsItsBoundWithItsWholeInterval() {
        Conclusion found = FormulaLab.search(
                "optimise: {parameters: {a: {min: 0, max: 10}}, maximise: x, subject_to: {x: {max: 5}}, replicates: 4, generations: 3}",
                1,
                p -> p.get("a"));
        assertThat(found.getParameters(0).getValue()).isLessThan(4.634);
    }

    @Test
    void pointsWithoutANumberRankLastAndAreReported() {
        Conclusion found = FormulaLab.search(
                "optimise: {parameters: {a: {min: 0, max: 10, step: 1}}, minimise: x}",
                0,
                p -> Math.sqrt(p.get("a") - 4));
        assertThat(found.getParameters(0).getValue()).isEqualTo(4);
        assertThat(found.getWarnings(0)).contains("was not a number at");
    }
}

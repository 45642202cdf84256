package io.epiloop.analysis.internal.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.epiloop.protocol.Conclusion;
import org.junit.jupiter.api.Test;

/** Covers {@link GapSolver} too. */
class RootSearchTest {
    private static final String SOLVE = "solve: {parameter: a, min: 0, max: 7, outcome: x, target: 6%s}";

    /**
     * 100 values of 2a ± 1 have a standard error of 1/√99, and t₉₉ = 1.9842, so the interval is 3 ± 0.0997. The search takes 2% of
     * the width of the gap's interval for zero, which is 0.004 in a.
     */
    @Test
    void theIntervalOfALineIsThatOfTheMeanDividedByTheSlope() {
        Conclusion found = FormulaLab.search(SOLVE.formatted(", replicates: 100"), 1, p -> 2 * p.get("a"));
        assertThat(found.getParameters(0).getValue()).isCloseTo(3, within(0.004));
        assertThat(found.getLow()).isCloseTo(3 - 0.0997, within(0.0041));
        assertThat(found.getHigh()).isCloseTo(3 + 0.0997, within(0.0041));
    }

    @Test
    void aJumpIsToldFromASteepSlope() {
        Conclusion jump = FormulaLab.search(SOLVE.formatted(""), 0, p -> p.get("a") < Math.E ? 5 : 9);
        assertThat(jump.getJumps()).isTrue();
        assertThat(jump.getLow())
                .isEqualTo(2.718281)
                .isEqualTo(jump.getParameters(0).getValue());
        assertThat(jump.getHigh()).isEqualTo(2.718282);

        Conclusion slope = FormulaLab.search(SOLVE.formatted(""), 0, p -> 6 + 1e5 * (p.get("a") - Math.E));
        assertThat(slope.getJumps()).isFalse();
        assertThat(slope.getParameters(0).getValue()).isEqualTo(2.718282);
    }

    @Test
    void anOutcomeThatIsNotFiniteEndsTheSearchWithItsPlace() {
        assertThatThrownBy(() -> FormulaLab.search(SOLVE.formatted(""), 0, p -> 1 / p.get("a")))
                .hasMessageContaining("x is not finite at a = 0");
    }
}

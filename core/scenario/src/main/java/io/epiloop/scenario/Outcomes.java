package io.epiloop.scenario;

import io.epiloop.expression.Expr;
import java.util.List;

/** The numbers that sum up a replicate. Slot i of each formula is measure i. */
public record Outcomes(List<String> names, List<Expr> formulas, List<Measure> measures) {
    /** One call such as {@code peak(I)}. The row is the one that {@code at} and {@code final} read. */
    public record Measure(OutcomeFunction function, Expr of, int row) {}
}

package io.epiloop.scenario;

import io.epiloop.expression.Expr;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The numbers that sum up a replicate: the drawn parameters, the outcomes proper, and then any weekly sums for a hub, which
 * have no names. Slot i of each formula is measure i.
 *
 * @param drawn how many of the names are drawn parameters
 * @param conditions the outcomes that are true or false
 */
public record Outcomes(
        List<String> names, int drawn, Set<String> conditions, List<Expr> formulas, List<Measure> measures) {
    /** One call such as {@code peak(I)}. The row is the one that {@code at} and {@code final} read, or that a week starts on. */
    public record Measure(OutcomeFunction function, Expr of, int row) {}

    /** The names without the drawn parameters. */
    public List<String> proper() {
        return names.subList(drawn, names.size());
    }

    /** The calls that an outcome is made of, those of the earlier outcomes that it uses included. */
    public List<Measure> measuresOf(String outcome) {
        Expr formula = formulas.get(names.indexOf(outcome));
        return IntStream.range(0, measures.size())
                .filter(measure -> formula.reads(slot -> slot == measure))
                .mapToObj(measures::get)
                .toList();
    }
}

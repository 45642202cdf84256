package io.epiloop.scenario;

import io.epiloop.expression.Expr;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * The numbers that sum up a replicate: the drawn parameters, the scenario's outcomes, and then any weekly values for a
 * hub, which have no names. In a formula, slot i holds the value of measure i.
 *
 * @param drawn how many of the names are drawn parameters
 * @param conditions the outcomes that are true or false
 */
public record Outcomes(
        List<String> names, int drawn, Set<String> conditions, List<Expr> formulas, List<Measure> measures) {
    /** One call such as {@code peak(I)}. The row is the one that {@code at} and {@code final} read, or that a week starts on. */
    public record Measure(OutcomeFunction function, Expr of, int row) {}

    /** The names in the scenario's {@code outcomes} section, without the drawn parameters. */
    public List<String> proper() {
        return names.subList(drawn, names.size());
    }

    /** The calls that an outcome is made of, those of the earlier outcomes that it uses included. */
    public List<Measure> measuresOf(String outcome) {
        Expr formula = formulas.get(names.indexOf(outcome));
        SortedSet<Integer> read = new TreeSet<>();
        var unused = formula.reads(slot -> {
            read.add(slot);
            return false;
        });
        return read.subSet(0, measures.size()).stream().map(measures::get).toList();
    }
}

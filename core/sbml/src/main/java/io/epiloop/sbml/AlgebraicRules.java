package io.epiloop.sbml;

import io.epiloop.expression.Op;
import io.epiloop.sbml.Formula.Call;
import io.epiloop.sbml.Formula.Literal;
import io.epiloop.sbml.Formula.Name;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** Solves the algebraic rules, 0 = f, that are linear in one unknown each. */
final class AlgebraicRules {
    /** slope × unknown + offset */
    private record Line(Formula slope, Formula offset) {}

    private AlgebraicRules() {}

    /** Pairs each rule with the one free symbol in it that no other rule determines. */
    static Map<String, XmlElement> byUnknown(List<XmlElement> rules, Predicate<String> isFree) {
        Map<String, XmlElement> solved = new HashMap<>();
        List<XmlElement> open = new ArrayList<>(rules);
        while (!open.isEmpty()) {
            boolean progress = false;
            for (XmlElement rule : List.copyOf(open)) {
                List<String> unknowns = rule.identifiers()
                        .distinct()
                        .filter(id -> isFree.test(id) && !solved.containsKey(id))
                        .toList();
                if (unknowns.size() == 1) {
                    solved.put(unknowns.get(0), rule);
                    progress = open.remove(rule);
                }
            }
            if (!progress) {
                throw SbmlException.unsupported("an algebraicRule that does not have exactly one unknown of its own");
            }
        }
        return solved;
    }

    static Formula solve(Formula rule, Name unknown) {
        Line line = line(rule, unknown)
                .filter(found -> !found.slope().equals(Literal.ZERO))
                .orElseThrow(() -> SbmlException.unsupported(
                        "the algebraicRule for '" + unknown.name() + "', which is not linear in it"));
        return line.slope().equals(Literal.ONE.negated())
                ? line.offset()
                : line.offset().negated().over(line.slope());
    }

    private static Optional<Line> line(Formula formula, Name unknown) {
        if (formula.names().noneMatch(unknown.name()::equals)) {
            return Optional.of(new Line(Literal.ZERO, formula));
        }
        if (!(formula instanceof Call call)) {
            return Optional.of(new Line(Literal.ONE, Literal.ZERO));
        }
        Optional<Line> result = line(call.argument(0), unknown);
        if (call.arguments().size() == 1) {
            return result.filter(line -> call.is(Op.NEGATE))
                    .map(line -> new Line(line.slope().negated(), line.offset().negated()));
        }
        for (Formula next : call.arguments().subList(1, call.arguments().size())) {
            result = result.flatMap(left -> line(next, unknown).flatMap(right -> combine(call.op(), left, right)));
        }
        return result;
    }

    private static Optional<Line> combine(Op op, Line a, Line b) {
        boolean rightIsKnown = b.slope().equals(Literal.ZERO);
        if (op == Op.ADD) {
            return Optional.of(new Line(a.slope().plus(b.slope()), a.offset().plus(b.offset())));
        }
        if (op == Op.SUBTRACT) {
            return Optional.of(new Line(a.slope().minus(b.slope()), a.offset().minus(b.offset())));
        }
        if (op == Op.MULTIPLY && (rightIsKnown || a.slope().equals(Literal.ZERO))) {
            return Optional.of(new Line(
                    a.slope().times(b.offset()).plus(a.offset().times(b.slope())),
                    a.offset().times(b.offset())));
        }
        return op == Op.DIVIDE && rightIsKnown
                ? Optional.of(new Line(a.slope().over(b.offset()), a.offset().over(b.offset())))
                : Optional.empty();
    }
}

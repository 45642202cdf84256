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
    private record LinearForm(Formula slope, Formula offset) {}

    private AlgebraicRules() {}

    /** Pairs each rule with the one free symbol in it that no other rule determines. */
    static Map<String, XmlElement> byUnknown(List<XmlElement> rules, Predicate<String> isFree) {
        Map<String, XmlElement> solved = new HashMap<>();
        List<XmlElement> unsolved = new ArrayList<>(rules);
        while (!unsolved.isEmpty()) {
            boolean progress = false;
            for (XmlElement rule : List.copyOf(unsolved)) {
                List<String> unknowns = rule.identifiers()
                        .distinct()
                        .filter(id -> isFree.test(id) && !solved.containsKey(id))
                        .toList();
                if (unknowns.size() == 1) {
                    solved.put(unknowns.get(0), rule);
                    progress = unsolved.remove(rule);
                }
            }
            if (!progress) {
                throw SbmlException.unsupported("an algebraicRule that does not have exactly one unknown of its own");
            }
        }
        return solved;
    }

    static Formula solve(Formula rule, Name unknown) {
        LinearForm linear = linear(rule, unknown)
                .filter(found -> !found.slope().equals(Literal.ZERO))
                .orElseThrow(() -> SbmlException.unsupported(
                        "the algebraicRule for '" + unknown.name() + "', which is not linear in it"));
        return linear.slope().equals(Literal.ONE.negated())
                ? linear.offset()
                : linear.offset().negated().over(linear.slope());
    }

    private static Optional<LinearForm> linear(Formula formula, Name unknown) {
        if (formula.names().noneMatch(unknown.name()::equals)) {
            return Optional.of(new LinearForm(Literal.ZERO, formula));
        }
        if (!(formula instanceof Call call)) {
            return Optional.of(new LinearForm(Literal.ONE, Literal.ZERO));
        }
        Optional<LinearForm> result = linear(call.argument(0), unknown);
        if (call.arguments().size() == 1) {
            return result.filter(linear -> call.is(Op.NEGATE))
                    .map(linear -> new LinearForm(
                            linear.slope().negated(), linear.offset().negated()));
        }
        for (Formula next : call.arguments().subList(1, call.arguments().size())) {
            result = result.flatMap(left -> linear(next, unknown).flatMap(right -> combine(call.op(), left, right)));
        }
        return result;
    }

    private static Optional<LinearForm> combine(Op op, LinearForm a, LinearForm b) {
        boolean rightIsKnown = b.slope().equals(Literal.ZERO);
        if (op == Op.ADD) {
            return Optional.of(
                    new LinearForm(a.slope().plus(b.slope()), a.offset().plus(b.offset())));
        }
        if (op == Op.SUBTRACT) {
            return Optional.of(
                    new LinearForm(a.slope().minus(b.slope()), a.offset().minus(b.offset())));
        }
        if (op == Op.MULTIPLY && (rightIsKnown || a.slope().equals(Literal.ZERO))) {
            return Optional.of(new LinearForm(
                    a.slope().times(b.offset()).plus(a.offset().times(b.slope())),
                    a.offset().times(b.offset())));
        }
        return op == Op.DIVIDE && rightIsKnown
                ? Optional.of(
                        new LinearForm(a.slope().over(b.offset()), a.offset().over(b.offset())))
                : Optional.empty();
    }
}

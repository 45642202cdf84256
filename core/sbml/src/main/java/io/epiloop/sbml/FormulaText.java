package io.epiloop.sbml;

import io.epiloop.expression.Op;
import io.epiloop.sbml.Formula.Call;
import io.epiloop.sbml.Formula.Literal;
import io.epiloop.sbml.Formula.Name;
import io.epiloop.scenario.Numbers;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** Writes a formula in the expression language, with brackets only where they are needed. */
final class FormulaText {
    /** From loosest to tightest. */
    private enum Precedence {
        OR,
        AND,
        NOT,
        COMPARISON,
        SUM,
        PRODUCT,
        SIGN,
        POWER,
        ATOM
    }

    private record Operator(String symbol, Precedence precedence) {}

    private static final Map<Op, Operator> OPERATORS = Map.ofEntries(
            Map.entry(Op.OR, new Operator(" or ", Precedence.OR)),
            Map.entry(Op.AND, new Operator(" and ", Precedence.AND)),
            Map.entry(Op.NOT, new Operator("not ", Precedence.NOT)),
            Map.entry(Op.LESS, new Operator(" < ", Precedence.COMPARISON)),
            Map.entry(Op.LESS_OR_EQUAL, new Operator(" <= ", Precedence.COMPARISON)),
            Map.entry(Op.GREATER, new Operator(" > ", Precedence.COMPARISON)),
            Map.entry(Op.GREATER_OR_EQUAL, new Operator(" >= ", Precedence.COMPARISON)),
            Map.entry(Op.EQUAL, new Operator(" == ", Precedence.COMPARISON)),
            Map.entry(Op.NOT_EQUAL, new Operator(" != ", Precedence.COMPARISON)),
            Map.entry(Op.ADD, new Operator(" + ", Precedence.SUM)),
            Map.entry(Op.SUBTRACT, new Operator(" - ", Precedence.SUM)),
            Map.entry(Op.MULTIPLY, new Operator(" * ", Precedence.PRODUCT)),
            Map.entry(Op.DIVIDE, new Operator(" / ", Precedence.PRODUCT)),
            Map.entry(Op.NEGATE, new Operator("-", Precedence.SIGN)),
            Map.entry(Op.POWER, new Operator(" ^ ", Precedence.POWER)));

    private FormulaText() {}

    static String of(Formula formula) {
        if (formula instanceof Literal literal) {
            return number(literal.value());
        }
        if (!(formula instanceof Call call)) {
            return ((Name) formula).name();
        }
        Operator operator = OPERATORS.get(call.op());
        if (operator == null) {
            return call.arguments().stream()
                    .map(FormulaText::of)
                    .collect(Collectors.joining(", ", call.op().name().toLowerCase(Locale.ROOT) + "(", ")"));
        }
        if (call.arguments().size() == 1) {
            return operator.symbol() + operand(call.argument(0), Precedence.SIGN, false);
        }
        // The first operand of a * b / c or a - b - c needs no brackets, because these group to the left.
        boolean mixed = (operator.precedence() == Precedence.SUM || operator.precedence() == Precedence.PRODUCT)
                && (!call.argument(0).is(call.op()) || call.is(Op.SUBTRACT));
        StringJoiner text = new StringJoiner(operator.symbol());
        for (int i = 0; i < call.arguments().size(); i++) {
            text.add(operand(call.argument(i), operator.precedence(), i == 0 && mixed));
        }
        return text.toString();
    }

    private static String operand(Formula formula, Precedence around, boolean mayBindEqually) {
        Operator own = formula instanceof Call call ? OPERATORS.get(call.op()) : null;
        Precedence precedence = own != null
                ? own.precedence()
                : formula instanceof Literal literal && literal.value() < 0 ? Precedence.SIGN : Precedence.ATOM;
        return precedence.compareTo(around) >= (mayBindEqually ? 0 : 1) ? of(formula) : "(" + of(formula) + ")";
    }

    /** The language has no words for infinity and NaN, but its arithmetic gives them. */
    private static String number(double value) {
        if (Double.isInfinite(value)) {
            return value > 0 ? "(1 / 0)" : "(-1 / 0)";
        }
        return Double.isNaN(value) ? "sqrt(-1)" : value == Math.PI ? "pi" : Numbers.text(value);
    }
}

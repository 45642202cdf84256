package io.epiloop.sbml;

import io.epiloop.expression.ExpressionParser;
import io.epiloop.expression.Syntax;
import io.epiloop.sbml.Formula.Literal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/** MathML's functions of one or two arguments, defined in the expression language. */
final class MathFunctions {
    /**
     * The arguments are x and y. A definition may name steps before its result, and may call another.
     *
     * <p>{@code angle} is the angle with sine x and cosine y ≥ 0. It starts from a rational guess that is within 0.02. Each
     * step adds the sine of the error, which leaves a sixth of the error's cube, so two steps leave only rounding.
     *
     * <p>{@code factorial} rounds Stirling's series for Γ(x + 1). That is exact up to 15!, and good to 12 digits above.
     */
    private static final Map<String, String> DEFINITIONS = Map.ofEntries(
            Map.entry("divide", "x / y"),
            Map.entry("minus", "x - y"),
            Map.entry("negative", "-x"),
            Map.entry("power", "x ^ y"),
            Map.entry("squareRoot", "sqrt(x)"),
            Map.entry("root", "x ^ (1 / y)"),
            Map.entry("log", "log(x) / log(y)"),
            Map.entry("ln", "log(x)"),
            Map.entry("exp", "exp(x)"),
            Map.entry("abs", "abs(x)"),
            Map.entry("floor", "floor(x)"),
            Map.entry("ceiling", "-floor(-x)"),
            Map.entry("quotient", "if(x / y < 0, ceiling(x / y), floor(x / y))"),
            Map.entry("rem", "x - y * quotient(x, y)"),
            Map.entry(
                    "factorial",
                    "m = x + 1; series = 1 / (12 * m) - 1 / (360 * m ^ 3) + 1 / (1260 * m ^ 5) - 1 / (1680 * m ^ 7);"
                            + " if(x == floor(x), floor(sqrt(2 * pi / m) * exp(series - m) * m ^ (m / 2) * m ^ (m / 2) + 0.5), sqrt(-1))"),
            Map.entry("not", "not x"),
            Map.entry("implies", "not x or y"),
            Map.entry("sin", "sin(x)"),
            Map.entry("cos", "cos(x)"),
            Map.entry("tan", "sin(x) / cos(x)"),
            Map.entry("sec", "1 / cos(x)"),
            Map.entry("csc", "1 / sin(x)"),
            Map.entry("cot", "cos(x) / sin(x)"),
            Map.entry("sinh", "(exp(x) - exp(-x)) / 2"),
            Map.entry("cosh", "(exp(x) + exp(-x)) / 2"),
            Map.entry("tanh", "1 - 2 / (exp(2 * x) + 1)"),
            Map.entry("sech", "1 / cosh(x)"),
            Map.entry("csch", "1 / sinh(x)"),
            Map.entry("coth", "1 / (1 - 2 / (exp(2 * x) + 1))"),
            Map.entry("arcsinh", "if(x < 0, -1, 1) * log(abs(x) + sqrt(x * x + 1))"),
            Map.entry("arccosh", "log(x + sqrt(x - 1) * sqrt(x + 1))"),
            Map.entry("arctanh", "(log(1 + x) - log(1 - x)) / 2"),
            Map.entry("arcsech", "arccosh(1 / x)"),
            Map.entry("arccsch", "arcsinh(1 / x)"),
            Map.entry("arccoth", "arctanh(1 / x)"),
            Map.entry(
                    "angle",
                    "guess = pi * x / (2 + (pi - 2) * y); better = guess + x * cos(guess) - y * sin(guess);"
                            + " best = better + x * cos(better) - y * sin(better); best"),
            Map.entry("arcsin", "cosine = sqrt((1 - x) * (1 + x)); angle(x, cosine)"),
            Map.entry("arccos", "pi / 2 - arcsin(x)"),
            Map.entry(
                    "arctan",
                    "slope = max(-1e100, min(1e100, x)); cosine = (1 + slope ^ 2) ^ -0.5; angle(slope * cosine, cosine)"),
            Map.entry("arcsec", "arccos(1 / x)"),
            Map.entry("arccsc", "arcsin(1 / x)"),
            Map.entry("arccot", "arctan(1 / x)"));

    private final BiFunction<String, Formula, Formula> helper;

    /** {@code helper} defines a helper from a suggested name and a formula, and returns its name. */
    MathFunctions(BiFunction<String, Formula, Formula> helper) {
        this.helper = helper;
    }

    Formula apply(String function, List<Formula> arguments) {
        String definition = DEFINITIONS.get(function);
        if (definition == null) {
            throw SbmlException.unsupported("the function " + function);
        }
        if (arguments.size() != (definition.matches(".*\\by\\b.*") ? 2 : 1)) {
            throw new SbmlException("the function " + function + " cannot take " + arguments.size() + " argument(s)");
        }
        Map<String, Formula> known = new HashMap<>(
                Map.of("x", arguments.get(0), "y", arguments.get(arguments.size() - 1), "pi", new Literal(Math.PI)));
        String[] steps = definition.split("; ", -1);
        for (int i = 0; i < steps.length - 1; i++) {
            String[] sides = steps[i].split(" = ", 2);
            known.put(sides[0], helper.apply(function + "_" + sides[0], fill(parse(sides[1]), known)));
        }
        return fill(parse(steps[steps.length - 1]), known);
    }

    private Formula fill(Syntax syntax, Map<String, Formula> known) {
        if (syntax instanceof Syntax.Literal literal) {
            return new Literal(literal.value());
        }
        if (syntax instanceof Syntax.Name name) {
            return known.getOrDefault(name.name(), Literal.UNDEFINED);
        }
        if (syntax instanceof Syntax.Operation operation) {
            return Formula.call(operation.op(), fill(operation.arguments(), known));
        }
        Syntax.Application call = (Syntax.Application) syntax;
        return apply(call.function(), fill(call.arguments(), known));
    }

    private List<Formula> fill(List<Syntax> arguments, Map<String, Formula> known) {
        List<Formula> filled = new ArrayList<>();
        arguments.forEach(argument -> filled.add(fill(argument, known)));
        return filled;
    }

    private static Syntax parse(String text) {
        try {
            return ExpressionParser.parse(text, 20, "too deep");
        } catch (Syntax.Malformed e) {
            throw new IllegalStateException(text, e);
        }
    }
}

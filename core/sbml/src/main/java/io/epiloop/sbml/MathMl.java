package io.epiloop.sbml;

import io.epiloop.expression.Op;
import io.epiloop.sbml.Formula.Call;
import io.epiloop.sbml.Formula.Literal;
import io.epiloop.sbml.Formula.Name;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Reads MathML as a formula, with the model's function definitions written out. */
final class MathMl {
    private static final int DEEPEST_CALL = 30;
    private static final int MOST_CALLS = 200_000;

    /** The value that SBML Level 3 fixes. */
    private static final Formula AVOGADRO = new Literal(6.02214179e23);

    private static final Map<String, Formula> CONSTANTS = Map.of(
            "true",
            Literal.ONE,
            "false",
            Literal.ZERO,
            "pi",
            new Literal(Math.PI),
            "exponentiale",
            Formula.call(Op.EXP, Literal.ONE),
            "infinity",
            new Literal(Double.POSITIVE_INFINITY),
            "notanumber",
            Literal.UNDEFINED);
    private static final Map<String, Op> RELATIONS = Map.of(
            "eq", Op.EQUAL,
            "neq", Op.NOT_EQUAL,
            "lt", Op.LESS,
            "leq", Op.LESS_OR_EQUAL,
            "gt", Op.GREATER,
            "geq", Op.GREATER_OR_EQUAL);

    private final Map<String, XmlElement> definitions;
    private final MathFunctions functions;
    private final UnaryOperator<Formula> rateOf;
    private int depthOfCalls;
    private int calls;

    MathMl(Map<String, XmlElement> definitions, MathFunctions functions, UnaryOperator<Formula> rateOf) {
        this.definitions = definitions;
        this.functions = functions;
        this.rateOf = rateOf;
    }

    /** The scope says what each identifier stands for. */
    Formula read(XmlElement math, Function<String, Formula> scope) {
        return switch (math.name()) {
            case "ci" -> scope.apply(math.text());
            case "cn" -> number(math);
            case "csymbol" ->
                switch (symbol(math)) {
                    case "time" -> Name.TIME;
                    case "avogadro" -> AVOGADRO;
                    default -> throw SbmlException.unsupported("the symbol " + math.get("definitionURL"));
                };
            case "semantics" -> read(part(math, 0), scope);
            case "piecewise" -> pieces(math.children(), scope);
            case "apply" -> apply(math, scope);
            default ->
                Optional.ofNullable(CONSTANTS.get(math.name()))
                        .orElseThrow(() -> SbmlException.unsupported("the MathML element " + math.name()));
        };
    }

    /** Reads the number in an attribute or a cn element. A message names its {@code owner}. */
    static Formula number(String text, Object owner) {
        if (!text.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?|[-+]?INF|NaN")) {
            throw new SbmlException(
                    owner + " has " + (text.isEmpty() ? "no value" : "'" + text + "' where a number should be"));
        }
        // Adding 0 turns -0 into 0.
        return new Literal(Double.parseDouble(text.replace("INF", "Infinity")) + 0.0);
    }

    private static Formula number(XmlElement cn) {
        if (!cn.get("base").matches("|10")) {
            throw SbmlException.unsupported("numbers in base " + cn.get("base"));
        }
        if (cn.child("sep").isEmpty()) {
            return number(cn.text(), "a formula");
        }
        String first = cn.element().getFirstChild().getTextContent().strip();
        String second = cn.element().getLastChild().getTextContent().strip();
        return cn.get("type").equals("rational")
                ? Formula.call(Op.DIVIDE, number(first, "a formula"), number(second, "a formula"))
                : number(first + "e" + second, "a formula");
    }

    /** Reads a piecewise function. If no piece applies, SBML leaves the value undefined, and here it is NaN. */
    private Formula pieces(List<XmlElement> pieces, Function<String, Formula> scope) {
        Formula result = pieces.stream()
                .filter(piece -> piece.name().equals("otherwise"))
                .findFirst()
                .map(otherwise -> read(part(otherwise, 0), scope))
                .orElse(Literal.UNDEFINED);
        for (int i = pieces.size() - 1; i >= 0; i--) {
            XmlElement piece = pieces.get(i);
            if (!piece.name().equals("otherwise")) {
                result = Formula.call(Op.IF, read(part(piece, 1), scope), read(part(piece, 0), scope), result);
            }
        }
        return result;
    }

    private Formula apply(XmlElement apply, Function<String, Formula> scope) {
        XmlElement head = part(apply, 0);
        String op = head.name();
        List<Formula> arguments = new ArrayList<>();
        for (XmlElement argument : apply.children()) {
            if (!argument.equals(head) && !argument.name().matches("degree|logbase")) {
                arguments.add(read(argument, scope));
            }
        }
        Optional<Formula> qualifier =
                apply.child(op.equals("root") ? "degree" : "logbase").map(child -> read(part(child, 0), scope));
        Op relation = RELATIONS.get(op);
        if (relation != null && arguments.size() > 1) {
            return Formula.chain(
                    Op.AND,
                    IntStream.range(1, arguments.size())
                            .mapToObj(i -> Formula.call(relation, arguments.get(i - 1), arguments.get(i)))
                            .toList());
        }
        if (relation != null || (op.matches("min|max") && arguments.isEmpty())) {
            throw new SbmlException("the function " + op + " cannot take " + arguments.size() + " argument(s)");
        }
        return switch (op) {
            case "ci" -> call(head.text(), arguments, scope);
            case "csymbol" -> {
                if (!symbol(head).equals("rateOf") || arguments.size() != 1) {
                    throw SbmlException.unsupported("the function " + symbol(head));
                }
                yield rateOf.apply(arguments.get(0));
            }
            case "plus" -> arguments.isEmpty() ? Literal.ZERO : Formula.chain(Op.ADD, arguments);
            case "times" -> arguments.isEmpty() ? Literal.ONE : Formula.chain(Op.MULTIPLY, arguments);
            case "and" -> arguments.isEmpty() ? Literal.ONE : truth(Formula.chain(Op.AND, arguments));
            case "or" -> arguments.isEmpty() ? Literal.ZERO : truth(Formula.chain(Op.OR, arguments));
            case "xor" ->
                arguments.stream()
                        .map(MathMl::truth)
                        .reduce((a, b) -> Formula.call(Op.NOT_EQUAL, a, b))
                        .orElse(Literal.ZERO);
            case "min" -> Formula.chain(Op.MIN, arguments);
            case "max" -> Formula.chain(Op.MAX, arguments);
            case "minus" -> functions.apply(arguments.size() == 1 ? "negative" : op, arguments);
            case "root" -> {
                qualifier.ifPresent(arguments::add);
                yield functions.apply(qualifier.isPresent() ? op : "squareRoot", arguments);
            }
            case "log" -> {
                arguments.add(qualifier.orElse(new Literal(10)));
                yield functions.apply(op, arguments);
            }
            default -> functions.apply(op, arguments);
        };
    }

    /** The formula as a truth value: 1 for any number but 0. */
    private static Formula truth(Formula formula) {
        return formula instanceof Call call && call.op().givesTruth()
                ? formula
                : Formula.call(Op.NOT_EQUAL, formula, Literal.ZERO);
    }

    private Formula call(String name, List<Formula> arguments, Function<String, Formula> scope) {
        XmlElement definition = Optional.ofNullable(definitions.get(name))
                .orElseThrow(() -> new SbmlException("no function is named '" + name + "'"));
        XmlElement lambda = definition.math().orElseThrow(() -> new SbmlException(definition + " has no formula"));
        lambda = lambda.name().equals("semantics") ? part(lambda, 0) : lambda;
        List<String> formal = lambda.children().stream()
                .filter(child -> child.name().equals("bvar"))
                .map(XmlElement::text)
                .toList();
        if (formal.size() != arguments.size()) {
            throw new SbmlException("the function '" + name + "' takes " + formal.size() + " argument(s)");
        }
        if (++depthOfCalls > DEEPEST_CALL) {
            throw new SbmlException("the function '" + name + "' calls itself");
        }
        if (++calls > MOST_CALLS) {
            throw new SbmlException("the model is too long with its functions written out");
        }
        Formula body = read(
                part(lambda, formal.size()),
                id -> formal.contains(id) ? arguments.get(formal.indexOf(id)) : scope.apply(id));
        depthOfCalls--;
        return body;
    }

    private static String symbol(XmlElement csymbol) {
        return csymbol.get("definitionURL").replaceFirst(".*/", "");
    }

    private static XmlElement part(XmlElement parent, int index) {
        List<XmlElement> children = parent.children();
        if (index >= children.size()) {
            throw new SbmlException("the MathML element " + parent.name() + " lacks a part");
        }
        return children.get(index);
    }
}

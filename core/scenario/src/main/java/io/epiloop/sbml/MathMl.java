package io.epiloop.sbml;

import io.epiloop.scenario.Numbers;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Writes MathML as an epiloop expression, with the model's functions written out. */
final class MathMl {
    /** An identifier that stands for the time. No SBML id can be like it. */
    static final String TIME = "(time)";

    private static final int LONGEST = 100_000;
    private static final int DEEPEST_CALL = 30;
    private static final Map<String, String> CONSTANTS =
            Map.of("true", "1", "false", "0", "pi", "pi", "exponentiale", "exp(1)");
    private static final Map<String, String> COMPARISONS =
            Map.of("eq", "==", "neq", "!=", "lt", "<", "leq", "<=", "gt", ">", "geq", ">=");

    /** With the value of an empty one. */
    private static final Map<String, List<String>> CHAINS = Map.of(
            "plus",
            List.of(" + ", "0"),
            "times",
            List.of(" * ", "1"),
            "and",
            List.of(" and ", "1"),
            "or",
            List.of(" or ", "0"));

    /** Each $ is the next argument, and each # the first again. */
    private static final Map<String, String> PATTERNS = Map.ofEntries(
            Map.entry("divide", "($ / $)"),
            Map.entry("power", "($ ^ $)"),
            Map.entry("not", "(not $)"),
            Map.entry("implies", "(not $ or $)"),
            Map.entry("exp", "exp($)"),
            Map.entry("ln", "log($)"),
            Map.entry("abs", "abs($)"),
            Map.entry("floor", "floor($)"),
            Map.entry("ceiling", "(-floor(-$))"),
            Map.entry("sin", "sin($)"),
            Map.entry("cos", "cos($)"),
            Map.entry("tan", "(sin($) / cos(#))"),
            Map.entry("sinh", "((exp($) - exp(-#)) / 2)"),
            Map.entry("cosh", "((exp($) + exp(-#)) / 2)"),
            Map.entry("tanh", "(1 - 2 / (exp(2 * $) + 1))"));

    private final Map<String, Tag> functions;
    private int calls;

    MathMl(Map<String, Tag> functions) {
        this.functions = functions;
    }

    /** The result is a name, a number, a call or in brackets, so it may stand anywhere. */
    String write(Tag math, UnaryOperator<String> symbols) {
        String text = switch (math.name()) {
            case "ci" -> symbols.apply(math.text());
            case "cn" -> number(math);
            case "csymbol" ->
                switch (math.get("definitionURL").replaceFirst(".*/", "")) {
                    case "time" -> symbols.apply(TIME);
                    case "avogadro" -> "6.02214179e23";
                    default -> throw SbmlException.unsupported("the symbol " + math.get("definitionURL"));
                };
            case "semantics" -> write(part(math, 0), symbols);
            case "piecewise" -> pieces(math.children(), symbols);
            case "apply" -> apply(math, symbols);
            default ->
                Optional.ofNullable(CONSTANTS.get(math.name()))
                        .orElseThrow(() -> SbmlException.unsupported("the MathML element " + math.name()));
        };
        if (text.length() > LONGEST) {
            throw new SbmlException("a formula is too long with its functions written out");
        }
        return text;
    }

    /** From an attribute or a cn element. */
    static String number(String text, Object owner) {
        double value =
                text.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?") ? Double.parseDouble(text) : Double.NaN;
        if (!Double.isFinite(value)) {
            throw new SbmlException(
                    owner + " has " + (text.isEmpty() ? "no value" : "'" + text + "' where a finite number should be"));
        }
        return value < 0 ? "(" + Numbers.text(value) + ")" : Numbers.text(value);
    }

    private static String number(Tag cn) {
        if (!cn.get("base").matches("|10")) {
            throw SbmlException.unsupported("numbers in base " + cn.get("base"));
        }
        if (cn.child("sep").isEmpty()) {
            return number(cn.text(), "a formula");
        }
        String first = cn.element().getFirstChild().getTextContent().strip();
        String second = cn.element().getLastChild().getTextContent().strip();
        return cn.get("type").equals("rational")
                ? "(" + number(first, "a formula") + " / " + number(second, "a formula") + ")"
                : number(first + "e" + second, "a formula");
    }

    /** With no piece that holds, SBML leaves the value undefined, and so does this. */
    private String pieces(List<Tag> pieces, UnaryOperator<String> symbols) {
        String result = "sqrt(-1)";
        for (int i = pieces.size() - 1; i >= 0; i--) {
            String value = write(part(pieces.get(i), 0), symbols);
            result = pieces.get(i).name().equals("otherwise")
                    ? value
                    : "if(" + write(part(pieces.get(i), 1), symbols) + ", " + value + ", " + result + ")";
        }
        return result;
    }

    private String apply(Tag apply, UnaryOperator<String> symbols) {
        Tag head = part(apply, 0);
        String op = head.name();
        Optional<String> qualifier =
                apply.child(op.equals("root") ? "degree" : "logbase").map(tag -> write(part(tag, 0), symbols));
        List<String> arguments = apply.children().stream()
                .skip(1)
                .filter(tag -> !tag.name().matches("degree|logbase"))
                .map(tag -> write(tag, symbols))
                .toList();
        List<String> chain = CHAINS.get(op);
        if (chain != null) {
            return arguments.isEmpty() ? chain.get(1) : "(" + String.join(chain.get(0), arguments) + ")";
        }
        if (COMPARISONS.containsKey(op) && arguments.size() > 1) {
            return IntStream.range(1, arguments.size())
                    .mapToObj(i -> arguments.get(i - 1) + " " + COMPARISONS.get(op) + " " + arguments.get(i))
                    .collect(Collectors.joining(" and ", "(", ")"));
        }
        return switch (op) {
            case "ci" -> call(head.text(), arguments, symbols);
            case "csymbol" ->
                throw SbmlException.unsupported(
                        "the function " + head.get("definitionURL").replaceFirst(".*/", ""));
            case "minus" -> fill(op, arguments.size() == 1 ? "(-$)" : "($ - $)", arguments);
            case "root" ->
                fill(op, qualifier.map(degree -> "($ ^ (1 / " + degree + "))").orElse("sqrt($)"), arguments);
            case "log" -> fill(op, "(log($) / log(" + qualifier.orElse("10") + "))", arguments);
            case "min", "max" ->
                arguments.size() > 1 ? op + "(" + String.join(", ", arguments) + ")" : fill(op, "$", arguments);
            case "xor" -> arguments.stream().reduce("0", (a, b) -> "(" + a + " != (" + b + " != 0))");
            default ->
                fill(
                        op,
                        Optional.ofNullable(PATTERNS.get(op))
                                .orElseThrow(() -> SbmlException.unsupported("the function " + op)),
                        arguments);
        };
    }

    private static String fill(String op, String pattern, List<String> arguments) {
        if (pattern.chars().filter(c -> c == '$').count() != arguments.size()) {
            throw new SbmlException("the function " + op + " cannot take " + arguments.size() + " argument(s)");
        }
        Iterator<String> next = arguments.iterator();
        return Pattern.compile("[$#]")
                .matcher(pattern)
                .replaceAll(mark -> mark.group().equals("$") ? next.next() : arguments.get(0));
    }

    private String call(String name, List<String> arguments, UnaryOperator<String> symbols) {
        Tag lambda = Optional.ofNullable(functions.get(name))
                .orElseThrow(() -> new SbmlException("no function is named '" + name + "'"))
                .math();
        lambda = lambda.name().equals("semantics") ? part(lambda, 0) : lambda;
        List<String> formal = lambda.children().stream()
                .filter(tag -> tag.name().equals("bvar"))
                .map(Tag::text)
                .toList();
        if (formal.size() != arguments.size() || ++calls > DEEPEST_CALL) {
            throw new SbmlException("the function '" + name
                    + (calls > DEEPEST_CALL ? "' calls itself" : "' takes " + formal.size() + " argument(s)"));
        }
        String body = write(
                part(lambda, formal.size()),
                id -> formal.contains(id) ? arguments.get(formal.indexOf(id)) : symbols.apply(id));
        calls--;
        return body;
    }

    private static Tag part(Tag parent, int index) {
        List<Tag> children = parent.children();
        if (index >= children.size()) {
            throw new SbmlException("the MathML element " + parent.name() + " lacks a part");
        }
        return children.get(index);
    }
}

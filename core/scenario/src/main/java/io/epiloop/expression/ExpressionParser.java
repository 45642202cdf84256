package io.epiloop.expression;

import io.epiloop.expression.Syntax.Malformed;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Parses expressions by recursive descent. From loosest to tightest: {@code or}, {@code and}, {@code not},
 * comparisons, {@code + -}, {@code * /}, a sign, and {@code ^}, which groups to the right.
 */
public final class ExpressionParser {

    private static final int MAX_TOKENS = 1500;
    private static final Set<String> KEYWORDS = Set.of("and", "or", "not");
    private static final Map<String, Op> FUNCTIONS = new TreeMap<>(Map.ofEntries(
            Map.entry("if", Op.IF),
            Map.entry("min", Op.MIN),
            Map.entry("max", Op.MAX),
            Map.entry("abs", Op.ABS),
            Map.entry("sqrt", Op.SQRT),
            Map.entry("exp", Op.EXP),
            Map.entry("log", Op.LOG),
            Map.entry("sin", Op.SIN),
            Map.entry("cos", Op.COS),
            Map.entry("tanh", Op.TANH),
            Map.entry("floor", Op.FLOOR),
            Map.entry("round", Op.ROUND),
            Map.entry("mod", Op.MOD)));
    private static final Map<String, Op> COMPARISONS = Map.of(
            "<",
            Op.LESS,
            "<=",
            Op.LESS_OR_EQUAL,
            ">",
            Op.GREATER,
            ">=",
            Op.GREATER_OR_EQUAL,
            "==",
            Op.EQUAL,
            "!=",
            Op.NOT_EQUAL);

    private static final Map<String, Op> ORS = Map.of("or", Op.OR);
    private static final Map<String, Op> ANDS = Map.of("and", Op.AND);
    private static final Map<String, Op> SUMS = Map.of("+", Op.ADD, "-", Op.SUBTRACT);
    private static final Map<String, Op> PRODUCTS = Map.of("*", Op.MULTIPLY, "/", Op.DIVIDE);

    private interface Level {
        Syntax parse() throws Malformed;
    }

    private final List<String> tokens;
    private final int mostNesting;
    private final String tooDeep;
    private int position;
    private int nesting;

    private ExpressionParser(List<String> tokens, int mostNesting, String tooDeep) {
        this.mostNesting = mostNesting;
        this.tooDeep = tooDeep;
        this.tokens = tokens;
    }

    /** Text that nests deeper than {@code mostNesting} is refused with the message {@code tooDeep}. */
    public static Syntax parse(String text, int mostNesting, String tooDeep) throws Malformed {
        if (Tokenizer.isPlainNumber(text)) {
            return new Syntax.Literal(Double.parseDouble(text));
        }
        List<String> tokens = Tokenizer.of(text);
        if (tokens.size() > MAX_TOKENS) {
            throw new Malformed("an expression may have " + MAX_TOKENS + " parts at most; split it into helpers");
        }
        ExpressionParser parser = new ExpressionParser(tokens, mostNesting, tooDeep);
        Syntax result = parser.expression();
        if (parser.position < tokens.size()) {
            throw parser.unexpected("an operator");
        }
        return result;
    }

    /** Whether an expression could refer to something by this text. */
    public static boolean isName(String text) {
        return Tokenizer.isName(text) && !KEYWORDS.contains(text);
    }

    public static Set<String> functions() {
        return Collections.unmodifiableSet(FUNCTIONS.keySet());
    }

    private Syntax expression() throws Malformed {
        return nested(() -> chain(() -> chain(this::negation, ANDS), ORS));
    }

    private Syntax negation() throws Malformed {
        if (accept("not")) {
            return new Syntax.Operation(Op.NOT, List.of(nested(this::negation)));
        }
        Syntax left = sum();
        Op comparison = COMPARISONS.get(peek());
        if (comparison == null) {
            return left;
        }
        position++;
        Syntax result = new Syntax.Operation(comparison, List.of(left, sum()));
        if (COMPARISONS.containsKey(peek())) {
            throw new Malformed("comparisons do not chain; write 'a < b and b < c'");
        }
        return result;
    }

    private Syntax sum() throws Malformed {
        return chain(() -> chain(this::signed, PRODUCTS), SUMS);
    }

    private Syntax signed() throws Malformed {
        if (accept("-")) {
            return new Syntax.Operation(Op.NEGATE, List.of(nested(this::signed)));
        }
        if (accept("+")) {
            return nested(this::signed);
        }
        Syntax base = atom();
        return accept("^") ? new Syntax.Operation(Op.POWER, List.of(base, nested(this::signed))) : base;
    }

    private Syntax atom() throws Malformed {
        String token = peek();
        if (accept("(")) {
            Syntax inner = expression();
            close();
            return inner;
        }
        if (Tokenizer.isPlainNumber(token)) {
            position++;
            return new Syntax.Literal(Double.parseDouble(token));
        }
        boolean mayBeNumber = !token.isEmpty() && token.charAt(0) <= '9';
        if (mayBeNumber && Tokenizer.DATE.matcher(token).matches()) {
            position++;
            try {
                return new Syntax.Day(LocalDate.parse(token));
            } catch (DateTimeParseException e) {
                throw new Malformed("there is no date " + token + "; write year-month-day");
            }
        }
        if (mayBeNumber && Tokenizer.NUMBER.matcher(token).matches()) {
            position++;
            return new Syntax.Literal(Double.parseDouble(token));
        }
        if (!isName(token)) {
            throw unexpected("a number, a name or '('");
        }
        position++;
        return accept("(") ? application(token) : new Syntax.Name(token);
    }

    private Syntax application(String function) throws Malformed {
        List<Syntax> arguments = new ArrayList<>();
        do {
            arguments.add(expression());
        } while (accept(","));
        close();
        Op op = FUNCTIONS.get(function);
        if (op == null) {
            return new Syntax.Application(function, arguments);
        }
        if ((op == Op.MIN || op == Op.MAX) && arguments.size() > 2) {
            return arguments.stream()
                    .reduce((a, b) -> new Syntax.Operation(op, List.of(a, b)))
                    .orElseThrow();
        }
        if (arguments.size() != op.arity()) {
            throw new Malformed(function + "() takes " + op.arity() + " argument(s), not " + arguments.size());
        }
        return new Syntax.Operation(op, arguments);
    }

    private Syntax chain(Level operand, Map<String, Op> operators) throws Malformed {
        Syntax left = operand.parse();
        for (Op op = operators.get(peek()); op != null; op = operators.get(peek())) {
            position++;
            left = new Syntax.Operation(op, List.of(left, operand.parse()));
        }
        return left;
    }

    private Syntax nested(Level level) throws Malformed {
        if (++nesting > mostNesting) {
            throw new Malformed(tooDeep);
        }
        Syntax result = level.parse();
        nesting--;
        return result;
    }

    private void close() throws Malformed {
        if (peek().isEmpty()) {
            throw new Malformed(
                    "a '(' is not closed; inside {...} or [...], put quotes round an expression with commas");
        }
        if (!accept(")")) {
            throw unexpected("an operator or ')'");
        }
    }

    private Malformed unexpected(String wanted) {
        String token = peek();
        if (token.isEmpty()) {
            return new Malformed("the expression ends where " + wanted + " should follow");
        }
        boolean afterNumber = position > 0
                && Tokenizer.NUMBER.matcher(tokens.get(position - 1)).matches();
        String hint = "";
        if (afterNumber && token.equals(",")) {
            hint = "; write numbers with a decimal point and no thousands separator";
        } else if (afterNumber && token.matches("[_.]?\\d.*")) {
            hint = "; write numbers with no thousands separator";
        } else if (afterNumber && isName(token)) {
            hint = "; write a product with '*'";
        }
        return new Malformed("found '" + token + "' where " + wanted + " should follow" + hint);
    }

    private String peek() {
        return position < tokens.size() ? tokens.get(position) : "";
    }

    private boolean accept(String token) {
        boolean found = peek().equals(token);
        position += found ? 1 : 0;
        return found;
    }
}

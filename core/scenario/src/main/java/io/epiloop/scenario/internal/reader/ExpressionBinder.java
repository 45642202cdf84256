package io.epiloop.scenario.internal.reader;

import io.epiloop.expression.Expr;
import io.epiloop.expression.ExpressionParser;
import io.epiloop.expression.Op;
import io.epiloop.expression.Syntax;
import io.epiloop.expression.Syntax.Application;
import io.epiloop.scenario.Limit;
import io.epiloop.scenario.internal.FixedLimits;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.SpellingHints;
import io.epiloop.scenario.internal.strata.StrataArrays;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the text of a field into an {@link Expr}, given what names and functions mean there. */
public final class ExpressionBinder {
    /** Stands for an expression whose problem is already recorded, so that nothing built on it complains again. */
    public static final Expr BROKEN = new Expr.Slot(-1);

    /** Each method records its problem on the field and returns {@link #BROKEN} if it has no answer. */
    public interface Scope {
        Expr name(String name, Field field);

        Expr apply(Application call, Field field);

        /** Two fields with equal contexts give an expression the same meaning, so they can share its {@link Expr}. */
        default Object context(Field field) {
            return this;
        }
    }

    /** An operation whose first few arguments are bound. */
    private static final class Unfinished {
        final Syntax.Operation operation;
        final Expr[] arguments;
        int boundCount;

        Unfinished(Syntax.Operation operation) {
            this.operation = operation;
            this.arguments = new Expr[operation.arguments().size()];
        }

        void add(Expr argument) {
            arguments[boundCount++] = argument;
        }
    }

    private final @Nullable LocalDate startDate;

    private final @Nullable StrataArrays arrays;
    private @Nullable TotalBinder totals;
    private final int mostNesting = Limit.EXPRESSION_NESTING.most();
    private final String tooDeep = Limit.EXPRESSION_NESTING.refusal();

    public ExpressionBinder(@Nullable LocalDate startDate) {
        this(startDate, null);
    }

    /** With arrays, it binds for the sparse algorithm. It then remembers its totals, and belongs to one thread. */
    public ExpressionBinder(@Nullable LocalDate startDate, @Nullable StrataArrays arrays) {
        this.startDate = startDate;
        this.arrays = arrays;
    }

    /** Null under the dense algorithm. */
    public @Nullable StrataArrays arrays() {
        return arrays;
    }

    /** A binder like this one that remembers no totals, for names whose values have changed. */
    ExpressionBinder fresh() {
        return new ExpressionBinder(startDate, arrays);
    }

    /** Binds the formula of an array for one of its cells. */
    Expr bind(Syntax formula, Map<String, String> choice, Field field, Scope scope) {
        return bind(totals().text().fill(formula, choice), field, scope);
    }

    private TotalBinder totals() {
        if (totals == null) {
            totals = new TotalBinder(this, Objects.requireNonNull(arrays));
        }
        return totals;
    }

    public Expr bind(Field field, Scope scope) {
        return field.text().map(text -> bind(text, field, scope)).orElse(BROKEN);
    }

    public Expr bind(String text, Field field, Scope scope) {
        try {
            return bind(ExpressionParser.parse(text, mostNesting, tooDeep), field, scope);
        } catch (Syntax.Malformed e) {
            String cause = String.valueOf(e.getMessage());
            boolean isLongTotal = arrays == null && cause.endsWith("helpers") && text.contains(") + (");
            return broken(
                    field, cause + (isLongTotal ? ", or for a long total() write simulation.algorithm: sparse" : ""));
        }
    }

    /**
     * Binds the operands from left to right, with a stack of its own. Recursion would overflow the thread's stack,
     * because a name may lead into another long expression, and the depth of the result is known only afterwards.
     */
    public Expr bind(Syntax syntax, Field field, Scope scope) {
        if (!(syntax instanceof Syntax.Operation outermost)) {
            return bindLeaf(syntax, field, scope);
        }
        Deque<Unfinished> open = new ArrayDeque<>();
        open.push(new Unfinished(outermost));
        while (true) {
            Unfinished top = open.element();
            if (top.boundCount < top.arguments.length) {
                Syntax next = top.operation.arguments().get(top.boundCount);
                if (next instanceof Syntax.Operation inner) {
                    open.push(new Unfinished(inner));
                } else {
                    top.add(bindLeaf(next, field, scope));
                }
            } else {
                Expr result = call(open.pop().operation.op(), field, top.arguments);
                if (open.isEmpty()) {
                    return result;
                }
                open.element().add(result);
            }
        }
    }

    private Expr bindLeaf(Syntax syntax, Field field, Scope scope) {
        if (syntax instanceof Syntax.Literal literal) {
            return new Expr.Constant(literal.value());
        }
        if (syntax instanceof Syntax.Day day) {
            return startDate == null
                    ? broken(field, "the date " + day.date() + " needs simulation.start_date")
                    : new Expr.Constant((double) ChronoUnit.DAYS.between(startDate, day.date()));
        }
        if (syntax instanceof Syntax.Name name) {
            return name.name().equals("pi") ? new Expr.Constant(Math.PI) : scope.name(name.name(), field);
        }
        Application call = (Application) syntax;
        String index = arrays == null ? null : arrays.strata().summedBy(call);
        return index == null ? scope.apply(call, field) : totals().bind(call, index, field, scope);
    }

    Expr call(Op op, Field field, Expr... arguments) {
        for (Expr argument : arguments) {
            if (argument.equals(BROKEN)) {
                return BROKEN;
            }
        }
        Expr result = Expr.call(op, arguments);
        if (arrays == null
                && (result.size() > FixedLimits.EXPRESSION_SIZE || result.depth() > FixedLimits.EXPRESSION_DEPTH)) {
            return broken(
                    field,
                    "with its helpers written out, an expression may have " + FixedLimits.EXPRESSION_SIZE
                            + " parts and " + FixedLimits.EXPRESSION_DEPTH + " levels at most");
        }
        if (result.depth() > FixedLimits.EXPRESSION_DEPTH
                || (arrays != null && result.size() > FixedLimits.FACTORS && factors(result) > FixedLimits.FACTORS)) {
            return broken(
                    field,
                    "with its helpers written out, an expression may have " + FixedLimits.EXPRESSION_DEPTH
                            + " levels, and a product " + FixedLimits.FACTORS + " factors, at most");
        }
        return result;
    }

    /** Products are taken apart to find hazards and coefficients, and there a shared factor counts each time. */
    private static int factors(Expr expr) {
        return expr instanceof Expr.Call call && (call.op() == Op.MULTIPLY || call.op() == Op.DIVIDE)
                ? factors(call.arguments().get(0)) + factors(call.arguments().get(1))
                : 1;
    }

    public static Expr broken(Field field, String cause) {
        field.problem(cause);
        return BROKEN;
    }

    public static Expr unknownFunction(Application call, Field field, Collection<String> others) {
        List<String> known = Stream.concat(others.stream(), ExpressionParser.functions().stream())
                .toList();
        return broken(field, SpellingHints.unknown("function", call.function(), known));
    }
}

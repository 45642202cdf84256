package io.epiloop.scenario.internal.reader;

import io.epiloop.expression.Expr;
import io.epiloop.expression.ExpressionParser;
import io.epiloop.expression.Syntax;
import io.epiloop.expression.Syntax.Application;
import io.epiloop.scenario.Limit;
import io.epiloop.scenario.internal.FixedLimits;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.document.SpellingHints;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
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

    public ExpressionBinder(@Nullable LocalDate startDate) {
        this.startDate = startDate;
    }

    public Expr bind(Field field, Scope scope) {
        return field.text().map(text -> bind(text, field, scope)).orElse(BROKEN);
    }

    public Expr bind(String text, Field field, Scope scope) {
        try {
            return bind(
                    ExpressionParser.parse(text, Limit.EXPRESSION_NESTING.most(), Limit.EXPRESSION_NESTING.refusal()),
                    field,
                    scope);
        } catch (Syntax.Malformed e) {
            return broken(field, String.valueOf(e.getMessage()));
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
                Expr result = call(open.pop(), field);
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
        return scope.apply((Application) syntax, field);
    }

    private static Expr call(Unfinished complete, Field field) {
        if (Arrays.asList(complete.arguments).contains(BROKEN)) {
            return BROKEN;
        }
        Expr result = Expr.call(complete.operation.op(), complete.arguments);
        if (result.size() > FixedLimits.EXPRESSION_SIZE || result.depth() > FixedLimits.EXPRESSION_DEPTH) {
            return broken(
                    field,
                    "with its helpers written out, an expression may have " + FixedLimits.EXPRESSION_SIZE
                            + " parts and " + FixedLimits.EXPRESSION_DEPTH + " levels at most");
        }
        return result;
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

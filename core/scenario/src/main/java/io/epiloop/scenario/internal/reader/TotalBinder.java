package io.epiloop.scenario.internal.reader;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.expression.Syntax;
import io.epiloop.scenario.Limit;
import io.epiloop.scenario.internal.FixedLimits;
import io.epiloop.scenario.internal.document.Field;
import io.epiloop.scenario.internal.reader.ExpressionBinder.Scope;
import io.epiloop.scenario.internal.strata.StrataArrays;
import io.epiloop.scenario.internal.strata.StrataText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Binds {@code total(j, term)} under the sparse algorithm, as a row of a matrix product.
 *
 * <p>In {@code total(j, b * M.i.j * x.j / N.j)}, the factor b lacks j and moves in front of the sum. The entries of M are
 * the weights, and only those other than 0 are visited. The rest, x.j / N.j, is bound once for each j and shared by all
 * rows. So each term is MULTIPLY(weight, shared), and the sum is a chain of ADDs from left to right. A long sum is a chain
 * of such chains. The order of these operations decides the last bits of a result, so it must not change.
 */
final class TotalBinder {
    private static final int LONGEST_CHAIN = 64;

    /** A product, as what stands above the line and what stands below it. */
    private record Factors(List<Syntax> above, List<Syntax> below) {
        Factors() {
            this(new ArrayList<>(), new ArrayList<>());
        }

        boolean isEmpty() {
            return above.isEmpty() && below.isEmpty();
        }

        /** The divisions come last, so that 0 people out of 0 still gives 0. */
        Syntax product() {
            Syntax result = above.isEmpty() ? new Syntax.Literal(1) : above.get(0);
            for (int i = 1; i < above.size(); i++) {
                result = new Syntax.Operation(Op.MULTIPLY, List.of(result, above.get(i)));
            }
            for (Syntax divisor : below) {
                result = new Syntax.Operation(Op.DIVIDE, List.of(result, divisor));
            }
            return result;
        }
    }

    /** An expression over an index, in a scope's {@link Scope#context}. */
    private record Use(Object context, String index, String expression) {}

    /** An expression's value at each label of an index, bound on first use. */
    private final class Column {
        private final Syntax syntax;
        private final String index;
        private final Map<Integer, Expr> values;

        /** With a context, the values are shared with every other column of the same expression. */
        Column(Syntax syntax, String index, @Nullable Object context) {
            this.syntax = syntax;
            this.index = index;
            this.values = context == null
                    ? new HashMap<>()
                    : shared.computeIfAbsent(new Use(context, index, key(syntax)), use -> new HashMap<>());
        }

        Expr at(int place, Field field, Scope scope) {
            Expr value = values.get(place);
            if (value == null) {
                String label = arrays.strata().labels(index).get(place);
                value = binder.bind(text.fill(syntax, Map.of(index, label)), field, scope);
                values.put(place, value);
            }
            return value;
        }
    }

    private final ExpressionBinder binder;
    private final StrataArrays arrays;
    private final StrataText text;
    private final Map<Use, Expr> sums = new HashMap<>();
    private final Map<Use, Map<Integer, Expr>> shared = new HashMap<>();
    private final int mostTerms = Limit.SUM_TERMS.most();
    private long terms;
    private int depth;

    TotalBinder(ExpressionBinder binder, StrataArrays arrays) {
        this.binder = binder;
        this.arrays = arrays;
        this.text = new StrataText(arrays.strata(), true);
    }

    StrataText text() {
        return text;
    }

    Expr bind(Syntax.Application total, String index, Field field, Scope scope) {
        Factors factors = new Factors();
        collect(total, factors);
        if (factors.above().size() + factors.below().size() > 1) {
            return binder.bind(factors.product(), field, scope);
        }
        Syntax term = ((Syntax.Application) factors.above().get(0)).arguments().get(1);
        Use use = new Use(scope.context(field), index, key(term));
        Expr sum = sums.get(use);
        if (sum == null) {
            if (depth >= FixedLimits.DEFINITION_DEPTH) {
                return ExpressionBinder.broken(field, "totals may lie " + depth + " deep within each other at most");
            }
            depth++;
            sum = sum(term, index, field, scope);
            depth--;
            sums.put(use, sum);
        }
        return sum;
    }

    /** Adds the factors of an expression. Those of a total that lack its index come out of it. */
    private void collect(Syntax syntax, Factors into) {
        String index =
                syntax instanceof Syntax.Application call ? arrays.strata().summedBy(call) : null;
        if (syntax instanceof Syntax.Operation product && product.op() == Op.MULTIPLY) {
            collect(product.arguments().get(0), into);
            collect(product.arguments().get(1), into);
        } else if (syntax instanceof Syntax.Operation quotient && quotient.op() == Op.DIVIDE) {
            collect(quotient.arguments().get(0), into);
            into.below().add(quotient.arguments().get(1));
        } else if (index != null) {
            Syntax.Application total = (Syntax.Application) syntax;
            Factors all = new Factors();
            collect(total.arguments().get(1), all);
            Factors inner = new Factors();
            for (Syntax factor : all.above()) {
                boolean stays = text.uses(factor, index) || factor.equals(new Syntax.Literal(1));
                (stays ? inner : into).above().add(factor);
            }
            for (Syntax divisor : all.below()) {
                (text.uses(divisor, index) ? inner : into).below().add(divisor);
            }
            into.above()
                    .add(new Syntax.Application(
                            total.function(), List.of(total.arguments().get(0), inner.product())));
        } else {
            into.above().add(syntax);
        }
    }

    private Expr sum(Syntax term, String index, Field field, Scope scope) {
        Factors rest = new Factors();
        collect(term, rest);
        Factors matrices = new Factors();
        rest.above()
                .removeIf(factor -> factor instanceof Syntax.Name name
                        && arrays.isMatrix(name.name())
                        && matrices.above().add(factor));
        Object context = scope.context(field);
        // Without weights, no other sum has these terms.
        Column others = new Column(rest.product(), index, matrices.isEmpty() ? null : context);
        Column weights = matrices.isEmpty() ? null : new Column(matrices.product(), index, context);
        List<String> labels = arrays.strata().labels(index);
        int[] support = arrays.support(term, index);
        int count = support == null ? labels.size() : support.length;
        if (count == 0) {
            // A misspelt name is a problem even in a row of zeros.
            Expr first = binder.bind(text.fill(term, Map.of(index, labels.get(0))), field, scope);
            return first.equals(ExpressionBinder.BROKEN) ? first : Expr.zero();
        }
        List<Expr> bound = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            int place = support == null ? i : support[i];
            Expr value = others.at(place, field, scope);
            if (weights != null) {
                Expr factor = weights.at(place, field, scope);
                value = rest.isEmpty() ? factor : binder.call(Op.MULTIPLY, field, factor, value);
            }
            if (value.equals(ExpressionBinder.BROKEN)) {
                return value;
            }
            bound.add(value);
        }
        terms += count;
        if (terms > mostTerms) {
            Limit.SUM_TERMS.enforce(field.node().line(), (double) terms);
        }
        return chain(bound, field);
    }

    private Expr chain(List<Expr> parts, Field field) {
        List<Expr> chains = new ArrayList<>();
        for (int from = 0; from < parts.size(); from += LONGEST_CHAIN) {
            Expr sum = parts.get(from);
            for (int i = from + 1; i < Math.min(from + LONGEST_CHAIN, parts.size()); i++) {
                sum = binder.call(Op.ADD, field, sum, parts.get(i));
            }
            chains.add(sum);
        }
        return chains.size() == 1 ? chains.get(0) : chain(chains, field);
    }

    /** The expression in prefix notation. It takes less memory than the tree, and is quicker to compare. */
    private static String key(Syntax syntax) {
        StringBuilder key = new StringBuilder();
        write(syntax, key);
        return key.toString();
    }

    private static void write(Syntax syntax, StringBuilder key) {
        if (syntax instanceof Syntax.Name name) {
            key.append(name.name()).append(' ');
        } else if (syntax instanceof Syntax.Operation operation) {
            key.append('#').append(operation.op().ordinal()).append(' ');
            operation.arguments().forEach(argument -> write(argument, key));
        } else if (syntax instanceof Syntax.Application call) {
            key.append(call.function()).append('(');
            call.arguments().forEach(argument -> write(argument, key));
            key.append(')');
        } else {
            key.append(syntax);
        }
    }
}

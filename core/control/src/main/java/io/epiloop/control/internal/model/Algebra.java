package io.epiloop.control.internal.model;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/** Builds the expressions of a step, with the simplifications that save whole loops. */
final class Algebra {
    private Algebra() {}

    static Expr plus(Expr a, Expr b) {
        return a.equals(Expr.zero()) ? b : b.equals(Expr.zero()) ? a : Expr.call(Op.ADD, a, b);
    }

    static Expr times(Expr a, Expr b) {
        return a.equals(Expr.one()) ? b : b.equals(Expr.one()) ? a : Expr.call(Op.MULTIPLY, a, b);
    }

    static Expr times(double factor, Expr b) {
        return times(new Expr.Constant(factor), b);
    }

    /** The sum, plus a multiple of the term. */
    static Expr plus(Expr sum, double factor, Expr term) {
        if (term.equals(Expr.zero())) {
            return sum;
        }
        return factor == -1 && !sum.equals(Expr.zero())
                ? Expr.call(Op.SUBTRACT, sum, term)
                : plus(sum, times(factor, term));
    }

    static Expr atLeastZero(Expr value) {
        return Expr.call(Op.MAX, value, Expr.zero());
    }

    /** The factors of a product, in which a division by a constant counts as a factor. */
    static List<Expr> factors(Expr product) {
        List<Expr> factors = new ArrayList<>();
        if (product instanceof Expr.Call call && call.op() == Op.MULTIPLY) {
            call.arguments().forEach(each -> factors.addAll(factors(each)));
        } else if (product instanceof Expr.Call call
                && call.op() == Op.DIVIDE
                && call.arguments().get(1) instanceof Expr.Constant divisor
                && divisor.value() != 0) {
            factors.addAll(factors(call.arguments().get(0)));
            factors.add(new Expr.Constant(1 / divisor.value()));
        } else {
            factors.add(product);
        }
        return factors;
    }

    /** Multiplies the slow factors first, so that their product is worked out only when one of them changes. */
    static Expr product(List<Expr> factors, Predicate<Expr> isFast) {
        return factors.stream()
                .sorted(Comparator.comparingInt(each -> each instanceof Expr.Constant ? 0 : isFast.test(each) ? 2 : 1))
                .reduce(Expr.one(), Algebra::times);
    }
}

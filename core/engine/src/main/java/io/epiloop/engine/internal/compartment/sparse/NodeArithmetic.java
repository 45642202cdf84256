package io.epiloop.engine.internal.compartment.sparse;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.expression.RangeEvaluator;
import io.epiloop.expression.TimeTable;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Computes one node from its operands: its value from their values, or its bounds from their bounds. Both take the same
 * steps, and rounding is monotone, so the value lies within the bounds to the last bit.
 *
 * <p>An array of bounds has the lower one of node i at 2i and the upper one at 2i + 1. If every operand is a point, the
 * result is the point that the value would be, even if that is NaN. Otherwise, bounds that cannot be told are infinite.
 */
final class NodeArithmetic {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    /** The result of the latest {@link #bound}. */
    double low;

    double high;

    private final Map<Op, RangeEvaluator> operations = new EnumMap<>(Op.class);
    private final IdentityHashMap<TimeTable, RangeEvaluator> tables = new IdentityHashMap<>();
    private final double[] lowArguments = new double[3];
    private final double[] highArguments = new double[3];

    static double value(Node node, double[] values) {
        int[] operands = node.operands();
        double[] weights = node.weights();
        if (node.kind() == Node.Kind.PRODUCT) {
            double product = node.constant();
            int factors = node.factors();
            for (int i = 0; i < factors; i++) {
                product *= values[operands[i]];
            }
            for (int i = 0; i < weights.length; i++) {
                product = values[operands[factors + i]] > weights[i] - 1 ? product : 0;
            }
            return product;
        }
        if (node.isSum()) {
            double sum = 0;
            for (int i = 0; i < operands.length; i++) {
                sum += weights[i] * values[operands[i]];
            }
            return sum;
        }
        if (node.kind() == Node.Kind.QUOTIENT) {
            return values[operands[0]] / node.constant();
        }
        if (node.kind() == Node.Kind.CALL) {
            return node.op().apply(values[operands[0]], values[operands[1]], values[operands[2]]);
        }
        return node.table() == null ? node.constant() : node.table().at(values[operands[0]]);
    }

    void bound(Node node, double[] bounds) {
        if (node.kind() == Node.Kind.PRODUCT) {
            product(node, bounds);
        } else if (node.isSum()) {
            sum(node, bounds);
        } else if (node.kind() == Node.Kind.QUOTIENT) {
            low = bounds[2 * node.operands()[0]] / node.constant();
            high = bounds[2 * node.operands()[0] + 1] / node.constant();
        } else if (node.kind() == Node.Kind.CALL) {
            call(node, bounds);
        } else if (node.kind() == Node.Kind.LOOKUP) {
            lookUp(node, bounds);
        } else {
            low = node.constant();
            high = low;
        }
        if (!(low <= high) && !readsOnlyPoints(node, bounds)) {
            low = -INFINITY;
            high = INFINITY;
        }
    }

    static boolean isPoint(double[] bounds, int node) {
        return !(bounds[2 * node] < bounds[2 * node + 1]);
    }

    private static boolean readsOnlyPoints(Node node, double[] bounds) {
        return Arrays.stream(node.operands()).allMatch(operand -> isPoint(bounds, operand));
    }

    private void sum(Node node, double[] bounds) {
        int[] operands = node.operands();
        double[] weights = node.weights();
        double least = 0;
        double most = 0;
        for (int i = 0; i < operands.length; i++) {
            double weight = weights[i];
            int lower = 2 * operands[i] + (weight < 0 ? 1 : 0);
            least += weight * bounds[lower];
            most += weight * bounds[lower ^ 1];
        }
        low = least;
        high = most;
    }

    private void product(Node node, double[] bounds) {
        int[] operands = node.operands();
        int factors = node.factors();
        double least = node.constant();
        double most = least;
        for (int i = 0; i < factors; i++) {
            double from = bounds[2 * operands[i]];
            double to = bounds[2 * operands[i] + 1];
            if (least >= 0 && from >= 0) {
                least *= from;
                most *= to;
            } else {
                double one = least * from;
                double other = least * to;
                least = Math.min(Math.min(one, other), Math.min(most * from, most * to));
                most = Math.max(Math.max(one, other), Math.max(most * from, most * to));
            }
        }
        double[] people = node.weights();
        for (int i = 0; i < people.length; i++) {
            int source = operands[factors + i];
            if (bounds[2 * source] <= people[i] - 1) {
                boolean mayFire = bounds[2 * source + 1] > people[i] - 1;
                least = mayFire ? Math.min(least, 0) : 0;
                most = mayFire ? Math.max(most, 0) : 0;
            }
        }
        low = least;
        high = most;
    }

    private void call(Node node, double[] bounds) {
        int a = node.operands()[0];
        int b = node.operands()[1];
        int c = node.operands()[2];
        if (node.op() == Op.DIVIDE && bounds[2 * a] >= 0 && bounds[2 * b] > 0) {
            low = bounds[2 * a] / bounds[2 * b + 1];
            high = bounds[2 * a + 1] / bounds[2 * b];
        } else if (isPoint(bounds, a) && isPoint(bounds, b) && isPoint(bounds, c)) {
            low = node.op().apply(bounds[2 * a], bounds[2 * b], bounds[2 * c]);
            high = low;
        } else if (node.op() == Op.DIVIDE && bounds[2 * a] >= 0 && bounds[2 * b] == 0 && bounds[2 * b + 1] > 0) {
            low = bounds[2 * a] / bounds[2 * b + 1];
            high = bounds[2 * a + 1] == 0 ? 0 : INFINITY;
        } else {
            for (int i = 0; i < lowArguments.length; i++) {
                int operand = node.operands()[i];
                boolean isNumber = !Double.isNaN(bounds[2 * operand]);
                lowArguments[i] = isNumber ? bounds[2 * operand] : -INFINITY;
                highArguments[i] = isNumber ? bounds[2 * operand + 1] : INFINITY;
            }
            RangeEvaluator range = operations.computeIfAbsent(node.op(), NodeArithmetic::rangeOf);
            range.run(lowArguments, highArguments);
            low = range.low(0);
            high = range.high(0);
        }
    }

    private static RangeEvaluator rangeOf(Op op) {
        return new RangeEvaluator(List.of(Expr.call(op, new Expr.Slot(0), new Expr.Slot(1), new Expr.Slot(2))));
    }

    private void lookUp(Node node, double[] bounds) {
        TimeTable table = Objects.requireNonNull(node.table());
        RangeEvaluator range = tables.computeIfAbsent(
                table, each -> new RangeEvaluator(List.of(new Expr.Lookup(each, new Expr.Slot(0)))));
        lowArguments[0] = bounds[2 * node.operands()[0]];
        highArguments[0] = bounds[2 * node.operands()[0] + 1];
        range.run(lowArguments, highArguments);
        low = range.low(0);
        high = range.high(0);
    }
}

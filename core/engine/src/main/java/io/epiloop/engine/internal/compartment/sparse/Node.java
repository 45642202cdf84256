package io.epiloop.engine.internal.compartment.sparse;

import io.epiloop.expression.Op;
import io.epiloop.expression.TimeTable;
import org.jspecify.annotations.Nullable;

/**
 * One step in the evaluation of a {@link RateGraph}. Its operands are the numbers of earlier nodes. Sums and products
 * run from left to right, so they round as the expression does.
 *
 * @param weights for a sum or a total, the factor of each operand; for a rate, the people that each source must hold
 * @param constant the value of a constant, the divisor of a quotient, or the first factor of a product or a rate
 * @param factors how many operands a product or a rate multiplies; the rest of a rate's operands are its sources
 */
record Node(
        Kind kind,
        int[] operands,
        double[] weights,
        double constant,
        int factors,
        Op op,
        @Nullable TimeTable table) {
    private static final double[] NO_WEIGHTS = {};

    static final Node SLOT = new Node(Kind.SLOT, new int[0], NO_WEIGHTS, 0, 0, Op.ADD, null);

    enum Kind {
        SLOT,
        CONSTANT,
        SUM,
        /** A long sum of counts. It is whole, so it can be kept up to date exactly, and has an interval as a count does. */
        TOTAL,
        /** A product, or a rate: a product that is 0 while a source lacks the people to fire. */
        PRODUCT,
        /** A division by a positive constant. */
        QUOTIENT,
        CALL,
        LOOKUP
    }

    boolean isSum() {
        return kind == Kind.SUM || kind == Kind.TOTAL;
    }

    static Node constant(double value) {
        return new Node(Kind.CONSTANT, new int[0], NO_WEIGHTS, value, 0, Op.ADD, null);
    }

    static Node sum(int[] operands, double[] weights) {
        return new Node(Kind.SUM, operands, weights, 0, 0, Op.ADD, null);
    }

    static Node total(int[] slots, double[] weights) {
        return new Node(Kind.TOTAL, slots, weights, 0, 0, Op.ADD, null);
    }

    static Node product(double constant, int... factors) {
        return rate(constant, factors, NO_WEIGHTS);
    }

    static Node rate(double constant, int[] factorsAndSources, double[] people) {
        int factors = factorsAndSources.length - people.length;
        return new Node(Kind.PRODUCT, factorsAndSources, people, constant, factors, Op.MULTIPLY, null);
    }

    static Node quotient(int dividend, double divisor) {
        return new Node(Kind.QUOTIENT, new int[] {dividend}, NO_WEIGHTS, divisor, 0, Op.DIVIDE, null);
    }

    /** It has three operands whatever the operation takes, as an instruction of a program has. */
    static Node call(Op op, int a, int b, int c) {
        return new Node(Kind.CALL, new int[] {a, b, c}, NO_WEIGHTS, 0, 0, op, null);
    }

    static Node lookup(TimeTable table, int day) {
        return new Node(Kind.LOOKUP, new int[] {day}, NO_WEIGHTS, 0, 0, Op.ADD, table);
    }
}

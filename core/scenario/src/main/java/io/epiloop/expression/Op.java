package io.epiloop.expression;

/**
 * The operations of the expression language. Each gives the same bits on every machine, which is why the
 * transcendental ones come from {@link StrictMath}. Truth is 1, falsehood 0, and any value but 0 counts as true.
 */
public enum Op {
    ADD(2),
    SUBTRACT(2),
    MULTIPLY(2),
    /** 0 divided by anything is 0, so that the prevalence of an empty group is 0 and not NaN. */
    DIVIDE(2),
    POWER(2),
    NEGATE(1),
    LESS(2),
    LESS_OR_EQUAL(2),
    GREATER(2),
    GREATER_OR_EQUAL(2),
    EQUAL(2),
    NOT_EQUAL(2),
    AND(2),
    OR(2),
    NOT(1),
    IF(3),
    MIN(2),
    MAX(2),
    ABS(1),
    SQRT(1),
    EXP(1),
    LOG(1),
    SIN(1),
    COS(1),
    FLOOR(1),
    /** To the nearest whole number. Halves go up, so 2.5 gives 3 and −2.5 gives −2. */
    ROUND(1),
    TANH(1),
    /** The remainder a − b · floor(a / b), which has the sign of b and is always smaller. It is NaN if b is 0. */
    MOD(2);

    private final int arity;

    Op(int arity) {
        this.arity = arity;
    }

    int arity() {
        return arity;
    }

    public boolean givesTruth() {
        return compareTo(LESS) >= 0 && compareTo(NOT) <= 0;
    }

    /** Applies the operation; arguments beyond its arity are ignored. */
    public double apply(double a, double b, double c) {
        return switch (this) {
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case MULTIPLY -> a * b;
            case DIVIDE -> a == 0 ? 0 : a / b;
            case POWER -> StrictMath.pow(a, b);
            case NEGATE -> -a;
            case LESS -> truth(a < b);
            case LESS_OR_EQUAL -> truth(a <= b);
            case GREATER -> truth(a > b);
            case GREATER_OR_EQUAL -> truth(a >= b);
            case EQUAL -> truth(a == b);
            case NOT_EQUAL -> truth(a != b);
            case AND -> truth(a != 0 && b != 0);
            case OR -> truth(a != 0 || b != 0);
            case NOT -> truth(a == 0);
            case IF -> a != 0 ? b : c;
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
            case ABS -> Math.abs(a);
            case SQRT -> Math.sqrt(a);
            case EXP -> StrictMath.exp(a);
            case LOG -> StrictMath.log(a);
            case SIN -> StrictMath.sin(a);
            case COS -> StrictMath.cos(a);
            case FLOOR -> Math.floor(a);
            case ROUND -> round(a);
            case TANH -> StrictMath.tanh(a);
            case MOD -> remainder(a, b);
        };
    }

    /** floor(x + 0.5) would be wrong where the sum is rounded, as it is for the number just below 0.5. */
    private static double round(double x) {
        double below = Math.floor(x);
        return x - below >= 0.5 ? below + 1 : below;
    }

    private static double remainder(double a, double b) {
        double truncated = a % b + 0.0;
        if (truncated == 0 || (truncated < 0) == (b < 0)) {
            return truncated;
        }
        double wrapped = truncated + b;
        return wrapped == b ? Math.nextAfter(b, 0) : wrapped;
    }

    private static double truth(boolean value) {
        return value ? 1 : 0;
    }
}

package io.epiloop.expression;

import io.epiloop.expression.Program.Input;
import io.epiloop.expression.Program.Instruction;
import java.util.List;

/**
 * Bounds expressions over a span of time, with every other slot fixed, by interval arithmetic. The bounds may be
 * wider than the true range, and close in on it as the span shrinks. Where nothing can be said they are infinite.
 */
public final class RangeEvaluator {
    private static final double INFINITY = Double.POSITIVE_INFINITY;
    private static final double MOST_EXACT_WRAPS = 1e15;

    private final Instruction[] instructions;
    private final Input[] inputs;
    private final int[] outputs;
    private final double[] low;
    private final double[] high;

    public RangeEvaluator(List<? extends Expr> expressions) {
        Program program = new Program(expressions);
        instructions = program.instructions();
        inputs = program.inputs();
        outputs = program.outputs();
        low = program.newRegisters();
        high = program.newRegisters();
    }

    public void run(double[] slots, double fromDay, double toDay) {
        for (Input input : inputs) {
            boolean time = input.slot() == Expr.TIME;
            low[input.register()] = time ? fromDay : slots[input.slot()];
            high[input.register()] = time ? toDay : slots[input.slot()];
        }
        bound();
    }

    /** Bounds the expressions while each slot, the time included, lies between its low and high value. */
    public void run(double[] lowSlots, double[] highSlots) {
        for (Input input : inputs) {
            low[input.register()] = lowSlots[input.slot()];
            high[input.register()] = highSlots[input.slot()];
        }
        bound();
    }

    private void bound() {
        for (Instruction instruction : instructions) {
            TimeTable table = instruction.table();
            int a = instruction.a();
            int b = instruction.b();
            // A fast path for sums and for products of counts, which make up most rates and rise with both arguments.
            if (instruction.op() == Op.MULTIPLY && low[a] >= 0 && low[b] >= 0 && high[a] + high[b] < INFINITY) {
                low[instruction.target()] = low[a] * low[b];
                high[instruction.target()] = high[a] * high[b];
            } else if (table == null && instruction.op() == Op.ADD && low[a] + low[b] <= high[a] + high[b]) {
                low[instruction.target()] = low[a] + low[b];
                high[instruction.target()] = high[a] + high[b];
            } else if (table != null) {
                setBounds(instruction.target(), table.extreme(low[a], high[a], -1), table.extreme(low[a], high[a], 1));
            } else if (isPoint(a) && isPoint(instruction.b()) && isPoint(instruction.c())) {
                double value = instruction.op().apply(low[a], low[instruction.b()], low[instruction.c()]);
                setBounds(instruction.target(), value, value);
            } else {
                bound(instruction.op(), instruction.target(), a, instruction.b(), instruction.c());
            }
        }
    }

    public double low(int expression) {
        return low[outputs[expression]];
    }

    public double high(int expression) {
        return high[outputs[expression]];
    }

    /** Registers are numbered as in a {@link Program} of the same expressions. */
    public double lowOfRegister(int register) {
        return low[register];
    }

    public double highOfRegister(int register) {
        return high[register];
    }

    private void bound(Op op, int to, int a, int b, int c) {
        switch (op) {
            case ADD, MIN, MAX, SQRT, EXP, LOG, FLOOR, ROUND, TANH ->
                setBounds(to, op.apply(low[a], low[b], 0), op.apply(high[a], high[b], 0));
            case SUBTRACT, NEGATE, LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL ->
                setBounds(to, op.apply(low[a], high[b], 0), op.apply(high[a], low[b], 0));
            case MULTIPLY -> boundByCorners(op, to, a, b);
            case DIVIDE -> {
                if (mayBeZero(b) && mayBeNonzero(a)) {
                    setBounds(to, -INFINITY, INFINITY);
                } else {
                    boundByCorners(op, to, a, b);
                }
            }
            case POWER -> power(to, a, b);
            case MOD -> remainder(to, a, b);
            case ABS -> {
                boundByCorners(op, to, a, a);
                low[to] = mayBeZero(a) ? 0 : low[to];
            }
            case SIN -> boundSinusoid(op, to, a, Math.PI / 2);
            case COS -> boundSinusoid(op, to, a, 0);
            case EQUAL -> truth(to, overlap(a, b), true);
            case NOT_EQUAL -> truth(to, true, overlap(a, b));
            case AND -> truth(to, mayBeNonzero(a) && mayBeNonzero(b), mayBeZero(a) || mayBeZero(b));
            case OR -> truth(to, mayBeNonzero(a) || mayBeNonzero(b), mayBeZero(a) && mayBeZero(b));
            case NOT -> truth(to, mayBeZero(a), mayBeNonzero(a));
            case IF -> {
                int first = mayBeNonzero(a) ? b : c;
                int second = mayBeZero(a) ? c : b;
                setBounds(to, Math.min(low[first], low[second]), Math.max(high[first], high[second]));
            }
        }
    }

    /** For an operation that is monotone in each argument while the other is fixed. */
    private void boundByCorners(Op op, int to, int a, int b) {
        double p = op.apply(low[a], low[b], 0);
        double q = op.apply(low[a], high[b], 0);
        double r = op.apply(high[a], low[b], 0);
        double s = op.apply(high[a], high[b], 0);
        setBounds(to, Math.min(Math.min(p, q), Math.min(r, s)), Math.max(Math.max(p, q), Math.max(r, s)));
    }

    private void power(int to, int a, int b) {
        boundByCorners(Op.POWER, to, a, b);
        if (low[a] >= 0) {
            return;
        }
        if (!isPoint(b) || (mayBeZero(a) && low[b] < 0)) {
            setBounds(to, -INFINITY, INFINITY);
        } else if (mayBeZero(a)) {
            low[to] = Math.min(low[to], 0);
        }
    }

    /** Between two wraps, a remainder is linear in each argument. Across a wrap it may be anything from 0 to b. */
    private void remainder(int to, int a, int b) {
        double wraps = wraps(low[a], low[b]);
        if (mayBeZero(b)) {
            setBounds(to, -INFINITY, INFINITY);
        } else if (wraps == wraps(low[a], high[b])
                && wraps == wraps(high[a], low[b])
                && wraps == wraps(high[a], high[b])
                && Math.abs(wraps) < MOST_EXACT_WRAPS) {
            boundByCorners(Op.MOD, to, a, b);
        } else {
            setBounds(to, Math.min(0, low[b]), Math.max(0, high[b]));
        }
    }

    /** floor(a / b) without the rounding of the quotient, so that it changes just where the remainder wraps. */
    private static double wraps(double a, double b) {
        return Math.rint((a - Op.MOD.apply(a, b, 0)) / b);
    }

    private void boundSinusoid(Op op, int to, int a, double crest) {
        boundByCorners(op, to, a, a);
        if (includesPhase(a, crest)) {
            high[to] = 1;
        }
        if (includesPhase(a, crest + Math.PI)) {
            low[to] = -1;
        }
    }

    private boolean includesPhase(int a, double phase) {
        return Math.ceil((low[a] - phase) / (2 * Math.PI)) <= (high[a] - phase) / (2 * Math.PI);
    }

    private void truth(int to, boolean mayBeTrue, boolean mayBeFalse) {
        setBounds(to, mayBeFalse ? 0 : 1, mayBeTrue ? 1 : 0);
    }

    private void setBounds(int to, double one, double other) {
        boolean rising = one <= other;
        boolean falling = other < one;
        low[to] = rising ? one : falling ? other : -INFINITY;
        high[to] = rising ? other : falling ? one : INFINITY;
    }

    private boolean isPoint(int a) {
        return low[a] == high[a];
    }

    private boolean mayBeZero(int a) {
        return low[a] <= 0 && high[a] >= 0;
    }

    private boolean mayBeNonzero(int a) {
        return low[a] != 0 || high[a] != 0;
    }

    private boolean overlap(int a, int b) {
        return low[a] <= high[b] && low[b] <= high[a];
    }
}

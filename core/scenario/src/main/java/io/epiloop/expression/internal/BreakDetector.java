package io.epiloop.expression.internal;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.expression.Program;
import io.epiloop.expression.Program.Instruction;
import io.epiloop.expression.RangeEvaluator;
import io.epiloop.expression.TimeTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * Says which parts of some expressions may fail to be smooth while their inputs stay within bounds. A part
 * <em>switches</em> where it jumps or has a kink, as a comparison or a minimum does. It is <em>steep</em> if it changes
 * by so large a factor, or swings so often, that a few samples could miss what it does.
 */
public final class BreakDetector {
    /** Over such a range, one step of a solver is accurate even if its tolerance would allow much more. */
    private static final double STEEPEST_RATIO = 8;
    /** Changes beyond this size, or below its inverse, are lost in any sum with a count. */
    private static final double HUGE = 1e80;

    private static final double WIDEST_ANGLE = 3;
    private static final double HIGHEST_GENTLE_POWER = 4;

    /** The knots are the days of a table, and empty for an operation. */
    private record Part(Instruction step, boolean readsState, double[] knots) {}

    private final RangeEvaluator ranges;
    private final Instruction[] instructions;
    private final int[] outputs;
    private final List<Part> parts = new ArrayList<>();
    private final boolean anyReadsState;
    /** The registers that reach a result, given the conditions that the bounds decide. */
    private final boolean[] live;

    /** All slots but the time and the state stand still. */
    public BreakDetector(List<? extends Expr> expressions, IntPredicate isState) {
        Program program = new Program(expressions);
        ranges = new RangeEvaluator(expressions);
        instructions = program.instructions();
        outputs = program.outputs();
        double[] constants = program.newRegisters();
        live = new boolean[constants.length];
        boolean[] time = new boolean[constants.length];
        boolean[] state = new boolean[constants.length];
        for (Program.Input input : program.inputs()) {
            time[input.register()] = input.slot() == Expr.TIME;
            state[input.register()] = isState.test(input.slot());
            constants[input.register()] = Double.NaN;
        }
        for (Instruction step : instructions) {
            time[step.target()] = time[step.a()] || time[step.b()] || time[step.c()];
            state[step.target()] = state[step.a()] || state[step.b()] || state[step.c()];
            constants[step.target()] = Double.NaN;
            TimeTable table = step.table();
            boolean canBreak = table != null
                    || switch (step.op()) {
                        case LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL, FLOOR, ABS, MIN, MAX, EXP, SIN, COS ->
                            true;
                        case POWER -> !(constants[step.b()] >= 0 && constants[step.b()] <= HIGHEST_GENTLE_POWER);
                        case DIVIDE -> time[step.b()];
                        default -> false;
                    };
            if (canBreak && (time[step.target()] || state[step.target()])) {
                parts.add(new Part(
                        step,
                        state[step.op() == Op.DIVIDE ? step.b() : step.target()],
                        table == null ? new double[0] : table.days().toArray()));
            }
        }
        // The condition of a choice decides which parts matter.
        anyReadsState = parts.stream().anyMatch(Part::readsState)
                || Arrays.stream(instructions).anyMatch(step -> step.op() == Op.IF && state[step.a()]);
    }

    /** How many parts there are that could switch or be steep. */
    public int parts() {
        return parts.size();
    }

    public boolean readsState(int part) {
        return parts.get(part).readsState();
    }

    public boolean anyReadsState() {
        return anyReadsState;
    }

    /** Sets the bounds that the other methods speak of. */
    public void run(double[] lowSlots, double[] highSlots) {
        ranges.run(lowSlots, highSlots);
        Arrays.fill(live, false);
        for (int output : outputs) {
            live[output] = true;
        }
        for (int i = instructions.length - 1; i >= 0; i--) {
            Instruction step = instructions[i];
            if (live[step.target()]) {

                boolean isChoice = step.op() == Op.IF;
                live[step.a()] = true;
                live[step.b()] |= !isChoice || low(step.a()) != 0 || high(step.a()) != 0;
                live[step.c()] |= !isChoice || (low(step.a()) <= 0 && high(step.a()) >= 0);
            }
        }
    }

    /** False for a part of a branch that is not taken. */
    public boolean matters(int part) {
        return live[parts.get(part).step().target()];
    }

    public boolean maySwitch(int part) {
        Instruction step = parts.get(part).step();
        int a = step.a();
        if (step.table() != null) {
            return segment(part, low(a)) != segment(part, high(a));
        }
        return switch (step.op()) {
            case LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL, FLOOR -> low(step.target()) != high(step.target());
            case ABS -> low(a) < 0 && high(a) >= 0;
            case MIN, MAX -> low(a) < high(step.b()) && high(a) >= low(step.b());
            default -> false;
        };
    }

    /** After a run with bounds of no width: a number that differs between the two sides of a switch. */
    public double branch(int part) {
        Instruction step = parts.get(part).step();
        if (step.table() != null) {
            return segment(part, low(step.a()));
        }
        return switch (step.op()) {
            case ABS -> low(step.a()) < 0 ? 1 : 0;
            case MIN, MAX -> low(step.a()) < low(step.b()) ? 1 : 0;
            default -> low(step.target()) + 0.0;
        };
    }

    public boolean isSteep(int part) {
        Instruction step = parts.get(part).step();
        return switch (step.op()) {
            case SIN, COS -> high(step.a()) - low(step.a()) > WIDEST_ANGLE;
            case EXP, POWER -> spansLargeRatio(step.target());
            case DIVIDE -> spansLargeRatio(step.b());
            default -> false;
        };
    }

    private boolean spansLargeRatio(int register) {
        double least = Math.max(low(register), -high(register));
        double most = Math.max(-low(register), high(register));
        return Math.min(most, HUGE) > STEEPEST_RATIO * Math.max(least, 1 / HUGE);
    }

    private int segment(int part, double day) {
        int found = Arrays.binarySearch(parts.get(part).knots(), day);
        return found >= 0 ? found + 1 : -found - 1;
    }

    private double low(int register) {
        return ranges.lowOfRegister(register);
    }

    private double high(int register) {
        return ranges.highOfRegister(register);
    }
}

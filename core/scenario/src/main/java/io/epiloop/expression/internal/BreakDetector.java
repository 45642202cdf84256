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
    /**
     * Values above this, or below its inverse, count as this bound. A change out there is lost in any sum with a count.
     */
    private static final double LARGEST_MAGNITUDE = 1e80;

    private static final double WIDEST_ANGLE = 3;
    private static final double HIGHEST_GENTLE_POWER = 4;

    /** The knots are the days of a table, and empty for an operation. */
    private record Part(Instruction instruction, boolean readsState, double[] knots) {}

    private final RangeEvaluator ranges;
    private final Instruction[] instructions;
    private final int[] outputs;
    private final List<Part> parts = new ArrayList<>();
    private final boolean anyReadsState;
    /** The registers that a result depends on. A branch of an {@code if} that the bounds rule out is not among them. */
    private final boolean[] live;

    /** Every slot is taken as constant, except the time and those that pass {@code isState}. */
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
        for (Instruction instruction : instructions) {
            time[instruction.target()] = time[instruction.a()] || time[instruction.b()] || time[instruction.c()];
            state[instruction.target()] = state[instruction.a()] || state[instruction.b()] || state[instruction.c()];
            constants[instruction.target()] = Double.NaN;
            TimeTable table = instruction.table();
            boolean canBreak = table != null
                    || switch (instruction.op()) {
                        case LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL, FLOOR, ABS, MIN, MAX, EXP, SIN, COS ->
                            true;
                        case ROUND, TANH, MOD -> true;
                        case POWER ->
                            !(constants[instruction.b()] >= 0 && constants[instruction.b()] <= HIGHEST_GENTLE_POWER);
                        case DIVIDE -> time[instruction.b()];
                        default -> false;
                    };
            if (canBreak && (time[instruction.target()] || state[instruction.target()])) {
                parts.add(new Part(
                        instruction,
                        state[instruction.op() == Op.DIVIDE ? instruction.b() : instruction.target()],
                        table == null ? new double[0] : table.days().toArray()));
            }
        }
        // The condition of an if() counts too, because it decides which parts matter.
        anyReadsState = parts.stream().anyMatch(Part::readsState)
                || Arrays.stream(instructions)
                        .anyMatch(instruction -> instruction.op() == Op.IF && state[instruction.a()]);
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

    /** Bounds every part, given bounds on the slots. The methods below answer for the latest run. */
    public void run(double[] lowSlots, double[] highSlots) {
        ranges.run(lowSlots, highSlots);
        Arrays.fill(live, false);
        for (int output : outputs) {
            live[output] = true;
        }
        for (int i = instructions.length - 1; i >= 0; i--) {
            Instruction instruction = instructions[i];
            if (live[instruction.target()]) {

                boolean isChoice = instruction.op() == Op.IF;
                live[instruction.a()] = true;
                live[instruction.b()] |= !isChoice || low(instruction.a()) != 0 || high(instruction.a()) != 0;
                live[instruction.c()] |= !isChoice || (low(instruction.a()) <= 0 && high(instruction.a()) >= 0);
            }
        }
    }

    /** False for a part of a branch that is not taken. */
    public boolean matters(int part) {
        return live[parts.get(part).instruction().target()];
    }

    public boolean maySwitch(int part) {
        Instruction instruction = parts.get(part).instruction();
        int a = instruction.a();
        if (instruction.table() != null) {
            return segment(part, low(a)) != segment(part, high(a));
        }
        return switch (instruction.op()) {
            case LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL, FLOOR, ROUND ->
                low(instruction.target()) != high(instruction.target());
            // A remainder never equals its divisor, so its bounds reach that far only if it may wrap.
            case MOD ->
                low(instruction.target()) <= Math.min(0, low(instruction.b()))
                        && high(instruction.target()) >= Math.max(0, high(instruction.b()));
            case ABS -> low(a) < 0 && high(a) >= 0;
            case MIN, MAX -> low(a) < high(instruction.b()) && high(a) >= low(instruction.b());
            default -> false;
        };
    }

    /** After a run with bounds of no width: a number that differs between the two sides of a switch. */
    public double branch(int part) {
        Instruction instruction = parts.get(part).instruction();
        if (instruction.table() != null) {
            return segment(part, low(instruction.a()));
        }
        return switch (instruction.op()) {
            case ABS -> low(instruction.a()) < 0 ? 1 : 0;
            case MIN, MAX -> low(instruction.a()) < low(instruction.b()) ? 1 : 0;
            case MOD -> Math.rint((low(instruction.a()) - low(instruction.target())) / low(instruction.b())) + 0.0;
            default -> low(instruction.target()) + 0.0;
        };
    }

    public boolean isSteep(int part) {
        Instruction instruction = parts.get(part).instruction();
        return switch (instruction.op()) {
            case SIN, COS -> high(instruction.a()) - low(instruction.a()) > WIDEST_ANGLE;
            case TANH ->
                high(instruction.a()) - low(instruction.a()) > WIDEST_ANGLE
                        && low(instruction.target()) != high(instruction.target());
            case EXP, POWER -> spansLargeRatio(instruction.target());
            case DIVIDE -> spansLargeRatio(instruction.b());
            default -> false;
        };
    }

    private boolean spansLargeRatio(int register) {
        double least = Math.max(low(register), -high(register));
        double most = Math.max(-low(register), high(register));
        return Math.min(most, LARGEST_MAGNITUDE) > STEEPEST_RATIO * Math.max(least, 1 / LARGEST_MAGNITUDE);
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

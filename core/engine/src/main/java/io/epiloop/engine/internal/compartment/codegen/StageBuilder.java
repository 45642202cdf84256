package io.epiloop.engine.internal.compartment.codegen;

import io.epiloop.engine.internal.compartment.codegen.LoopPlan.Place;
import io.epiloop.engine.internal.compartment.codegen.LoopPlan.Step;
import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.expression.Program;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Lowers formulas to the steps of a {@link LoopPlan}, with equal parts worked out once. It starts a new stage when one is full, and
 * keeps a value that a later stage needs in a column of its own.
 */
final class StageBuilder {
    private static final Set<Op> NEED_SCALARS =
            EnumSet.of(Op.POWER, Op.EXP, Op.LOG, Op.SIN, Op.COS, Op.FLOOR, Op.ROUND, Op.TANH, Op.MOD);

    /** The stage that has worked a value out, and the register that holds it there. */
    private record Made(int stage, int register) {}

    private final BlockLayout layout;
    private final Expr budget;
    private final int stepsInAStage;
    private final List<List<Step>> stages = new ArrayList<>();
    private final Map<Expr, Made> made = new HashMap<>();
    private final Map<Expr, Place> stored = new HashMap<>();

    // Both give the register that holds something in the current stage.
    private final Map<Place, Integer> loaded = new HashMap<>();
    private final Map<Expr, Integer> masks = new HashMap<>();

    private int registers;

    StageBuilder(BlockLayout layout, int budgetColumn, int stepsInAStage) {
        this.stepsInAStage = stepsInAStage;
        this.layout = layout;
        this.budget = new Expr.Slot(budgetColumn);
        startStage();
    }

    /** Whether all its operations have a vector form with the same bits. */
    static boolean canLower(Expr formula) {
        return Arrays.stream(new Program(List.of(formula)).instructions())
                .noneMatch(each -> each.table() != null || NEED_SCALARS.contains(each.op()));
    }

    LoopPlan plan() {
        return new LoopPlan(stages.stream().map(List::copyOf).toList(), layout.lanes, layout.length());
    }

    void startStage() {
        stages.add(new ArrayList<>());
        loaded.clear();
        masks.clear();
    }

    void store(Expr formula, Place place) {
        workOut(formula);
        add(new LoopPlan.Store(value(formula), place));
    }

    /**
     * Stores a value now, and has the next steps load their inputs afresh. The compiler cannot move a load above that store. It
     * would otherwise load all inputs first, and run out of registers.
     */
    void settle(Expr formula) {
        Place place = layout.newScratch();
        store(formula, place);
        stored.put(formula, place);
        loaded.clear();
    }

    /** Stores a count plus its change from the i-th field of a {@linkplain EventFormulas#word word}. */
    void storeChanged(int slot, Expr word, int field, Place place) {
        workOut(word);
        makeRoom();
        int bits = value(word);
        int change = add(new LoopPlan.Unpack(registers, bits, 2 * (field + 1)));
        add(new LoopPlan.Store(arithmetic(Op.ADD, value(new Expr.Slot(slot)), change), place));
    }

    /** A comparison is left to those who use it, because a mask cannot pass from stage to stage. */
    private void workOut(Expr formula) {
        if (formula instanceof Expr.Call call && !made.containsKey(call)) {
            for (int i = call.arguments().size() - 1; i >= 0; i--) {
                workOut(call.arguments().get(i));
            }
            if (!isComparison(call.op())) {
                makeRoom();
                made.put(call, new Made(stage(), lowered(call)));
            }
        }
    }

    private void makeRoom() {
        if (stages.get(stage()).size() >= stepsInAStage) {
            startStage();
        }
    }

    private int lowered(Expr.Call call) {
        Expr a = call.arguments().get(0);
        Expr b = call.arguments().get(call.arguments().size() > 1 ? 1 : 0);
        return switch (call.op()) {
            case IF -> blend(mask(a), value(b), value(call.arguments().get(2)));
            case NOT -> blend(mask(a), constant(0), constant(1));
            case AND -> blend(mask(a), truth(b), constant(0));
            case OR -> blend(mask(a), constant(1), truth(b));
            case DIVIDE -> {
                int quotient = arithmetic(Op.DIVIDE, value(a), value(b));
                // A budget is never 0.
                yield a.equals(budget)
                        ? quotient
                        : blend(compare(Op.EQUAL, value(a), constant(0)), constant(0), quotient);
            }
            default -> arithmetic(call.op(), value(a), value(b));
        };
    }

    private static boolean isComparison(Op op) {
        return op.compareTo(Op.LESS) >= 0 && op.compareTo(Op.NOT_EQUAL) <= 0;
    }

    /** The register that holds a formula's value in the current stage. */
    private int value(Expr formula) {
        if (formula instanceof Expr.Constant constant) {
            return constant(constant.value());
        }
        if (formula instanceof Expr.Slot slot) {
            return load(layout.column(slot.index()));
        }
        Made known = made.get(formula);
        if (known == null) {
            return truth(formula);
        }
        return known.stage() == stage()
                ? known.register()
                : load(stored.computeIfAbsent(formula, unused -> spill(known)));
    }

    private Place spill(Made value) {
        Place place = layout.newScratch();
        stages.get(value.stage()).add(new LoopPlan.Store(value.register(), place));
        return place;
    }

    /** Where a formula is true. */
    private int mask(Expr formula) {
        Integer known = masks.get(formula);
        if (known == null) {
            known = formula instanceof Expr.Call call && isComparison(call.op())
                    ? compare(
                            call.op(),
                            value(call.arguments().get(0)),
                            value(call.arguments().get(1)))
                    : compare(Op.NOT_EQUAL, value(formula), constant(0));
            masks.put(formula, known);
        }
        return known;
    }

    private int truth(Expr formula) {
        return blend(mask(formula), constant(1), constant(0));
    }

    private int constant(double value) {
        return load(layout.constant(value));
    }

    private int load(Place place) {
        return loaded.computeIfAbsent(place, unused -> add(new LoopPlan.Load(registers, place)));
    }

    private int arithmetic(Op op, int a, int b) {
        return add(new LoopPlan.Arithmetic(registers, op, a, b));
    }

    private int compare(Op op, int a, int b) {
        return add(new LoopPlan.Compare(registers, op, a, b));
    }

    private int blend(int mask, int then, int otherwise) {
        return add(new LoopPlan.Blend(registers, mask, then, otherwise));
    }

    /** Returns the step's target. */
    private int add(Step step) {
        stages.get(stage()).add(step);
        return registers++;
    }

    private int stage() {
        return stages.size() - 1;
    }
}

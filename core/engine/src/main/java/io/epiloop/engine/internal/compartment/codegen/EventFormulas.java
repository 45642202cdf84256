package io.epiloop.engine.internal.compartment.codegen;

import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.engine.internal.compartment.vector.LaneModel;
import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.scenario.CompartmentModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * One event of the direct method as formulas with no branch, in the arithmetic of the plain path. They read the columns of a {@link
 * LaneModel} and three more: the clock, the budget and the choice.
 */
final class EventFormulas {
    /** A word has two bits for each of this many counts. Its own top two stay clear, so that it is never NaN. */
    static final int COUNTS_IN_A_WORD = 31;

    final int clock;
    final int budget;
    final int choice;
    /** The slots of the counts that some transition changes. */
    final int[] counts;

    /** The running sums of the weights. */
    final List<Expr> sums = new ArrayList<>();

    final Expr total;
    /** The time of the event: infinite if it is in doubt, and NaN if the total is not finite. */
    final Expr time;

    private final CompiledModel model;
    /** For each weight, whether it or an earlier one is chosen. */
    private final List<Expr> isByThen;

    EventFormulas(LaneModel lanes) {
        model = lanes.model;
        clock = lanes.columns();
        budget = clock + 1;
        choice = clock + 2;
        counts = Arrays.stream(model.changed)
                .flatMapToInt(Arrays::stream)
                .distinct()
                .sorted()
                .toArray();
        // Starting from 0 turns a total of −0 into 0.
        Expr sum = Expr.zero();
        for (int i = 0; i < lanes.weights().size(); i++) {
            sum = Expr.call(
                    Op.ADD,
                    lanes.isGuarded(i) ? guarded(lanes, i) : lanes.weights().get(i),
                    sum);
            sums.add(sum);
        }
        Expr alarm = lanes.alarm();
        total = alarm == null ? sum : Expr.call(Op.ADD, alarm, sum);
        Expr threshold = Expr.call(Op.MULTIPLY, new Expr.Slot(choice), sum);
        isByThen =
                sums.stream().map(each -> Expr.call(Op.LESS, threshold, each)).toList();
        Expr next = Expr.call(
                Op.ADD,
                Expr.call(Op.DIVIDE, new Expr.Slot(budget), total),
                Expr.call(Op.ADD, new Expr.Slot(clock), Expr.call(Op.SUBTRACT, total, total)));
        time = lanes.hasDoubts()
                ? Expr.call(Op.IF, isByThen.get(model.size() - 1), next, new Expr.Constant(Double.POSITIVE_INFINITY))
                : next;
    }

    private static Expr guarded(LaneModel lanes, int weight) {
        Expr rate = lanes.weights().get(weight);
        for (CompartmentModel.Term source : lanes.sources(weight)) {
            Expr hasPeople = Expr.call(Op.GREATER, new Expr.Slot(source.slot()), new Expr.Constant(source.count() - 1));
            rate = Expr.call(Op.IF, hasPeople, rate, Expr.zero());
        }
        return Expr.call(Op.IF, Expr.call(Op.LESS, rate, Expr.zero()), new Expr.Constant(Double.NaN), rate);
    }

    /** One of {@link #counts} after the event. */
    Expr after(int slot) {
        List<Expr> change = ofChosen(j -> delta(j, slot));
        return Expr.call(Op.ADD, new Expr.Slot(slot), change.get(change.size() - 1));
    }

    boolean changesByOneAtMost(int slot) {
        return IntStream.range(0, model.size()).allMatch(j -> Math.abs(delta(j, slot)) <= 1);
    }

    /**
     * The changes of some such counts as the bits of one double, with the steps that lead to it before it. Shifted left by
     * 2(i + 1) places, its top two bits are those of twice the change of the i-th count.
     */
    List<Expr> word(int[] slots) {
        return ofChosen(j -> {
            long bits = 0;
            for (int i = 0; i < slots.length; i++) {
                bits |= Double.doubleToLongBits(2 * delta(j, slots[i])) >>> (2 * (i + 1));
            }
            return Double.longBitsToDouble(bits);
        });
    }

    /** The last of these is the chosen transition's value. Neighbours with the same value need no test between them. */
    private List<Expr> ofChosen(IntToDoubleFunction ofTransition) {
        List<Expr> steps = new ArrayList<>();
        Expr after = new Expr.Constant(ofTransition.applyAsDouble(model.size() - 1));
        steps.add(after);
        for (int j = model.size() - 2; j >= 0; j--) {
            Expr own = new Expr.Constant(ofTransition.applyAsDouble(j));
            if (!own.equals(after)) {
                steps.add(Expr.call(Op.IF, isByThen.get(j), own, steps.get(steps.size() - 1)));
            }
            after = own;
        }
        return steps;
    }

    private double delta(int transition, int slot) {
        for (int i = 0; i < model.changed[transition].length; i++) {
            if (model.changed[transition][i] == slot) {
                return model.deltas[transition][i];
            }
        }
        return 0;
    }
}

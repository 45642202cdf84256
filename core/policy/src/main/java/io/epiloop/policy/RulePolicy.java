package io.epiloop.policy;

import io.epiloop.expression.Evaluator;
import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.scenario.internal.reader.policy.RuleReader;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * Evaluates the user's own expressions, over the day, the remembered values and the signals. The remembered values are
 * renewed in the order written, and the levers then follow from the new ones.
 *
 * <p>It promises a hold while no expression can change its value. A signal that is only compared with constants, as in
 * {@code I > 100}, may move between the two nearest of those. Any other signal must keep its value.
 */
final class RulePolicy implements Policy {
    private static final Set<Op> COMPARISONS = EnumSet.range(Op.LESS, Op.NOT_EQUAL);

    private final double[] start;
    private final List<Evaluator> next;
    private final Evaluator levers;
    private final Map<Integer, TreeSet<Double>> thresholds = new HashMap<>();
    private final Set<Integer> usedInArithmetic = new HashSet<>();

    RulePolicy(PolicySettings settings) {
        List<Expr> renewals = settings.expressions(RuleReader.NEXT);
        List<Expr> values = settings.expressions(RuleReader.SET);
        start = settings.numbers(RuleReader.START);
        next = renewals.stream().map(renewal -> new Evaluator(List.of(renewal))).toList();
        levers = new Evaluator(values);
        renewals.forEach(this::findThresholds);
        values.forEach(this::findThresholds);
    }

    private void findThresholds(Expr expr) {
        if (expr instanceof Expr.Slot slot) {
            usedInArithmetic.add(slot.index());
        }
        if (!(expr instanceof Expr.Call call)) {
            return;
        }
        for (int side = 0; side < 2 && COMPARISONS.contains(call.op()); side++) {
            if (call.arguments().get(side) instanceof Expr.Slot slot
                    && call.arguments().get(1 - side) instanceof Expr.Constant threshold) {
                thresholds.computeIfAbsent(slot.index(), key -> new TreeSet<>()).add(threshold.value() + 0.0);
                return;
            }
        }
        call.arguments().forEach(this::findThresholds);
    }

    @Override
    public int memorySize() {
        return start.length;
    }

    @Override
    public int leverCount() {
        return levers.size();
    }

    @Override
    public void decide(Decision decision) {
        int size = start.length;
        double[] slots = new double[1 + size + decision.signals.length];
        slots[Expr.TIME] = decision.day;
        System.arraycopy(decision.number == 0 ? start : decision.memory, 0, slots, 1, size);
        System.arraycopy(decision.signals, 0, slots, 1 + size, decision.signals.length);
        boolean memoryIsUnchanged = true;
        // 0 and -0 are equal, so a hold does not tell them apart, but the memory does.
        boolean zerosKeepTheirSign = true;
        for (int i = 0; i < size; i++) {
            next.get(i).run(slots);
            decision.memory[i] = next.get(i).get(0);
            memoryIsUnchanged &= decision.memory[i] == slots[1 + i];
            zerosKeepTheirSign &= Double.compare(decision.memory[i], slots[1 + i]) == 0;
            slots[1 + i] = decision.memory[i];
        }
        levers.run(slots);
        Arrays.setAll(decision.levers, levers::get);
        if (memoryIsUnchanged) {
            decision.holdUntil(Math.nextUp(holdBound(Expr.TIME, decision.day, 1)));
            for (int i = 0; i < decision.signals.length; i++) {
                decision.holdWhile(
                        i,
                        holdBound(1 + size + i, decision.signals[i], -1),
                        holdBound(1 + size + i, decision.signals[i], 1));
                zerosKeepTheirSign &= decision.signals[i] != 0 || !usedInArithmetic.contains(1 + size + i);
            }
            decision.holdKeepsMemory |= zerosKeepTheirSign;
        }
    }

    /** The furthest that a slot can move, down (−1) or up (1), with every expression still giving the same. */
    private double holdBound(int slot, double value, int direction) {
        TreeSet<Double> own = thresholds.getOrDefault(slot, new TreeSet<>());
        if (usedInArithmetic.contains(slot) || own.contains(value + 0.0)) {
            return value;
        }
        Double threshold = direction > 0 ? own.higher(value) : own.lower(value);
        return threshold == null || threshold.isNaN()
                ? direction * Double.POSITIVE_INFINITY
                : Math.nextAfter(threshold, value);
    }
}

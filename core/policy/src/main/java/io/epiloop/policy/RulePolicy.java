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
 * The user's own expressions, over the day, the remembered values and the signals. The remembered values are renewed in
 * the order written, and the levers then follow from the new ones.
 *
 * <p>It holds while nothing that it can tell apart changes. A slot that is only ever compared with constants may roam
 * between the two nearest of them; any other must keep its value.
 */
final class RulePolicy implements Policy {
    private static final Set<Op> COMPARISONS = EnumSet.range(Op.LESS, Op.NOT_EQUAL);

    private final double[] start;
    private final List<Evaluator> next;
    private final Evaluator levers;
    private final Map<Integer, TreeSet<Double>> cuts = new HashMap<>();
    private final Set<Integer> usedFreely = new HashSet<>();

    RulePolicy(PolicySettings settings) {
        List<Expr> renewals = settings.expressions(RuleReader.NEXT);
        List<Expr> values = settings.expressions(RuleReader.SET);
        start = settings.numbers(RuleReader.START);
        next = renewals.stream().map(renewal -> new Evaluator(List.of(renewal))).toList();
        levers = new Evaluator(values);
        renewals.forEach(this::survey);
        values.forEach(this::survey);
    }

    private void survey(Expr expr) {
        if (expr instanceof Expr.Slot slot) {
            usedFreely.add(slot.index());
        }
        if (!(expr instanceof Expr.Call call)) {
            return;
        }
        for (int side = 0; side < 2 && COMPARISONS.contains(call.op()); side++) {
            if (call.arguments().get(side) instanceof Expr.Slot slot
                    && call.arguments().get(1 - side) instanceof Expr.Constant cut) {
                cuts.computeIfAbsent(slot.index(), key -> new TreeSet<>()).add(cut.value() + 0.0);
                return;
            }
        }
        call.arguments().forEach(this::survey);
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
    public void decide(Decision step) {
        int size = start.length;
        double[] slots = new double[1 + size + step.signals.length];
        slots[Expr.TIME] = step.day;
        System.arraycopy(step.number == 0 ? start : step.memory, 0, slots, 1, size);
        System.arraycopy(step.signals, 0, slots, 1 + size, step.signals.length);
        boolean settled = true;
        for (int i = 0; i < size; i++) {
            next.get(i).run(slots);
            step.memory[i] = next.get(i).get(0);
            settled &= step.memory[i] == slots[1 + i];
            slots[1 + i] = step.memory[i];
        }
        levers.run(slots);
        Arrays.setAll(step.levers, levers::get);
        if (settled) {
            step.holdUntil(Math.nextUp(reach(Expr.TIME, step.day, 1)));
            for (int i = 0; i < step.signals.length; i++) {
                step.holdWhile(i, reach(1 + size + i, step.signals[i], -1), reach(1 + size + i, step.signals[i], 1));
            }
        }
    }

    /** The furthest that a slot can move, down (−1) or up (1), with every expression still giving the same. */
    private double reach(int slot, double value, int direction) {
        TreeSet<Double> own = cuts.getOrDefault(slot, new TreeSet<>());
        if (usedFreely.contains(slot) || own.contains(value + 0.0)) {
            return value;
        }
        Double cut = direction > 0 ? own.higher(value) : own.lower(value);
        return cut == null || cut.isNaN() ? direction * Double.POSITIVE_INFINITY : Math.nextAfter(cut, value);
    }
}

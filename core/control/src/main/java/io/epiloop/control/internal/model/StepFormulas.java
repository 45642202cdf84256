package io.epiloop.control.internal.model;

import static io.epiloop.control.internal.model.Algebra.atLeastZero;
import static io.epiloop.control.internal.model.Algebra.plus;
import static io.epiloop.control.internal.model.Algebra.times;

import io.epiloop.expression.Evaluator;
import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.expression.internal.SlotDependence;
import io.epiloop.expression.internal.SlotRewriter;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.internal.control.Belief;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Writes one step of a belief as an expression for each count. It follows the mean of the belief's method: the steps of
 * {@code euler} and {@code binomial}, and for any other the differential equations by Runge–Kutta.
 *
 * <p>With noise, each transition's flow also gets a normal error whose variance is that of the number who move. This
 * is the diffusion approximation. Unlike whole counts, it varies smoothly with the levers.
 */
final class StepFormulas {
    /** After the model's slots come the times of a step's later stages, and then a normal number for each transition. */
    static final int LATER_STAGES = 3;

    /** A Runge–Kutta step is so short that at most about this share of a compartment leaves in it. */
    private static final double MOST_HAZARD_PER_STEP = 0.75;

    private static final int MOST_STEPS_PER_DAY = 100;

    private final Belief belief;
    private final boolean isThirdOrder;
    private final int stepsPerDay;
    private final double step;
    private final SlotDependence isFast;

    /** For each transition, what it adds to each slot on balance. */
    private final List<Map<Integer, Integer>> changes;

    /** With {@code isRough}, an error of about 1e-4 is accepted for a quarter less work. */
    StepFormulas(Belief belief, boolean isRough) {
        this.belief = belief;
        this.isThirdOrder = isRough;
        int firstPerson = belief.peopleSlots()[0];
        this.isFast = new SlotDependence(slot -> slot == Expr.TIME || slot >= firstPerson);
        this.changes = belief.model().transitions().stream()
                .map(StepFormulas::netChange)
                .toList();
        this.stepsPerDay = belief.stepDays() > 0 ? (int) Math.round(1 / belief.stepDays()) : stableSteps();
        this.step = 1.0 / stepsPerDay;
    }

    static Map<Integer, Integer> netChange(CompartmentModel.Transition transition) {
        Map<Integer, Integer> change = new TreeMap<>();
        transition.sources().forEach(term -> change.merge(term.slot(), -term.count(), Integer::sum));
        transition.targets().forEach(term -> change.merge(term.slot(), term.count(), Integer::sum));
        change.values().removeIf(count -> count == 0);
        return change;
    }

    int stepsPerDay() {
        return stepsPerDay;
    }

    /** As shares of a step. The last stops just short of the end, where a table may jump. */
    double[] stageTimes() {
        return isThirdOrder ? new double[] {1 / 3.0, 2 / 3.0, 1} : new double[] {0.5, 0.5, 1 - 1e-9};
    }

    /** Judged with the people spread evenly, and each unknown parameter at a low, a middle and a high value. */
    private int stableSteps() {
        Priors priors = new Priors(belief, false);
        Evaluator rates = new Evaluator(belief.model().transitions().stream()
                .map(CompartmentModel.Transition::rate)
                .toList());
        int[] people = belief.peopleSlots();
        double fastest = 0;
        for (int score = -2; score <= 2; score += 2) {
            double[] scores = new double[belief.unknowns().size()];
            Arrays.fill(scores, score);
            double[] slots = priors.startingSlots(scores);
            double total = Arrays.stream(people)
                    .mapToDouble(slot -> Math.abs(slots[slot]))
                    .reduce(0, Double::sum);
            double each = total > 0 ? total / people.length : 1;
            Arrays.stream(people).forEach(slot -> slots[slot] = each);
            rates.run(slots);
            double[] leaving = new double[slots.length];
            for (int t = 0; t < changes.size(); t++) {
                double rate = Math.abs(rates.get(t));
                changes.get(t).forEach((slot, count) -> leaving[slot] += Math.max(0, -count) * rate / each);
            }
            fastest = Math.max(fastest, Arrays.stream(leaving).max().orElse(0));
        }
        return (int) Math.max(1, Math.min(MOST_STEPS_PER_DAY, Math.ceil(fastest / MOST_HAZARD_PER_STEP)));
    }

    /** Each slot that a transition changes, with its value after a step. */
    Map<Integer, Expr> next(boolean withNoise) {
        Map<Integer, Expr> next;
        if (belief.method().traits().isChainBinomial()) {
            next = moved(balance(binomialFlows(withNoise)), 1);
        } else {
            List<Expr> flows =
                    IntStream.range(0, changes.size()).mapToObj(this::flow).toList();
            next = belief.method().traits().hasFixedSteps()
                    ? moved(balance(flows), 1)
                    : isThirdOrder ? heun(flows, withNoise) : classical(flows);
        }
        if (!belief.model().allowsNegative()) {
            next.replaceAll((slot, value) -> slot < belief.firstCounterSlot() ? atLeastZero(value) : value);
        }
        return next;
    }

    /** The rate times the step. A rate that ignores its source, as a fixed number of imports does, stops when that is empty. */
    private Expr flow(int transition) {
        Expr rate = belief.model().transitions().get(transition).rate();
        List<Expr> factors = Algebra.factors(rate);
        factors.add(new Expr.Constant(step));
        Expr flow = Algebra.product(factors, isFast::isIn);
        int source = onlySource(transition);
        return source < 0 || belief.model().allowsNegative() || rate.reads(slot -> slot == source)
                ? flow
                : Expr.call(Op.MIN, flow, atLeastZero(new Expr.Slot(source)));
    }

    /** The slot from which the transition takes one person, if it takes nobody else; otherwise −1. */
    private int onlySource(int transition) {
        List<Map.Entry<Integer, Integer>> losses = changes.get(transition).entrySet().stream()
                .filter(change -> change.getValue() < 0 && change.getKey() < belief.firstCounterSlot())
                .toList();
        return losses.size() == 1 && losses.get(0).getValue() == -1
                ? losses.get(0).getKey()
                : -1;
    }

    private Map<Integer, Expr> classical(List<Expr> flows) {
        Map<Integer, Expr> first = balance(flows);
        Map<Integer, Expr> second = at(moved(first, 0.5), 0, first);
        Map<Integer, Expr> third = at(moved(second, 0.5), 1, first);
        Map<Integer, Expr> fourth = at(moved(third, 1), 2, first);
        return moved(sum(sum(first, 1, fourth), 2, sum(second, 1, third)), 1 / 6.0);
    }

    /** Heun's third-order method. The noise enters its last stage too, so that it already grows within its own step. */
    private Map<Integer, Expr> heun(List<Expr> flows, boolean withNoise) {
        Map<Integer, Expr> first = balance(flows);
        Map<Integer, Expr> second = at(moved(first, 1 / 3.0), 0, first);
        Map<Integer, Expr> start = moved(
                withNoise
                        ? balance(IntStream.range(0, flows.size())
                                .mapToObj(t -> noise(t, flows.get(t)))
                                .toList())
                        : sum(Map.of(), 0, first),
                1);
        Map<Integer, Expr> last = sum(start, 2 / 3.0, second);
        if (withNoise) {
            last.replaceAll((slot, value) -> atLeastZero(value));
        }
        return sum(sum(start, 0.25, first), 0.75, at(last, 1, first));
    }

    private List<Expr> binomialFlows(boolean withNoise) {
        Map<Integer, Expr> exposures = new HashMap<>();
        List<Expr> hazards = new ArrayList<>();
        for (int t = 0; t < changes.size(); t++) {
            int source = onlySource(t);
            List<Expr> factors =
                    Algebra.factors(belief.model().transitions().get(t).rate());
            factors.add(new Expr.Constant(step));
            boolean isPerPerson = source < 0 || factors.remove(new Expr.Slot(source));
            Expr hazard = Algebra.product(factors, isFast::isIn);
            hazards.add(
                    isPerPerson
                            ? hazard
                            : Expr.call(Op.DIVIDE, hazard, plus(new Expr.Slot(source), new Expr.Constant(1e-9))));
            exposures.merge(source, hazards.get(t), Algebra::plus);
        }
        List<Expr> flows = new ArrayList<>();
        for (int t = 0; t < changes.size(); t++) {
            int source = onlySource(t);
            Expr flow = hazards.get(t);
            Expr variance = flow;
            if (source >= 0) {
                Expr chance = times(flow, chancePerExposure(Objects.requireNonNull(exposures.get(source))));
                flow = times(chance, new Expr.Slot(source));
                variance = plus(flow, -1, times(flow, chance));
            }
            flows.add(withNoise ? plus(flow, noise(t, variance)) : flow);
        }
        return flows;
    }

    /** (1 − exp(−x)) / x, as q / (1 + xq) with q the series of (exp(x) − 1) / x. The relative error stays below 0.3%. */
    private static Expr chancePerExposure(Expr x) {
        Expr q = new Expr.Constant(1 / 120.0);
        for (double factorial : new double[] {24, 6, 2, 1}) {
            q = plus(new Expr.Constant(1 / factorial), times(q, x));
        }
        return Expr.call(Op.DIVIDE, q, plus(Expr.one(), times(q, x)));
    }

    private Expr noise(int transition, Expr variance) {
        return times(
                Expr.call(Op.SQRT, atLeastZero(variance)),
                new Expr.Slot(belief.model().slotCount() + LATER_STAGES + transition));
    }

    /** What the flows add to each slot. */
    private Map<Integer, Expr> balance(List<Expr> flows) {
        Map<Integer, Expr> balance = new TreeMap<>();
        for (int sign = 1; sign >= -1; sign -= 2) {
            for (int t = 0; t < flows.size(); t++) {
                for (Map.Entry<Integer, Integer> change : changes.get(t).entrySet()) {
                    if (change.getValue() * sign > 0) {
                        Expr sum = balance.getOrDefault(change.getKey(), Expr.zero());
                        balance.put(change.getKey(), plus(sum, change.getValue(), flows.get(t)));
                    }
                }
            }
        }
        return balance;
    }

    private static Map<Integer, Expr> moved(Map<Integer, Expr> change, double factor) {
        Map<Integer, Expr> moved = new TreeMap<>();
        change.forEach((slot, value) -> moved.put(slot, plus(new Expr.Slot(slot), factor, value)));
        return moved;
    }

    private static Map<Integer, Expr> sum(Map<Integer, Expr> base, double factor, Map<Integer, Expr> change) {
        Map<Integer, Expr> sum = new TreeMap<>();
        change.forEach((slot, value) ->
                sum.put(slot, plus(base.getOrDefault(slot, Expr.zero()), factor, factor == 0 ? Expr.zero() : value)));
        return sum;
    }

    /** The formulas in another state, at the time of a later stage. */
    private Map<Integer, Expr> at(Map<Integer, Expr> state, int stage, Map<Integer, Expr> formulas) {
        Expr time = new Expr.Slot(belief.model().slotCount() + stage);
        SlotRewriter rewriter =
                new SlotRewriter(slot -> slot.index() == Expr.TIME ? time : state.getOrDefault(slot.index(), slot));
        Map<Integer, Expr> rewritten = new TreeMap<>();
        formulas.forEach((slot, value) -> rewritten.put(slot, rewriter.apply(value)));
        return rewritten;
    }
}

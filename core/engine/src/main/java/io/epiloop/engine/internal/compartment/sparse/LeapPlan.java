package io.epiloop.engine.internal.compartment.sparse;

import io.epiloop.engine.internal.compartment.CompartmentReplicate;
import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.expression.Expr;
import io.epiloop.scenario.Numbers;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The error control of {@link SparseLeapStepper}, with tolerance ε. It chooses a leap's length and the transitions that
 * leap, before anything is drawn. A transition may leap if
 *
 * <ul>
 *   <li>no count that it changes is small, moves by more than the share ε in mean or √ε in standard deviation, or
 *       loses more than 4ε of its people;
 *   <li>its rate stays within 4ε while the counts keep to their likely range;
 *   <li>it moves no count by more than ε² that could tip a condition within that range.
 * </ul>
 *
 * <p>Every other transition fires exactly, so any length is accurate. The length is the one that costs least.
 */
final class LeapPlan implements Supervisor {
    private static final double FEWEST_TO_LEAP = 20;
    /** With this share of 20 people due to leave, more than all of them are drawn once in ten million leaps. */
    private static final double LARGEST_OUTFLOW = 0.25;
    /** A span is cut into 1, 2, 3, 4, 6, 8, 12, … pieces: the doubles with one bit after the point. */
    private static final int DROPPED_BITS = 51;

    private static final int CLASSES = 100;

    /** The rates at the leap's start, or 0 for a transition that does not leap. */
    final double[] leaping;
    /** What one leap costs, in exact events. */
    final double cost;
    /** The small counts that are taken to stand still, so that large flows which they steer can leap. A change ends the leap. */
    final BitSet switches = new BitSet();

    private final CompiledModel model;
    private final RateGraph graph;
    private final NodeArithmetic arithmetic = new NodeArithmetic();
    private final List<EventTargets> targets;
    private final double tolerance;
    private final double small;
    private final int[] watchedCounts;
    /** For each slot, the transitions that change it. */
    private final int[][] changers;

    private final double[] values;
    private final double[] range;
    private final double[] drift;
    private final double[] variance;
    private final double[] outflow;
    /** For a slot or a transition, the fewest leaps a day with which it can leap. */
    private final double[] slotPace;

    private final double[] pace;
    private final double[] rateByClass = new double[CLASSES];
    private final boolean[] tipsCondition;
    private final boolean[] unsettlesRate;
    private final double[] safeRange;

    private double start;
    private double end;
    private double leapingTotal;
    private int exactCount;

    LeapPlan(CompiledModel model, RateGraph graph) {
        this.model = model;
        this.graph = graph;
        targets = EventTargets.of(model.definition);
        tolerance = model.simulation.tolerance();
        small = Math.max(FEWEST_TO_LEAP, 1 / tolerance);
        watchedCounts = Arrays.stream(model.stateSlots)
                .filter(slot -> graph.isRead[slot])
                .toArray();
        changers = RateGraph.invert(model.changed, graph.slotCount);
        cost = 8
                + model.size()
                + Arrays.stream(graph.nodes)
                                .mapToInt(node -> node.operands().length)
                                .sum()
                        / 8.0;
        leaping = new double[model.size()];
        pace = new double[model.size()];
        values = new double[graph.size()];
        range = new double[2 * graph.size()];
        tipsCondition = new boolean[graph.size()];
        unsettlesRate = new boolean[graph.size()];
        drift = new double[graph.slotCount];
        variance = new double[graph.slotCount];
        outflow = new double[graph.slotCount];
        slotPace = new double[graph.slotCount];
        safeRange = new double[2 * graph.slotCount];
    }

    double end() {
        return end;
    }

    /** Whether the leap will have spared more exact events by the day than it costs. */
    boolean paysBy(double day) {
        return leapingTotal * (day - start) > cost;
    }

    boolean hasExactTransitions() {
        return exactCount > 0;
    }

    /** Evaluates every rate for {@link #rate}. Fails on one that is negative or not finite. */
    void evaluate(CompartmentReplicate replicate, double day) {
        System.arraycopy(replicate.slots(), 0, values, 0, graph.slotCount);
        values[Expr.TIME] = day;
        for (int node = graph.slotCount; node < graph.firstCondition; node++) {
            values[node] = NodeArithmetic.value(graph.nodes[node], values);
        }
        for (int j = 0; j < leaping.length; j++) {
            if (!(rate(j) >= 0 && rate(j) < Double.POSITIVE_INFINITY)) {
                throw model.rates.failure(replicate, day, j, Numbers.text(rate(j)));
            }
        }
    }

    double rate(int transition) {
        return values[graph.firstRate + transition];
    }

    /** Plans a leap from the replicate's clock that ends by the day. Returns false if exact events would cost less. */
    boolean choose(CompartmentReplicate replicate, double day) {
        start = replicate.clock;
        evaluate(replicate, start);
        double total = 0;
        for (int j = 0; j < leaping.length; j++) {
            total += rate(j);
        }
        if (total * (day - start) <= cost) {
            return false;
        }
        double last = Math.min(day, model.events.firstChange(replicate, start, day));
        double span = last - start;
        double[] slots = replicate.slots();
        findPaces(slots);
        for (double pieces = cheapestPieces(span); pieces * cost < total * span; pieces *= 2) {
            end = pieces == 1 ? last : start + span / pieces;
            if (end <= Math.nextUp(start)) {
                return false;
            }
            switches.clear();
            double restless = divide(slots, pieces / span);
            if (restless * (end - start) > cost && findSwitches(slots, pieces / span) * cost < restless) {
                restless = divide(slots, pieces / span);
            } else {
                switches.clear();
            }
            // Halving the leap costs one more leap, which is worth it if it spares more exact events than that.
            if (restless * (end - start) <= cost) {
                return paysBy(end);
            }
        }
        return false;
    }

    private void findPaces(double[] slots) {
        Arrays.fill(drift, 0);
        Arrays.fill(variance, 0);
        Arrays.fill(outflow, 0);
        for (int j = 0; j < leaping.length; j++) {
            int[] changed = model.changed[j];
            double[] deltas = model.deltas[j];
            double rate = rate(j);
            for (int i = 0; i < changed.length; i++) {
                double flow = deltas[i] * rate;
                drift[changed[i]] += flow;
                variance[changed[i]] += deltas[i] * flow;
                outflow[changed[i]] += deltas[i] < 0 ? -flow : 0;
            }
        }
        double outflowWeight = tolerance / Math.min(LARGEST_OUTFLOW, 4 * tolerance);
        for (int slot : watchedCounts) {
            double count = Math.max(1, slots[slot]);
            double flow = Math.max(Math.abs(drift[slot]), outflowWeight * outflow[slot]);
            slotPace[slot] = Math.max(flow, variance[slot] / count) / (tolerance * count);
        }
        for (int j = 0; j < leaping.length; j++) {
            int[] changed = model.changed[j];
            double[] deltas = model.deltas[j];
            // What has no rate yet may get any, and costs nothing until then.
            double fastest = rate(j) > 0 ? 0 : Double.POSITIVE_INFINITY;
            for (int i = 0; i < changed.length; i++) {
                int slot = changed[i];
                boolean isSmall = slots[slot] < small * Math.abs(deltas[i]) && graph.isRead[slot];
                fastest = isSmall ? Double.POSITIVE_INFINITY : Math.max(fastest, slotPace[slot]);
            }
            pace[j] = fastest;
        }
    }

    /** Into how many equal leaps to cut the span, as far as the counts tell. */
    private double cheapestPieces(double span) {
        Arrays.fill(rateByClass, 0);
        int slowest = 0;
        for (int j = 0; j < pace.length; j++) {
            long bits = Double.doubleToRawLongBits(Math.max(1, pace[j] * span)) - Double.doubleToRawLongBits(1);
            long index = (bits + (1L << DROPPED_BITS) - 1) >> DROPPED_BITS;
            if (index < CLASSES) {
                rateByClass[(int) index] += rate(j);
                slowest = Math.max(slowest, (int) index);
            }
        }
        double best = 1;
        double leastCost = Double.POSITIVE_INFINITY;
        double exactRate = 0;
        for (int index = slowest; index >= 0; index--) {
            double pieces =
                    Math.ceil(Double.longBitsToDouble(Double.doubleToRawLongBits(1) + ((long) index << DROPPED_BITS)));
            if (pieces * cost + exactRate * span <= leastCost) {
                leastCost = pieces * cost + exactRate * span;
                best = pieces;
            }
            exactRate += rateByClass[index];
        }
        return best;
    }

    /** A count's likely range is its drift and one standard deviation; for a small count, three, and at least one person. */
    private void boundOverLeap(double[] slots) {
        double days = end - start;
        for (int slot = 0; slot < graph.slotCount; slot++) {
            range[2 * slot] = slots[slot];
            range[2 * slot + 1] = slots[slot];
            safeRange[2 * slot] = Double.NEGATIVE_INFINITY;
            safeRange[2 * slot + 1] = Double.POSITIVE_INFINITY;
        }
        range[2 * Expr.TIME] = start;
        range[2 * Expr.TIME + 1] = end;
        for (int slot : watchedCounts) {
            double count = slots[slot];
            double deviation = Math.sqrt(variance[slot] * days);
            double noise = count < small ? Math.ceil(3 * deviation) : Math.rint(deviation);
            double move = Math.rint(drift[slot] * days);
            range[2 * slot] = Math.max(0, count + Math.min(0, move) - noise);
            range[2 * slot + 1] = count + Math.max(0, move) + noise;
            double margin = 2 * Math.abs(move) + 6 * deviation + Math.max(FEWEST_TO_LEAP / 2, tolerance * count);
            safeRange[2 * slot] = count - margin;
            safeRange[2 * slot + 1] = count + margin;
        }
        switches.stream().forEach(slot -> {
            Arrays.fill(range, 2 * slot, 2 * slot + 2, slots[slot]);
            Arrays.fill(safeRange, 2 * slot, 2 * slot + 2, slots[slot]);
        });
        for (int node = graph.slotCount; node < graph.size(); node++) {
            arithmetic.bound(graph.nodes[node], range);
            range[2 * node] = arithmetic.low;
            range[2 * node + 1] = arithmetic.high;
        }
        if (graph.firstCondition < graph.size()) {
            findWhatTipsConditions(slots);
        }
    }

    private void findWhatTipsConditions(double[] slots) {
        Arrays.fill(tipsCondition, 0, graph.firstCondition, false);
        Arrays.fill(tipsCondition, graph.firstCondition, graph.size(), true);
        markWhatMoves(tipsCondition);
        for (int slot : watchedCounts) {
            tipsCondition[slot] &= range[2 * slot + 1] - range[2 * slot] > tolerance * tolerance * slots[slot];
        }
    }

    /** Adds to the marked nodes the operands that keep them from being points. */
    private void markWhatMoves(boolean[] marked) {
        for (int node = graph.size() - 1; node >= graph.slotCount; node--) {
            if (marked[node] && !NodeArithmetic.isPoint(range, node)) {
                for (int operand : graph.nodes[node].operands()) {
                    marked[operand] = true;
                }
            }
        }
    }

    /** Takes as switches the small counts that restless rates read. Returns how often a day they change, or infinity if none. */
    private double findSwitches(double[] slots, double leapsPerDay) {
        Arrays.fill(unsettlesRate, false);
        for (int j = 0; j < leaping.length; j++) {
            unsettlesRate[graph.firstRate + j] = pace[j] <= leapsPerDay && leaping[j] == 0;
        }
        markWhatMoves(unsettlesRate);
        double changes = 0;
        for (int slot : watchedCounts) {
            if (unsettlesRate[slot] && slots[slot] < small && variance[slot] > 0) {
                switches.set(slot);
                changes += variance[slot];
            }
        }
        return switches.isEmpty() ? Double.POSITIVE_INFINITY : changes;
    }

    /** Chooses the transitions that leap. Returns the total rate of those that the counts would let leap, and that do not. */
    private double divide(double[] slots, double leapsPerDay) {
        boundOverLeap(slots);
        double restless = 0;
        leapingTotal = 0;
        exactCount = 0;
        for (int j = 0; j < leaping.length; j++) {
            boolean isSlow = pace[j] <= leapsPerDay;
            boolean leaps = isSlow && isCalm(j);
            leaping[j] = leaps ? rate(j) : 0;
            leapingTotal += leaping[j];
            exactCount += leaps ? 0 : 1;
            restless += isSlow && !leaps ? rate(j) : 0;
        }
        return restless;
    }

    private boolean isCalm(int transition) {
        int node = graph.firstRate + transition;
        double room = 4 * tolerance * values[node];
        boolean isCalm = range[2 * node] >= values[node] - room && range[2 * node + 1] <= values[node] + room;
        if (graph.firstCondition < graph.size()) {
            for (int slot : model.changed[transition]) {
                isCalm &= !tipsCondition[slot];
            }
        }
        return isCalm;
    }

    /** A count far outside its likely range has met a flow that the plan did not foresee, so the plan no longer holds. */
    @Override
    public boolean allowsCount(int slot, double count) {
        return count >= safeRange[2 * slot] && count <= safeRange[2 * slot + 1];
    }

    /**
     * An event ends the leap if the leap has paid for itself by then, or if it changes a count that leaps. Otherwise it
     * fires within the leap, so that frequent local events do not each cost the size of the model.
     */
    @Override
    public boolean allowsEvent(int condition, double day) {
        EventTargets changed = targets.get(condition);
        if (changed.areDelayed() || leapingTotal * (day - start) > 4 * cost) {
            return false;
        }
        return Arrays.stream(changed.slots()).noneMatch(this::leaps);
    }

    private boolean leaps(int slot) {
        return Arrays.stream(changers[slot]).anyMatch(transition -> leaping[transition] > 0);
    }
}

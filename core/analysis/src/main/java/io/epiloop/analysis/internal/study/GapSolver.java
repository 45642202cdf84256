package io.epiloop.analysis.internal.study;

import io.epiloop.analysis.internal.statistics.Estimate;
import io.epiloop.engine.SimulationException;
import io.epiloop.protocol.internal.RootSearchState;
import io.epiloop.protocol.internal.RootSearchState.Phase;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Question;
import java.util.Comparator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/**
 * Chooses the trials of a {@link RootSearch}. A position is a share of the way from the parameter's min to its max, and the gap at a
 * position is the mean of the outcome less its target. The phases are:
 *
 * <ol>
 *   <li>Try both bounds, and check that the gap changes sign between them.
 *   <li>Find the root of the gap by Brent's method.
 *   <li>If the gap is not close to zero there, bisect further, and test whether the outcome jumps past its target.
 *   <li>Find the solution's interval: the positions at which the 95% interval of the gap includes zero. Its ends are two more roots,
 *       so no slope has to be estimated.
 * </ol>
 *
 * The method of each phase returns true if it has made progress, and false if it waits for the trial at {@code state.next}.
 */
final class GapSolver {
    /** A value below this share of the width of the gap's interval counts as zero. */
    private static final double NEGLIGIBLE = 0.02;

    /** The share of its target by which an outcome may miss it. */
    private static final double CLOSE_ENOUGH = 1e-4;

    private static final int MOST_HALVINGS = 40;

    private final Question.Solve question;
    private final RootSearchState.Builder state;
    private final NavigableMap<Double, Estimate> gaps = new TreeMap<>();

    /** Works on the given state in place. */
    GapSolver(Question.Solve question, RootSearchState.Builder state) {
        this.question = question;
        this.state = state;
        state.getGapsList()
                .forEach(gap -> gaps.put(gap.getPosition(), new Estimate(gap.getMean(), gap.getLow(), gap.getHigh())));
    }

    boolean hasEnded() {
        return state.getPhase() == Phase.SOLVED || state.getPhase() == Phase.JUMPS;
    }

    /** At a position that has been tried. */
    Estimate gap(double position) {
        return Objects.requireNonNull(gaps.get(position));
    }

    /** Takes the gap at {@code state.next}, and goes on until it needs another trial or has ended. */
    void tell(Estimate gap) {
        gaps.put(state.getNext(), gap);
        state.addGapsBuilder()
                .setPosition(state.getNext())
                .setMean(gap.mean())
                .setLow(gap.low())
                .setHigh(gap.high());
        boolean progresses = true;
        while (progresses) {
            progresses = switch (state.getPhase()) {
                case BOUNDS -> checkBounds();
                case ROOT -> findRoot();
                case BISECTION -> bisect();
                case JUMP_TEST -> testForJump();
                case LOW_END -> findLowEnd();
                case HIGH_END -> findHighEnd();
                default -> false;
            };
        }
    }

    /** If the position has not been tried, it becomes that of the next trial. */
    private boolean awaits(double position) {
        state.setNext(position);
        return !gaps.containsKey(position);
    }

    private boolean checkBounds() {
        if (awaits(0) || awaits(1)) {
            return false;
        }
        double atMin = gap(0).mean();
        double atMax = gap(1).mean();
        if (atMin * atMax > 0 || (atMin == 0 && atMax == 0)) {
            Question.Range range = question.parameter();
            throw new SimulationException(
                    "solve: the mean of " + question.outcome() + " less its target is " + gap(0).show(atMin) + " at "
                            + range.name() + " = " + Numbers.text(range.min()) + " and " + gap(1).show(atMax) + " at "
                            + Numbers.text(range.max()) + "; choose a min and max between which it crosses");
        }
        state.setPhase(Phase.ROOT);
        return true;
    }

    private boolean findRoot() {
        OptionalDouble found = firstZero(Estimate::mean, 0, 1);
        if (found.isEmpty()) {
            return false;
        }
        double root = found.getAsDouble();
        state.setRoot(root);
        if (meetsTarget(root)) {
            state.setPhase(Phase.LOW_END);
        } else {
            double across = gaps.keySet().stream()
                    .filter(position -> sign(position) != sign(root))
                    .min(Comparator.comparingDouble(position -> Math.abs(position - root)))
                    .orElseThrow();
            state.setLow(Math.min(root, across)).setHigh(Math.max(root, across)).setPhase(Phase.BISECTION);
        }
        return true;
    }

    /**
     * Brent's method ends on a short bracket whether or not the outcome meets its target there. This halves that bracket until one
     * end does, or until no value of the parameter is left between the ends.
     */
    private boolean bisect() {
        double low = state.getLow();
        double high = state.getHigh();
        double middle = (low + high) / 2;
        Question.Range range = question.parameter();
        if (meetsTarget(low) || meetsTarget(high)) {
            state.setRoot(meetsTarget(low) ? low : high).setPhase(Phase.LOW_END);
        } else if (state.getHalvings() == MOST_HALVINGS
                || range.at(middle) == range.at(low)
                || range.at(middle) == range.at(high)) {
            state.setRoot(Math.abs(gap(low).mean()) <= Math.abs(gap(high).mean()) ? low : high)
                    .setPhase(Phase.JUMP_TEST);
        } else if (awaits(middle)) {
            return false;
        } else {
            double side = sign(state.getRoot());
            boolean replacesLow = (sign(middle) == side) == (sign(low) == side);
            state.setLow(replacesLow ? middle : low)
                    .setHigh(replacesLow ? high : middle)
                    .setHalvings(state.getHalvings() + 1);
        }
        return true;
    }

    /** Across a bracket that is 200 times as wide, a steep slope rises 200 times as much, while a jump rises hardly more. */
    private boolean testForJump() {
        double margin = 100 * (state.getHigh() - state.getLow());
        double wideLow = Math.max(0, state.getLow() - margin);
        double wideHigh = Math.min(1, state.getHigh() + margin);
        if (awaits(wideHigh) || awaits(wideLow)) {
            return false;
        }
        boolean jumps = 10 * rise(state.getLow(), state.getHigh()) > rise(wideLow, wideHigh);
        state.setPhase(jumps ? Phase.JUMPS : Phase.LOW_END);
        return true;
    }

    private boolean findLowEnd() {
        OptionalDouble end = intervalEnd(0);
        end.ifPresent(position -> state.setLow(position).setPhase(Phase.HIGH_END));
        return end.isPresent();
    }

    private boolean findHighEnd() {
        OptionalDouble end = intervalEnd(1);
        end.ifPresent(position -> state.setHigh(position).setPhase(Phase.SOLVED));
        return end.isPresent();
    }

    /** Where the gap's interval stops including zero, on the way from the root to a bound. Empty while it waits for a trial. */
    private OptionalDouble intervalEnd(double bound) {
        double atBound = gap(bound).mean();
        ToDoubleFunction<Estimate> edgeTowardsZero = atBound > 0 ? Estimate::low : Estimate::high;
        Estimate atRoot = gap(state.getRoot());
        return atRoot.low() == atRoot.high() || edgeTowardsZero.applyAsDouble(atRoot) * atBound > 0
                ? OptionalDouble.of(state.getRoot())
                : firstZero(edgeTowardsZero, state.getRoot(), bound);
    }

    /**
     * Where a part of the gap (its mean, or an end of its interval) is zero. The trials so far are scanned from one position towards
     * the other, and Brent's method refines the first change of sign. With no change the result is {@code to}. It is empty while
     * Brent's method waits for a trial.
     */
    private OptionalDouble firstZero(ToDoubleFunction<Estimate> part, double from, double to) {
        if (state.hasBrent()) {
            return refine(part, new BrentRootFinder(state.getBrent()));
        }
        Map<Double, Estimate> onTheWay =
                from <= to ? gaps.tailMap(from, true) : gaps.headMap(from, true).descendingMap();
        double near = from;
        for (double far : onTheWay.keySet()) {
            if (value(part, far) == 0) {
                return OptionalDouble.of(far);
            }
            if (value(part, far) * value(part, near) < 0) {
                double tolerance = 1e-7 + (question.replicates() > 1 ? 1e-3 * Math.abs(far - near) : 0);
                double min = Math.min(near, far);
                double max = Math.max(near, far);
                return refine(part, BrentRootFinder.start(min, value(part, min), max, value(part, max), tolerance));
            }
            near = far;
        }
        return OptionalDouble.of(to);
    }

    private OptionalDouble refine(ToDoubleFunction<Estimate> part, BrentRootFinder brent) {
        while (!brent.hasConverged()) {
            if (awaits(brent.ask())) {
                state.setBrent(brent.state());
                return OptionalDouble.empty();
            }
            brent.tell(value(part, brent.ask()));
        }
        state.clearBrent();
        return OptionalDouble.of(brent.ask());
    }

    private double value(ToDoubleFunction<Estimate> part, double position) {
        Estimate gap = gap(position);
        double value = part.applyAsDouble(gap);
        return Math.abs(value) <= NEGLIGIBLE * (gap.high() - gap.low()) ? 0 : value;
    }

    /** Whether the gap's interval includes zero, or misses it by little compared with the target and the gaps at both bounds. */
    private boolean meetsTarget(double position) {
        double target = state.getTarget();
        double scale = Math.min(Math.abs(gap(0).mean()), Math.abs(gap(1).mean()));
        double allowance = CLOSE_ENOUGH * (target == 0 ? scale : Math.min(scale, Math.abs(target)));
        return gap(position).low() <= allowance && gap(position).high() >= -allowance;
    }

    private double sign(double position) {
        return Math.signum(gap(position).mean());
    }

    private double rise(double from, double to) {
        return Math.abs(gap(to).mean() - gap(from).mean());
    }
}

package io.epiloop.engine.internal.compartment.method;

import io.epiloop.engine.internal.compartment.CompartmentReplicate;
import io.epiloop.engine.internal.compartment.CompiledModel;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.function.DoublePredicate;
import org.hipparchus.exception.LocalizedCoreFormats;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.sampling.ODEStateInterpolator;
import org.jspecify.annotations.Nullable;

/**
 * Integrates a model's equations up to a day, or to the first change in an event's condition.
 *
 * <p>The <em>quick pass</em> is the Dormand–Prince 8(5,3) method as it is. It raises a doubt when a small count had a
 * large relative error, or when a step held a break in a rate. The <em>careful pass</em> keeps small counts accurate,
 * and starts afresh at each break.
 */
final class OdeSolver {
    private static final int MOST_QUICK_EVALUATIONS = 2_000_000;
    private static final int MOST_CAREFUL_EVALUATIONS = 10_000_000;
    private static final int LOOKS_PER_STEP = 8;
    /** The estimate of a step's error is cautious, so a small excess is no reason for doubt. */
    private static final double DOUBTFUL_ERROR = 10;

    /** The counts on the day that was reached. */
    record Solution(double day, double[] counts, boolean isDoubtful) {}

    /** Ends an integration within a step. */
    private static final class Interruption extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Interruption() {
            super(null, null, false, false);
        }
    }

    private final CompiledModel model;
    private final OdeTolerance tolerance;
    private final DeterministicFlows flows;
    private final RateBreaks breaks;
    private final RateValidator validator;
    private final SmallCountIntegrator.Estimator estimator;
    private final int firstSlot;
    private final int dimension;
    private final double[] change;
    private int evaluationsLeft;

    OdeSolver(CompiledModel model, OdeTolerance tolerance) {
        this.model = model;
        this.tolerance = tolerance;
        this.flows = new DeterministicFlows(model);
        this.breaks = new RateBreaks(model);
        this.validator = new RateValidator(model, tolerance);
        this.firstSlot = model.stateSlots[0];
        this.dimension = model.stateSlots.length;
        this.estimator = new SmallCountIntegrator.Estimator(dimension);
        this.change = new double[model.rates.slotCount()];
    }

    /** Whether a span is too short for the integrator. */
    static boolean isInstant(double from, double to) {
        return to - from < 1e-12 * Math.max(1, from);
    }

    /** To be called at each stop, so that no replicate's result depends on the one before. */
    void passStop() {
        breaks.reset();
        var unused = flows.takeNonsense();
    }

    double[] counts(CompartmentReplicate replicate) {
        return Arrays.copyOfRange(replicate.slots(), firstSlot, firstSlot + dimension);
    }

    /** Puts counts into the replicate's slots. The solver may overshoot zero by its tolerance. */
    double[] show(double[] counts, CompartmentReplicate replicate) {
        double[] slots = replicate.slots();
        for (int i = 0; i < dimension; i++) {
            slots[firstSlot + i] = model.countsMayBeNegative ? counts[i] : Math.max(0, counts[i]);
        }
        return slots;
    }

    /** What flows in an instant is neglected, unless a condition could then flip back and forth. */
    double[] afterInstant(CompartmentReplicate replicate, double[] counts, double from, double to) {
        if (!model.events.comparesTimeWithCounts()) {
            return counts;
        }
        double[] moved = slopes(replicate, counts, from);
        Arrays.setAll(moved, i -> counts[i] + (to - from) * moved[i]);
        show(moved, replicate);
        return counts(replicate);
    }

    private double[] slopes(CompartmentReplicate replicate, double[] counts, double day) {
        show(counts, replicate);
        double[] perDay = flows.atInstant(replicate, day);
        Arrays.fill(change, 0);
        for (int j = 0; j < perDay.length; j++) {
            model.fire(j, perDay[j], change);
        }
        return Arrays.copyOfRange(change, firstSlot, firstSlot + dimension);
    }

    /** Fails if a rate is negative or not finite in the replicate's present state. */
    void checkRates(CompartmentReplicate replicate, double day) {
        validator.check(replicate, day);
    }

    /** From the replicate's clock. Its slots serve as scratch space. */
    Solution quickly(CompartmentReplicate replicate, double[] counts, double end) {
        evaluationsLeft = MOST_QUICK_EVALUATIONS;
        return new Integration(replicate, replicate.clock, counts, end, false).run();
    }

    /** From the replicate's clock. Its slots serve as scratch space. */
    Solution carefully(CompartmentReplicate replicate, double[] counts, double end) {
        evaluationsLeft = MOST_CAREFUL_EVALUATIONS;
        Solution reached = new Solution(replicate.clock, counts, false);
        do {
            double[] slots = show(reached.counts(), replicate);
            double until = Math.min(end, breaks.firstInTime(slots, reached.day(), end));
            reached = isInstant(reached.day(), until)
                    ? new Solution(until, afterInstant(replicate, reached.counts(), reached.day(), until), false)
                    : new Integration(replicate, reached.day(), reached.counts(), until, true).run();
        } while (reached.day() < end
                && !model.events.differs(replicate, show(reached.counts(), replicate), reached.day()));
        return reached;
    }

    /** One call of the integrator. Its time counts from the start, which keeps short steps precise. */
    private final class Integration implements OrdinaryDifferentialEquation {
        private final CompartmentReplicate replicate;
        private final double start;
        private final double end;
        private final double[] initial;
        private final boolean isCareful;
        private final SmallCountIntegrator integrator;
        private boolean isDoubtful;
        private @Nullable Solution interrupted;

        Integration(CompartmentReplicate replicate, double start, double[] initial, double end, boolean isCareful) {
            this.replicate = replicate;
            this.start = start;
            this.end = end;
            this.initial = initial;
            this.isCareful = isCareful;
            double[] absolute = new double[dimension];
            Arrays.setAll(absolute, i -> tolerance.absolute(initial[i]));
            integrator = new SmallCountIntegrator(
                    end - start, absolute, tolerance.relative(), isCareful, flows::turnover, estimator);
            integrator.addStepHandler(this::inspect);
        }

        Solution run() {
            try {
                return solution(
                        end,
                        integrator
                                .integrate(this, new ODEState(0, initial), end - start)
                                .getPrimaryState());
            } catch (Interruption e) {
                return Objects.requireNonNull(interrupted);
            }
        }

        @Override
        public int getDimension() {
            return dimension;
        }

        @Override
        public double[] computeDerivatives(double time, double[] counts) {
            model.tick();
            if (--evaluationsLeft < 0) {
                throw new MathIllegalStateException(LocalizedCoreFormats.CONVERGENCE_FAILED);
            }
            return slopes(replicate, counts, isCareful ? inside(start + time) : start + time);
        }

        /** A rate that jumps at either end is read on the side that lies within. */
        private double inside(double day) {
            double margin = RateBreaks.margin(end);
            return Math.max(start + margin, Math.min(end - margin, day));
        }

        private void inspect(ODEStateInterpolator step) {
            double from = step.getPreviousState().getTime();
            double to = step.getCurrentState().getTime();
            DoubleFunction<double[]> slotsAt =
                    time -> show(step.getInterpolatedState(time).getPrimaryState(), replicate);
            double turn = model.events.conditions().isEmpty() ? Double.POSITIVE_INFINITY : turn(slotsAt, from, to);
            double last = Math.min(to, turn);
            isDoubtful |= integrator.smallCountError() > DOUBTFUL_ERROR;
            double broken = isCareful || !isDoubtful
                    ? breaks.first(day -> slotsAt.apply(day - start), start + from, start + last)
                    : Double.POSITIVE_INFINITY;
            // The change in a condition is a break too, but one that has been seen.
            isDoubtful |= broken < Double.POSITIVE_INFINITY
                    && !(turn < Double.POSITIVE_INFINITY && isInstant(broken, start + turn));
            boolean restarts = isCareful && broken < Double.POSITIVE_INFINITY;
            double reached = restarts ? broken - start : last;
            if (flows.takeNonsense()) {
                for (int look = 1; look < LOOKS_PER_STEP; look++) {
                    double time = from + (reached - from) * look / LOOKS_PER_STEP;
                    var unused = slotsAt.apply(time);
                    validator.check(replicate, start + time);
                }
            }
            if (restarts || turn < Double.POSITIVE_INFINITY) {
                interrupted = solution(
                        restarts ? broken : Math.min(end, start + turn),
                        step.getInterpolatedState(reached).getPrimaryState());
                throw new Interruption();
            }
        }

        /** When a condition changes within the step, by bisection on the dense output; or infinity. */
        private double turn(DoubleFunction<double[]> slotsAt, double from, double to) {
            DoublePredicate differs =
                    time -> model.events.differs(replicate, slotsAt.apply(time), Math.min(end, start + time));
            double width = to - from;
            for (int look = 1; look <= LOOKS_PER_STEP; look++) {
                double late = from + width * look / LOOKS_PER_STEP;
                if (differs.test(late)) {
                    double early = from + width * (look - 1) / LOOKS_PER_STEP;
                    for (int halving = 0; halving < 40; halving++) {
                        double middle = (early + late) / 2;
                        if (differs.test(middle)) {
                            late = middle;
                        } else {
                            early = middle;
                        }
                    }
                    return late;
                }
            }
            return Double.POSITIVE_INFINITY;
        }

        private Solution solution(double day, double[] counts) {
            show(counts, replicate);
            return new Solution(day, counts(replicate), isDoubtful);
        }
    }
}

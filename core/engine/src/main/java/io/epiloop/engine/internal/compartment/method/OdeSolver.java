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

    /** What the quick pass met that it may have got wrong. */
    enum Doubt {
        NONE,
        SMALL_COUNT,
        BREAK
    }

    /** The counts on the day that was reached. */
    record Solution(double day, double[] counts, Doubt doubt) {}

    /** Ends an integration within a step. */
    private static final class Interruption extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Interruption() {
            super(null, null, false, false);
        }
    }

    private final CompiledModel model;
    private final OdeEquations equations;
    private final OdeTolerance tolerance;
    private final RateBreaks breaks;
    private final SmallCountIntegrator.Estimator estimator;
    private final int dimension;
    private int evaluationsLeft;

    OdeSolver(OdeEquations equations) {
        this.model = equations.model;
        this.equations = equations;
        this.tolerance = equations.tolerance;
        this.dimension = equations.dimension;
        this.breaks = new RateBreaks(equations.formulasThatMayBreak(), model.rates.slotCount(), model.stateSlots);
        this.estimator = new SmallCountIntegrator.Estimator(dimension);
    }

    void passStop() {
        breaks.reset();
    }

    /** From the replicate's clock. Its slots serve as scratch space. */
    Solution quickly(CompartmentReplicate replicate, double[] counts, double end) {
        evaluationsLeft = MOST_QUICK_EVALUATIONS;
        return new Integration(replicate, replicate.clock, counts, end, false).run();
    }

    /** From the replicate's clock. Its slots serve as scratch space. */
    Solution carefully(CompartmentReplicate replicate, double[] counts, double end) {
        evaluationsLeft = MOST_CAREFUL_EVALUATIONS;
        Solution reached = new Solution(replicate.clock, counts, Doubt.NONE);
        do {
            double[] slots = equations.show(reached.counts(), replicate);
            double until = Math.min(end, breaks.firstInTime(slots, reached.day(), end));
            reached = OdeEquations.isInstant(reached.day(), until)
                    ? new Solution(
                            until,
                            equations.afterInstant(replicate, reached.counts(), reached.day(), until),
                            Doubt.NONE)
                    : new Integration(replicate, reached.day(), reached.counts(), until, true).run();
        } while (reached.day() < end
                && !model.events.differs(replicate, equations.show(reached.counts(), replicate), reached.day()));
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
        private Doubt doubt = Doubt.NONE;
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
                    end - start, absolute, tolerance.relative(), isCareful, equations::turnover, estimator);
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
            double[] slopes = new double[dimension];
            equations.slopes(
                    replicate, counts, isCareful ? RateBreaks.inside(start + time, start, end) : start + time, slopes);
            return slopes;
        }

        private void inspect(ODEStateInterpolator step) {
            double from = step.getPreviousState().getTime();
            double to = step.getCurrentState().getTime();
            DoubleFunction<double[]> slotsAt =
                    time -> equations.show(step.getInterpolatedState(time).getPrimaryState(), replicate);
            double turn = model.events.conditions().isEmpty() ? Double.POSITIVE_INFINITY : turn(slotsAt, from, to);
            double last = Math.min(to, turn);
            if (doubt == Doubt.NONE && integrator.smallCountError() > DOUBTFUL_ERROR) {
                doubt = Doubt.SMALL_COUNT;
            }
            double broken = isCareful || doubt != Doubt.BREAK
                    ? breaks.first(day -> slotsAt.apply(day - start), start + from, start + last)
                    : Double.POSITIVE_INFINITY;
            // The change in a condition is a break too, but one that has been seen.
            if (broken < Double.POSITIVE_INFINITY
                    && !(turn < Double.POSITIVE_INFINITY && OdeEquations.isInstant(broken, start + turn))) {
                doubt = Doubt.BREAK;
            }
            boolean restarts = isCareful && broken < Double.POSITIVE_INFINITY;
            double reached = restarts ? broken - start : last;
            if (equations.takeNonsense()) {
                for (int look = 1; look < LOOKS_PER_STEP; look++) {
                    double time = from + (reached - from) * look / LOOKS_PER_STEP;
                    var unused = slotsAt.apply(time);
                    equations.checkRates(replicate, start + time);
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
            equations.show(counts, replicate);
            return new Solution(day, equations.counts(replicate), doubt);
        }
    }
}

package io.epiloop.engine.internal.compartment.method;

import io.epiloop.engine.internal.compartment.CompartmentReplicate;
import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.engine.internal.compartment.MethodMemory;
import io.epiloop.expression.Program;
import java.util.Arrays;
import java.util.stream.Stream;
import org.hipparchus.exception.LocalizedCoreFormats;
import org.hipparchus.exception.MathIllegalStateException;

/**
 * The sparse algorithm of method {@code ode}: one pass that keeps small counts accurate and starts afresh at each break, as the
 * careful pass of {@link OdeSolver} does. It differs in three ways.
 *
 * <ul>
 *   <li>The count with the largest error decides on a step. In a root mean square, thousands of quiet regions would hide the error
 *       of one that is active.
 *   <li>A replicate keeps the length of its step from stop to stop.
 *   <li>A step across a jump fails until it is tiny. So once a step has failed, each step is aimed just short of the next break on
 *       the counts' tangents, and reaches it by extrapolation.
 * </ul>
 */
final class SinglePassOde implements OdeAlgorithm {
    private static final int MOST_EVALUATIONS = 10_000_000;
    private static final int LOOKS_PER_STEP = 8;
    private static final double NONE = Double.POSITIVE_INFINITY;

    /** An aimed step goes this share of the way to the break that is expected. */
    private static final double AIM = 0.98;

    /** The polynomial of an aimed step is trusted for this share of the step beyond its end. */
    private static final double REACH = 0.05;

    /** A break that is nearer than this share of the day's number is left to the error control. */
    private static final double NEAREST_AIM = 1e-10;

    private static final double SAFETY = 0.9;
    private static final double LEAST_FACTOR = 0.2;
    private static final double MOST_FACTOR = 10;

    private record NextStep(double days) implements MethodMemory {
        @Override
        public NextStep copy() {
            return this;
        }
    }

    private final CompiledModel model;
    private final OdeEquations equations;
    private final DormandPrince method;
    private final LocalBreaks breaks;
    private final double[] absolute;
    private final double[] tolerances;

    /** The counts that the conditions of events read. */
    private final int[] watched;

    private int evaluationsLeft;
    private double nextStep;
    private boolean aims;

    SinglePassOde(OdeEquations equations) {
        this.model = equations.model;
        this.equations = equations;
        method = new DormandPrince(equations.dimension);
        breaks = new LocalBreaks(equations);
        absolute = new double[equations.dimension];
        tolerances = new double[equations.dimension];
        watched = Stream.of(new Program(model.events.conditions()).inputs())
                .mapToInt(input -> input.slot() - equations.firstSlot)
                .filter(count -> count >= 0 && count < equations.dimension)
                .toArray();
    }

    @Override
    public void passStop() {
        breaks.reset();
        aims = false;
    }

    @Override
    public double integrate(CompartmentReplicate replicate, double end) {
        evaluationsLeft = MOST_EVALUATIONS;
        nextStep = replicate.memory instanceof NextStep kept ? kept.days() : 1;
        double day = replicate.clock;
        do {
            double until = Math.min(end, breaks.firstInTime(replicate.slots(), day, end));
            if (OdeEquations.isInstant(day, until)) {
                equations.show(equations.afterInstant(replicate, equations.counts(replicate), day, until), replicate);
                day = until;
            } else {
                day = new Integration(replicate, day, until).run();
            }
        } while (day < end && !model.events.differs(replicate, replicate.slots(), day));
        replicate.memory = new NextStep(Math.min(nextStep, model.simulation.days()));
        return day;
    }

    /** Steps up to an end or the first break. The method's time counts from the start, which keeps short steps precise. */
    private final class Integration implements DormandPrince.Slopes {
        private final CompartmentReplicate replicate;
        private final double start;
        private final double end;
        private final SmallCountTolerance smallCounts;

        Integration(CompartmentReplicate replicate, double start, double end) {
            this.replicate = replicate;
            this.start = start;
            this.end = end;
            smallCounts =
                    new SmallCountTolerance(end - start, absolute, equations.tolerance.relative(), equations::turnover);
        }

        @Override
        public void evaluate(double time, double[] counts, double[] into) {
            model.tick();
            if (--evaluationsLeft < 0) {
                throw new MathIllegalStateException(LocalizedCoreFormats.CONVERGENCE_FAILED);
            }
            equations.slopes(replicate, counts, RateBreaks.inside(start + time, start, end), into);
        }

        /** Leaves the counts in the replicate's slots, and returns their day. */
        double run() {
            double[] initial = equations.counts(replicate);
            Arrays.setAll(absolute, i -> equations.tolerance.absolute(initial[i]));
            method.begin(this, initial);
            while (true) {
                double from = method.time();
                double left = end - start - from;
                double even = left / Math.max(1, Math.ceil(left / nextStep));
                double step = aims ? aimed(from, even) : even;
                if (!(from + step > from)) {
                    throw new MathIllegalStateException(LocalizedCoreFormats.CONVERGENCE_FAILED);
                }
                method.attempt(step);
                double error = error(step);
                if (!(error < 1)) {
                    // The first failure may be the fault of a break, and not of the step's length.
                    boolean mayAim = !aims && breaks.readsCounts();
                    aims |= mayAim;
                    nextStep = mayAim && aimed(from, even) < even ? nextStep : step * factor(error);
                    continue;
                }
                // A step that was cut short says little about longer ones, unless even it came close to failing.
                double factor = factor(error);
                nextStep = step < nextStep / 2 && factor > 1 ? Math.max(nextStep, step * factor) : step * factor;
                double day = inspect(from, from + Math.min(left, step < even ? (1 + REACH) * step : step));
                if (day < NONE) {
                    return day;
                }
                if (step == left) {
                    equations.show(method.end(), replicate);
                    return end;
                }
                method.accept();
            }
        }

        private double aimed(double from, double step) {
            double now = start + from;
            double expected = breaks.first(
                    replicate.slots(),
                    (count, day) -> equations.clamp(method.onTangent(count, day - start)),
                    now,
                    now + step);
            return expected - now > NEAREST_AIM * Math.max(1, now) ? Math.min(step, AIM * (expected - now)) : step;
        }

        /** Of the latest attempt, where 1 is just tolerable. */
        private double error(double step) {
            double[] before = method.start();
            double[] after = method.end();
            double relative = equations.tolerance.relative();
            for (int i = 0; i < tolerances.length; i++) {
                double count = Math.max(Math.abs(before[i]), Math.abs(after[i]));
                tolerances[i] = count < NONE ? absolute[i] + relative * count : Double.NaN;
            }
            double error = errorWithinTolerances(step);
            if (error < 1 && smallCounts.setTolerances(before, after, step, tolerances)) {
                double smallError = errorWithinTolerances(step);
                smallCounts.record(smallError);
                return Math.max(error, smallError);
            }
            return error;
        }

        /** Hairer's blend of the two estimates, e₅² / √(e₅² + e₃² / 100), of their largest values. */
        private double errorWithinTolerances(double step) {
            double fifth = largestRatio(method.fifthOrderErrors(), step);
            double third = largestRatio(method.thirdOrderErrors(), step);
            if (!(fifth < NONE && third < NONE)) {
                return NONE;
            }
            return fifth == 0 ? 0 : fifth / StrictMath.hypot(1, 0.1 * third / fifth);
        }

        private double largestRatio(double[] errors, double step) {
            double largest = 0;
            for (int i = 0; i < errors.length; i++) {
                double error = step * Math.abs(errors[i]);
                if (!(error <= largest * tolerances[i])) {
                    largest = Math.max(largest, error / tolerances[i]);
                }
            }
            return largest;
        }

        /**
         * Looks into a step that has passed. At a break, or a change in a condition, it leaves the counts in the replicate's
         * slots and returns the day. Otherwise it returns infinity.
         */
        private double inspect(double from, double to) {
            boolean hasConditions = !model.events.conditions().isEmpty();
            if (breaks.readsCounts() || watched.length > 0) {
                method.prepareToInterpolate();
            }
            double broken = breaks.first(replicate.slots(), this::countOn, start + from, start + to);
            double smoothUntil = broken < NONE ? Math.max(from, broken - 2 * RateBreaks.margin(broken) - start) : to;
            double turn = hasConditions ? turn(from, smoothUntil) : NONE;
            double day = turn < NONE ? Math.min(end, start + turn) : broken;
            double reached = turn < NONE ? turn : Math.min(to, broken - start);
            if (equations.takeNonsense()) {
                for (int look = 1; look < LOOKS_PER_STEP; look++) {
                    double time = from + (reached - from) * look / LOOKS_PER_STEP;
                    showAll(time);
                    equations.checkRates(replicate, start + time);
                }
            }
            if (day < NONE) {
                showAll(reached);
            }
            return day;
        }

        private double countOn(int count, double day) {
            return equations.clamp(method.interpolate(count, day - start));
        }

        private void showAll(double time) {
            method.prepareToInterpolate();
            double[] slots = replicate.slots();
            for (int count = 0; count < equations.dimension; count++) {
                slots[equations.firstSlot + count] = equations.clamp(method.interpolate(count, time));
            }
        }

        /** When a condition changes other than at a break that was found, by bisection; or infinity. */
        private double turn(double from, double to) {
            for (int look = 1; look <= LOOKS_PER_STEP; look++) {
                double late = from + (to - from) * look / LOOKS_PER_STEP;
                if (differs(late)) {
                    double early = from + (to - from) * (look - 1) / LOOKS_PER_STEP;
                    for (int halving = 0; halving < 40; halving++) {
                        double middle = (early + late) / 2;
                        if (differs(middle)) {
                            late = middle;
                        } else {
                            early = middle;
                        }
                    }
                    return late;
                }
            }
            return NONE;
        }

        private boolean differs(double time) {
            double[] slots = replicate.slots();
            for (int count : watched) {
                slots[equations.firstSlot + count] = equations.clamp(method.interpolate(count, time));
            }
            return model.events.differs(replicate, slots, Math.min(end, start + time));
        }
    }

    /** By how much the next step may be longer. The error grows with the eighth power of the step. */
    private static double factor(double error) {
        return Math.max(LEAST_FACTOR, Math.min(MOST_FACTOR, SAFETY / Math.sqrt(Math.sqrt(Math.sqrt(error)))));
    }
}

package io.epiloop.engine.compartment;

import io.epiloop.engine.SimulationException;
import io.epiloop.expression.Expr;
import java.util.Arrays;
import java.util.function.DoublePredicate;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;
import org.hipparchus.ode.sampling.ODEStateInterpolator;

/**
 * The model's differential equations, solved from stop to stop by the Dormand–Prince 8(5,3) method. A conditional
 * event fires at the moment found by bisection on the solver's dense output.
 */
final class OdeStepper implements Stepper {
    private static final int MOST_EVALUATIONS = 2_000_000;
    private static final int MOST_EVENTS_BETWEEN_STOPS = 100_000;
    private static final int LOOKS_PER_STEP = 8;

    /** Ends an integration at a moment when a condition has changed. */
    private static final class Turn extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private final double day;

        Turn(double day) {
            super(null, null, false, false);
            this.day = day;
        }
    }

    private final Kinetics kinetics;
    private final double tolerance;
    /** The size of a count that still matters: one person, or less in a model of shares. */
    private final double unit;

    private final Flows flows;
    private final int firstSlot;
    private final int dimension;

    OdeStepper(Kinetics kinetics, double tolerance) {
        this.kinetics = kinetics;
        this.tolerance = tolerance;
        this.flows = new Flows(kinetics);
        this.firstSlot = kinetics.stateSlots[0];
        this.dimension = kinetics.stateSlots.length;
        this.unit = kinetics.model.compartments().stream()
                .mapToDouble(compartment -> compartment.initial() instanceof Expr.Constant known ? known.value() : 0)
                .filter(count -> count > 0)
                .reduce(1, Math::min);
    }

    @Override
    public void advance(Population population, double day) {
        for (int turns = 0; population.clock < day; turns++) {
            if (turns > MOST_EVENTS_BETWEEN_STOPS) {
                throw new SimulationException(population.index, population.clock, "a condition changes without end");
            }
            double end = Math.min(day, kinetics.events.firstChange(population, population.clock, day));
            try {
                integrate(population, end);
            } catch (Turn turn) {
                end = turn.day;
            } catch (MathRuntimeException e) {
                throw new SimulationException(
                        population.index,
                        population.clock,
                        "method ode cannot go on: the model"
                                + " grows without bound, or has rates too far apart or too abrupt; try method leap or euler");
            }
            population.clock = end;
            kinetics.events.settle(population, end);
        }
    }

    /** The solver's time counts from the population's clock, which keeps its short steps precise. */
    private void integrate(Population population, double end) {
        double start = population.clock;
        double days = end - start;
        double[] state = Arrays.copyOfRange(population.slots(), firstSlot, firstSlot + dimension);
        if (days < 1e-12 * Math.max(1, start)) {
            return;
        }
        double[] absolute = Arrays.stream(state)
                .map(count -> tolerance * Math.max(unit, 1e-3 * Math.abs(count)))
                .toArray();
        double[] relative = new double[dimension];
        Arrays.fill(relative, tolerance);
        DormandPrince853Integrator solver = new DormandPrince853Integrator(0, days, absolute, relative);
        solver.setMaxEvaluations(MOST_EVALUATIONS);
        if (!kinetics.events.conditions().isEmpty()) {
            solver.addStepHandler(step -> watch(population, step, start, end));
        }
        store(
                solver.integrate(equations(population, start), new ODEState(0, state), days)
                        .getPrimaryState(),
                population);
        flows.atInstant(population, end, true);
    }

    private OrdinaryDifferentialEquation equations(Population population, double start) {
        double[] change = new double[kinetics.rates.slotCount()];
        return new OrdinaryDifferentialEquation() {
            @Override
            public int getDimension() {
                return dimension;
            }

            @Override
            public double[] computeDerivatives(double time, double[] state) {
                kinetics.tick();
                store(state, population);
                double[] perDay = flows.atInstant(population, start + time, time == 0);
                Arrays.fill(change, 0);
                for (int j = 0; j < perDay.length; j++) {
                    kinetics.fire(j, perDay[j], change);
                }
                return Arrays.copyOfRange(change, firstSlot, firstSlot + dimension);
            }
        };
    }

    private void watch(Population population, ODEStateInterpolator step, double start, double end) {
        DoublePredicate differs = time -> {
            store(step.getInterpolatedState(time).getPrimaryState(), population);
            return kinetics.events.differs(population, population.slots(), Math.min(end, start + time));
        };
        double from = step.getPreviousState().getTime();
        double width = step.getCurrentState().getTime() - from;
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
                store(step.getInterpolatedState(late).getPrimaryState(), population);
                throw new Turn(Math.min(end, start + late));
            }
        }
    }

    /** The solver may overshoot zero by its tolerance. */
    private void store(double[] state, Population population) {
        for (int i = 0; i < dimension; i++) {
            population.slots()[firstSlot + i] = kinetics.countsMayBeNegative ? state[i] : Math.max(0, state[i]);
        }
    }
}

package io.epiloop.engine.internal.compartment;

import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.SimulationException;
import io.epiloop.expression.Evaluator;
import io.epiloop.expression.Expr;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.CompartmentModel.Term;
import io.epiloop.scenario.CompartmentModel.Transition;
import io.epiloop.scenario.Limits;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.Variant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A compartment model made ready to run: what all replicates of a batch share. */
public final class CompiledModel {
    public final Simulation simulation;
    public final CompartmentModel definition;
    public final EngineOptions options;
    public final RateEvaluator rates;
    public final EventSchedule events;
    public final RandomProcesses processes;
    /** Day 0, and the days on which a timed event fires, a process changes or a rate jumps. */
    public final double[] changeDays;
    /** For each transition, the slots that it changes and by how much. */
    public final int[][] changed;

    public final double[][] deltas;
    /** The slots that change at all, in order: compartments, their stages, and tallies. */
    public final int[] stateSlots;

    /** Whether the equations are solved with no regard to signs or to empty compartments. */
    public final boolean countsMayBeNegative;

    /** Whether a drawn parameter shapes the model, so that each replicate has its own. */
    public final boolean modelVaries;

    private final Evaluator initial;
    private int ticks;

    public CompiledModel(Variant variant, EngineOptions options) {
        this.simulation = variant.simulation();
        this.definition = (CompartmentModel) variant.model();
        this.options = options;
        this.modelVaries = variant.modelVaries();
        this.countsMayBeNegative =
                definition.allowsNegative() && !simulation.method().isStochastic();
        this.initial = new Evaluator(Stream.concat(definition.compartments().stream(), definition.variables().stream())
                .map(CompartmentModel.Compartment::initial)
                .toList());
        this.stateSlots = IntStream.range(definition.compartments().get(0).slot(), definition.slotCount())
                .toArray();
        UnaryOperator<Expr> onSteps =
                simulation.method().traits().hasFixedSteps() ? new StepTies()::resolve : UnaryOperator.identity();
        this.rates = new RateEvaluator(definition, stateSlots[0], simulation, onSteps);
        this.events = new EventSchedule(definition, !simulation.method().isStochastic(), onSteps);
        this.processes = new RandomProcesses(definition.processes());
        this.changeDays = Stream.of(
                        DoubleStream.of(0),
                        rates.jumpDays(),
                        events.days(simulation.days()),
                        processes.days(simulation))
                .flatMapToDouble(days -> days)
                .filter(day -> day >= 0 && day <= simulation.days())
                .sorted()
                .distinct()
                .toArray();
        List<Map<Integer, Double>> net =
                definition.transitions().stream().map(CompiledModel::netChange).toList();
        this.changed = net.stream()
                .map(each -> each.keySet().stream().mapToInt(slot -> slot).toArray())
                .toArray(int[][]::new);
        this.deltas = net.stream()
                .map(each -> each.values().stream().mapToDouble(delta -> delta).toArray())
                .toArray(double[][]::new);
    }

    private static Map<Integer, Double> netChange(Transition transition) {
        Map<Integer, Double> net = new LinkedHashMap<>();
        for (Term source : transition.sources()) {
            net.merge(source.slot(), (double) -source.count(), Double::sum);
        }
        for (Term target : transition.targets()) {
            net.merge(target.slot(), (double) target.count(), Double::sum);
        }
        net.values().removeIf(delta -> delta == 0);
        return net;
    }

    /** The number of transitions. */
    public int size() {
        return changed.length;
    }

    /**
     * Whether the vector path of the dense {@code exact} can run it. Between two transitions, its rates must be constant or
     * have an envelope, and time must change its conditions only on days that can be foreseen.
     */
    public boolean fitsLanes() {
        return size() > 0
                && !simulation.isSparse()
                && (!rates.varies() || rates.envelope() != null)
                && events.criticalDays() != null;
    }

    /** Puts in the starting counts and variables. Counts that are drawn are rounded where people are whole. */
    void populate(int replicate, double[] slots) {
        initial.run(slots);
        for (int i = 0; i < initial.size(); i++) {
            int variable = i - definition.compartments().size();
            CompartmentModel.Compartment compartment = variable < 0
                    ? definition.compartments().get(i)
                    : definition.variables().get(variable);
            boolean isAnyNumber = variable >= 0 || countsMayBeNegative;
            if (isAnyNumber
                    ? !Double.isFinite(initial.get(i))
                    : !(initial.get(i) >= 0 && initial.get(i) <= Limits.COUNT)) {
                throw new SimulationException(
                        replicate,
                        0,
                        "with the parameters that were drawn, " + compartment.name() + " starts at "
                                + Numbers.text(initial.get(i)));
            }
            slots[compartment.slot()] =
                    simulation.method().isStochastic() && variable < 0 ? Math.rint(initial.get(i)) : initial.get(i);
        }
    }

    public boolean makesSense(double rate) {
        return Double.isFinite(rate) && (rate >= 0 || countsMayBeNegative);
    }

    /**
     * Whether a rate fails a deterministic run. A formula for whole people, such as P * (P - 1), need not make sense
     * where too few are left, and then counts as zero.
     */
    public boolean isFailure(int transition, double rate, double[] slots) {
        return !makesSense(rate) && (countsMayBeNegative || rates.canFire(transition, slots));
    }

    public void fire(int transition, double times, double[] slots) {
        int[] where = changed[transition];
        double[] by = deltas[transition];
        for (int i = 0; i < where.length; i++) {
            slots[where[i]] += times * by[i];
        }
    }

    /** Checks now and then whether the run is cancelled. Call it on each turn of a loop that may run for long. */
    public void tick() {
        if ((++ticks & 1023) == 0) {
            options.checkCancelled();
        }
    }
}

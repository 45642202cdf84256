package io.epiloop.engine.internal;

import io.epiloop.engine.Controller;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.SimulationException;
import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.engine.internal.compartment.binomial.ChainParticles;
import io.epiloop.engine.internal.compartment.method.Steppers;
import io.epiloop.engine.internal.loop.ClosedLoop;
import io.epiloop.engine.internal.loop.Particles;
import io.epiloop.expression.Expr;
import io.epiloop.scenario.CompartmentModel;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Method;
import io.epiloop.scenario.Model;
import io.epiloop.scenario.Outcomes;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.Variant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;

/** Makes the particles of one fitted past. It asks the controller what the schedules have done once, and not for each particle. */
public final class ParticleSets {
    private static final Outcomes NO_OUTCOMES = new Outcomes(List.of(), 0, Set.of(), List.of(), List.of());

    private final Variant past;
    private final EngineOptions options;
    private final List<Particles.LeverMove> moves = new ArrayList<>();

    public ParticleSets(Variant past, Controller controller, EngineOptions options) {
        this.past = past;
        this.options = Watched.unwatched(options);
        if (!past.policies().isEmpty()) {
            findMoves(controller);
        }
    }

    /** Schedules read no signal, so they move the levers of a model in which nothing happens as they move any other's. */
    private void findMoves(Controller controller) {
        int slot = past.model().slotCount();
        CompartmentModel idle = new CompartmentModel(
                List.of(new CompartmentModel.Compartment("idle", Expr.zero(), slot, 1)),
                List.of(),
                List.of(),
                slot + 1);
        Simulation own = past.simulation();
        Simulation timing =
                new Simulation(Method.EXACT, own.days(), 1, 0, own.days(), 0, 0, own.maxSteps(), null, null);
        Ensemble ensemble = new Ensemble(bare(idle, past.policies(), timing), 0, 1, controller, options);
        double[] days = past.policies().stream()
                .mapToDouble(PolicySpec::everyDays)
                .distinct()
                .flatMap(every ->
                        DoubleStream.concat(Arrays.stream(own.multiplesOf(every)), DoubleStream.of(own.days())))
                .sorted()
                .distinct()
                .toArray();
        double[] before = ClosedLoop.initialSlots(past);
        for (int i = 1; i < days.length; i++) {
            double[] after = ensemble.advanceTo(days[i]).slots(0);
            for (Variant.Lever lever : past.levers()) {
                if (after[lever.slot()] != before[lever.slot()]) {
                    before[lever.slot()] = after[lever.slot()];
                    moves.add(new Particles.LeverMove(days[i - 1], lever, after[lever.slot()]));
                }
            }
        }
    }

    /** Whether one set can hold the particles of several points. One network alone may fill the memory. */
    public boolean canMixPoints() {
        return !past.modelVaries() && past.model() instanceof CompartmentModel;
    }

    /**
     * Particles before day 0.
     *
     * @param points for each group of particles, the value of each of the past's draws
     * @param each how many particles a group has
     */
    public Particles of(List<double[]> points, int each) {
        List<double[]> starts = points.stream().map(this::slots).toList();
        Variant bare = bare(starts.get(0));
        if (bare.simulation().method().traits().isChainBinomial()) {
            CompiledModel model = new CompiledModel(bare, options);
            if (ChainParticles.suit(model)) {
                return new ChainParticles(model, Steppers.of(model), moves, starts, each);
            }
        }
        return new EnsembleParticles(bare, moves, starts, each, options);
    }

    /** The same particles as {@link #of} gives. They are slower, and say more exactly why they fail. */
    public Particles plain(double[] point, int each) {
        return new EnsembleParticles(bare(slots(point)), moves, List.of(slots(point)), each, options);
    }

    private double[] slots(double[] point) {
        double[] slots = ClosedLoop.initialSlots(past);
        for (int i = 0; i < point.length; i++) {
            slots[past.draws().get(i).slot()] = point[i];
        }
        return slots;
    }

    private Variant bare(double[] slots) {
        try {
            return bare(past.modelVaries() ? past.ownModel(slots).model() : past.model(), List.of(), past.simulation());
        } catch (InvalidScenarioException e) {
            throw new SimulationException(e.problems().get(0).toString());
        }
    }

    private Variant bare(Model model, List<PolicySpec> policies, Simulation simulation) {
        return new Variant(
                past.name(),
                Map.of(),
                past.draws(),
                model,
                false,
                past.levers(),
                List.of(),
                List.of(),
                policies,
                NO_OUTCOMES,
                simulation,
                past.outputs(),
                past.origin());
    }
}

package io.epiloop.engine.internal;

import io.epiloop.engine.Course;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.SimulationException;
import io.epiloop.engine.internal.compartment.CompartmentReplicate;
import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.engine.internal.compartment.StateMapping;
import io.epiloop.engine.internal.compartment.Stepper;
import io.epiloop.engine.internal.compartment.codegen.VectorPath;
import io.epiloop.engine.internal.compartment.method.EulerStepper;
import io.epiloop.engine.internal.compartment.method.LeapStepper;
import io.epiloop.engine.internal.compartment.method.Steppers;
import io.epiloop.engine.internal.compartment.vector.Kernels;
import io.epiloop.engine.internal.loop.CostEstimate;
import io.epiloop.engine.internal.loop.Engine;
import io.epiloop.engine.internal.loop.ResumableReplicate;
import io.epiloop.scenario.Method;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.Variant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Runs a compartment model under its method, on the vector path where it can. */
public final class CompartmentEngine implements Engine {
    private static final int FORECAST_STEPS = 2000;

    /** The average course of a large model takes coarser steps, so that it evaluates about this many rates in all. */
    private static final double FORECAST_RATES = 1e6;

    private static final int FEWEST_FORECAST_STEPS = 50;

    private static final int REPLICATES_IN_A_TILE = 64;

    private final boolean goesTileByTile;
    private final CompiledModel model;
    private final Stepper stepper;
    private final Optional<Kernels> kernels;
    private @Nullable VectorPath lanes;
    /** Kept from the latest call of {@link #adopt}, because the next replicate nearly always comes from the same model. */
    private @Nullable StateMapping mapping;

    public CompartmentEngine(Variant variant, EngineOptions options) {
        Simulation simulation = variant.simulation();
        model = new CompiledModel(variant, options);
        stepper = Steppers.of(model);
        boolean wanted = options.vector() && simulation.method().traits().isEventByEvent() && model.fitsLanes();
        kernels = wanted ? Kernels.available() : Optional.empty();
        goesTileByTile = CostModel.drawsInLanes(variant) && CostModel.asksDaily(variant);
    }

    /** Where all replicates stop for a decision each day, one tile of lanes runs to its end, and so stays in the cache. */
    @Override
    public int wave(boolean controllerIsNear) {
        return controllerIsNear && goesTileByTile ? REPLICATES_IN_A_TILE : Integer.MAX_VALUE;
    }

    @Override
    public Engine of(Variant own) {
        return new CompartmentEngine(own, model.options);
    }

    @Override
    public DoubleStream stops() {
        Simulation simulation = model.simulation;
        double[] daily = simulation.stopsDaily() ? simulation.multiplesOf(1) : new double[0];
        return DoubleStream.concat(Arrays.stream(model.changeDays), Arrays.stream(daily));
    }

    @Override
    public ResumableReplicate start(int index, double[] slots) {
        return new CompartmentReplicate(
                model, stepper, index, slots, model.simulation.method().isStochastic());
    }

    @Override
    public ResumableReplicate adopt(ResumableReplicate original, int index, double[] slots) {
        if (!(original instanceof CompartmentReplicate replicate)) {
            throw new IllegalArgumentException("a compartment model cannot take over from a network");
        }
        if (mapping == null || !mapping.startsFrom(replicate.model())) {
            mapping = new StateMapping(replicate.model(), model);
        }
        return new CompartmentReplicate(replicate, mapping, stepper, index, slots);
    }

    @Override
    public List<Course> run(List<Course> courses) {
        if (kernels.isEmpty()) {
            stepper.run(courses);
        } else {
            lanes = lanes != null ? lanes : new VectorPath(model, kernels.get());
            lanes.run(courses);
        }
        return List.of();
    }

    /** In words, how this JVM takes the steps. A large model is not compiled to find out. */
    public static String path(Variant variant, EngineOptions options) {
        Method method = variant.simulation().method();
        if (Steppers.isSparse(variant.simulation())) {
            return method.key() + ", sparse path";
        }
        Optional<Kernels> kernels;
        if (method.traits().isEventByEvent()) {
            kernels = new CompartmentEngine(variant, options).kernels;
        } else if (method.traits().isChainBinomial()) {
            kernels = options.vector() && !variant.modelVaries() ? Kernels.available() : Optional.empty();
        } else {
            return method.key();
        }
        return method.key()
                + kernels.map(each -> ", vector path (" + 64 * each.width() + " bits)")
                        .orElse(", plain path");
    }

    /** The costs are fitted to the benchmarks. */
    public static CostEstimate cost(Variant variant, double[] slots) {
        CompiledModel model = new CompiledModel(variant, EngineOptions.DEFAULT);
        double events = forecastEvents(model, slots);
        return new CostEstimate(
                events, Steppers.of(model).secondsPerReplicate(events), LeapStepper.seconds(model, events));
    }

    private static double forecastEvents(CompiledModel model, double[] slots) {
        double days = model.simulation.days();
        double steps = Math.max(FEWEST_FORECAST_STEPS, Math.min(FORECAST_STEPS, FORECAST_RATES / model.size()));
        EulerStepper stepper = new EulerStepper(model, Math.max(days / steps, Math.min(0.5, days / 100)));
        try {
            CompartmentReplicate average = new CompartmentReplicate(model, stepper, 0, slots, false);
            Arrays.stream(model.changeDays).forEach(average::advanceTo);
            average.advanceTo(days);
            return stepper.flowed();
        } catch (SimulationException e) {
            // Coarse steps may fail where the real method does not; if it does, the run will say so.
            return Math.min(stepper.flowed(), 1e7);
        }
    }
}

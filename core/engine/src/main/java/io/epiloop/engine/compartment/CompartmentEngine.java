package io.epiloop.engine.compartment;

import io.epiloop.engine.CostEstimate;
import io.epiloop.engine.Course;
import io.epiloop.engine.Engine;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.ResumableReplicate;
import io.epiloop.engine.SimulationException;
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

    private final Kinetics kinetics;
    private final Stepper stepper;
    private final Optional<Kernels> kernels;
    private @Nullable LaneRunner lanes;
    /** That of the latest replicate to be adopted. The next one nearly always comes from the same model. */
    private @Nullable StateMapping mapping;

    public CompartmentEngine(Variant variant, EngineOptions options) {
        Simulation simulation = variant.simulation();
        kinetics = new Kinetics(variant, options);
        stepper = switch (simulation.method()) {
            case EXACT -> new ExactStepper(kinetics);
            case LEAP -> new LeapStepper(kinetics, simulation.tolerance());
            case ODE -> new OdeStepper(kinetics, simulation.tolerance());
            case EULER -> new EulerStepper(kinetics, simulation.stepDays());
        };
        boolean wanted = options.vector() && simulation.method() == Method.EXACT && kinetics.fitsLanes();
        kernels = wanted ? Kernels.available() : Optional.empty();
    }

    @Override
    public Engine of(Variant own) {
        return new CompartmentEngine(own, kinetics.options);
    }

    @Override
    public DoubleStream stops() {
        Simulation simulation = kinetics.simulation;
        double[] daily = simulation.stopsDaily() ? simulation.multiplesOf(1) : new double[0];
        return DoubleStream.concat(Arrays.stream(kinetics.changeDays), Arrays.stream(daily));
    }

    @Override
    public ResumableReplicate start(int index, double[] slots) {
        return new Population(
                kinetics, stepper, index, slots, kinetics.simulation.method().isStochastic());
    }

    @Override
    public ResumableReplicate adopt(ResumableReplicate original, int index, double[] slots) {
        if (!(original instanceof Population population)) {
            throw new IllegalArgumentException("a compartment model cannot take over from a network");
        }
        if (mapping == null || !mapping.startsFrom(population.kinetics())) {
            mapping = new StateMapping(population.kinetics(), kinetics);
        }
        return new Population(population, mapping, stepper, index, slots);
    }

    @Override
    public List<Course> run(List<Course> courses) {
        if (kernels.isEmpty()) {
            courses.forEach(Course::run);
        } else {
            lanes = lanes != null ? lanes : new LaneRunner(kinetics, kernels.get());
            lanes.run(courses);
        }
        return List.of();
    }

    public String path() {
        Method method = kinetics.simulation.method();
        return method != Method.EXACT
                ? method.key()
                : kernels.map(each -> "exact, vector path (" + 64 * each.width() + " bits)")
                        .orElse("exact, plain path");
    }

    /** The costs are fitted to the benchmarks. */
    public static CostEstimate cost(Variant variant, double[] slots) {
        Simulation simulation = variant.simulation();
        Kinetics kinetics = new Kinetics(variant, EngineOptions.DEFAULT);
        double events = forecastEvents(kinetics, slots);
        double transitions = kinetics.size() + 2;
        double oneByOne = events * transitions * (kinetics.rates.varies() ? 60e-9 : 14e-9);
        double leap = Math.min(oneByOne, simulation.days() * transitions * 0.7e-6);
        double seconds = switch (simulation.method()) {
            case EXACT -> kinetics.fitsLanes() ? events * (4e-9 + transitions * 0.3e-9) : oneByOne;
            case LEAP -> leap;
            case ODE -> Math.min(simulation.days(), 1e5) * transitions * 1e-6;
            case EULER -> simulation.days() / simulation.stepDays() * transitions * 15e-9;
        };
        return new CostEstimate(events, seconds, leap);
    }

    private static double forecastEvents(Kinetics kinetics, double[] slots) {
        double days = kinetics.simulation.days();
        EulerStepper stepper = new EulerStepper(kinetics, Math.max(days / FORECAST_STEPS, Math.min(0.5, days / 100)));
        try {
            Population average = new Population(kinetics, stepper, 0, slots, false);
            Arrays.stream(kinetics.changeDays).forEach(average::advanceTo);
            average.advanceTo(days);
            return stepper.flowed();
        } catch (SimulationException e) {
            // Coarse steps may fail where the real method does not; if it does, the run will say so.
            return Math.min(stepper.flowed(), 1e7);
        }
    }
}

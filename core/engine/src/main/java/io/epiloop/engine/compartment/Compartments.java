package io.epiloop.engine.compartment;

import io.epiloop.engine.Course;
import io.epiloop.engine.Dynamics;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Replicate;
import io.epiloop.engine.SimulationException;
import io.epiloop.engine.Work;
import io.epiloop.scenario.Method;
import io.epiloop.scenario.Simulation;
import io.epiloop.scenario.Variant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** The compartment engine as the rest of the engine sees it. */
public final class Compartments {
    private static final int FORECAST_STEPS = 2000;

    private Compartments() {}

    public static Dynamics dynamics(Variant variant, EngineOptions options) {
        Simulation simulation = variant.simulation();
        Kinetics kinetics = new Kinetics(variant, options);
        Stepper stepper = switch (simulation.method()) {
            case EXACT -> new ExactStepper(kinetics);
            case LEAP -> new LeapStepper(kinetics, simulation.tolerance());
            case ODE -> new OdeStepper(kinetics, simulation.tolerance());
            case EULER -> new EulerStepper(kinetics, simulation.stepDays());
        };
        Optional<LaneRunner> lanes = kernels(kinetics, options).map(kernels -> new LaneRunner(kinetics, kernels));
        return new Dynamics() {
            @Override
            public Dynamics of(Variant own) {
                return dynamics(own, options);
            }

            @Override
            public DoubleStream stops() {
                double[] daily = simulation.stopsDaily() ? simulation.multiplesOf(1) : new double[0];
                return DoubleStream.concat(Arrays.stream(kinetics.changeDays), Arrays.stream(daily));
            }

            @Override
            public Replicate start(int index, double[] slots) {
                return new Population(
                        kinetics, stepper, index, slots, simulation.method().isStochastic());
            }

            @Override
            public List<Course> run(List<Course> courses) {
                lanes.ifPresentOrElse(runner -> runner.run(courses), () -> courses.forEach(Course::run));
                return List.of();
            }
        };
    }

    public static String path(Variant variant, EngineOptions options) {
        Method method = variant.simulation().method();
        return method != Method.EXACT
                ? method.key()
                : kernels(new Kinetics(variant, options), options)
                        .map(kernels -> "exact, vector path (" + 64 * kernels.width() + " bits)")
                        .orElse("exact, plain path");
    }

    /** The costs are fitted to the benchmarks. */
    public static Work work(Variant variant, double[] slots) {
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
        return new Work(events, seconds, leap);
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

    private static Optional<Kernels> kernels(Kinetics kinetics, EngineOptions options) {
        boolean wanted = options.vector() && kinetics.simulation.method() == Method.EXACT && kinetics.fitsLanes();
        return wanted ? Kernels.available() : Optional.empty();
    }
}

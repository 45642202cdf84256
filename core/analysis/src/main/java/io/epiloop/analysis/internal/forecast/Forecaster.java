package io.epiloop.analysis.internal.forecast;

import io.epiloop.analysis.internal.study.FitSearch;
import io.epiloop.engine.Controller;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.SimulationException;
import io.epiloop.engine.internal.CostModel;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.Method;
import io.epiloop.scenario.Scenario;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Times a pilot of a scenario in closed loop, with its rows and summaries. If the run is long, it also times the alternatives. */
public final class Forecaster {
    /** A shorter run gets no advice. */
    private static final double LONG_RUN_SECONDS = 20;

    /** An alternative is named if it is this many times quicker than the scenario, and than any more faithful one that is named. */
    private static final double MUCH_QUICKER = 5;

    /** The code of a predictive policy takes this many times as long to warm up, and is ten times slower until then. */
    private static final double LONGER_FOR_PLANS = 4;

    private static final double SECONDS_FOR_AN_ALTERNATIVE = 1.2;
    private static final int JOBS_FOR_AN_ALTERNATIVE = 3;

    /** How long a step that cannot be cut short, such as the building of a graph, may hold up the forecast. */
    private static final double GRACE_SECONDS = 0.15;

    private final Scenario scenario;
    private final Pilot pilot;
    private final boolean allowsVectors;
    private final CompletableFuture<Boolean> hasForecast = new CompletableFuture<>();
    private volatile @Nullable Forecast latest;
    private volatile double deadline;
    private volatile boolean isAbandoned;

    Forecaster(Scenario scenario, Pilot pilot, boolean allowsVectors, double seconds) {
        this.scenario = scenario;
        this.pilot = pilot;
        this.allowsVectors = allowsVectors;
        this.deadline = pilot.now() + seconds;
    }

    /**
     * The pilot runs on a thread of its own, so that this returns in time even if a model is slow to set up. A scenario with a fit has no
     * pilot, because its variants cannot run before that.
     *
     * @param options as the run may use them
     * @param seconds the longest that the pilot may take on a core of its own; the alternatives for a long run come on top
     */
    public static Forecast forecast(Scenario scenario, Controller controller, EngineOptions options, double seconds)
            throws InterruptedException {
        if (scenario.hasFit()) {
            return new Forecast(
                    untimed(scenario).cost(),
                    0,
                    FitSearch.obstacle(scenario).orElse(null),
                    false,
                    options.vector(),
                    List.of());
        }
        boolean plans = scenario.variants().stream().anyMatch(CostModel::plansAhead);
        PilotClock clock = new PilotClock();
        Forecaster forecaster = new Forecaster(
                scenario,
                new TimedPilot(clock, controller, options.holds()),
                options.vector(),
                plans ? LONGER_FOR_PLANS * seconds : seconds);
        Thread thread = new Thread(
                () -> {
                    clock.followThisThread();
                    forecaster.run();
                },
                "epiloop-pilot");
        thread.setDaemon(true);
        // The forecast so far stands if the pilot breaks down, as for lack of memory. The run reports its own errors.
        thread.setUncaughtExceptionHandler((broken, cause) -> forecaster.hasForecast.completeExceptionally(cause));
        thread.start();
        return forecaster.await(thread);
    }

    /** Goes by the size of the model alone, and so needs neither time nor memory. It leaves out the trials of a search. */
    public static Forecast untimed(Scenario scenario) {
        Cost cost = Cost.sum(Job.ofVariants(scenario).stream()
                .map(job -> {
                    CostModel.Guess guess = CostModel.guess(job.variant());
                    return new Cost(guess.seconds(), 0, Cost.Basis.GUESSED).times(job.weight());
                })
                .toList());
        return new Forecast(cost, 0, null, false, true, List.of());
    }

    private Forecast await(Thread thread) throws InterruptedException {
        hasForecast.join();
        for (double left = 1; left > 0 && thread.isAlive(); ) {
            left = deadline + GRACE_SECONDS - pilot.now();
            TimeUnit.MICROSECONDS.timedJoin(thread, (long) (1e6 * left));
        }
        isAbandoned = true;
        return Objects.requireNonNull(latest);
    }

    Forecast run() {
        List<Job> jobs = new ArrayList<>(Job.ofVariants(scenario));
        if (scenario.question().search() != null) {
            publish(schedule(jobs));
            jobs.addAll(trials());
        }
        PilotSchedule schedule = schedule(jobs);
        publish(schedule);
        schedule.run(deadline, () -> publish(schedule));
        if (schedule.failure() == null) {
            advise(jobs, schedule);
        }
        return Objects.requireNonNull(latest);
    }

    private PilotSchedule schedule(List<Job> jobs) {
        return new PilotSchedule(
                pilot,
                jobs,
                allowsVectors,
                scenario.hasPrecision() || scenario.question().search() != null);
    }

    /** None if the search cannot start, which the run will report. */
    private List<Job> trials() {
        try {
            return Job.ofTrials(scenario);
        } catch (SimulationException e) {
            return List.of();
        }
    }

    private void publish(PilotSchedule schedule) {
        SimulationException failure = schedule.failure();
        latest = new Forecast(
                schedule.cost(job -> true),
                schedule.cost(Job::isTrial).seconds(),
                failure == null ? null : failure.getMessage(),
                schedule.passesWorkLimit(),
                schedule.usesVectors(),
                List.of());
        hasForecast.complete(true);
    }

    /** Looks at the method that takes the most time. */
    private void advise(List<Job> jobs, PilotSchedule schedule) {
        Method method = jobs.stream()
                .map(job -> job.variant().simulation().method())
                .max(Comparator.comparingDouble(
                        each -> schedule.cost(under(each)).seconds()))
                .orElseThrow();
        Cost own = schedule.cost(under(method));
        if (own.seconds() < LONG_RUN_SECONDS) {
            return;
        }
        List<Job> slow = jobs.stream().filter(under(method)).toList();
        List<Forecast.Advice> advice = new ArrayList<>();
        double best = own.seconds();
        for (Alternative alternative :
                Alternative.of(slow.stream().map(Job::variant).toList())) {
            double seconds = best < LONG_RUN_SECONDS || isAbandoned ? Double.NaN : time(alternative, slow);
            if (MUCH_QUICKER * seconds < best) {
                best = seconds;
                advice.add(new Forecast.Advice(method, own.seconds(), alternative, seconds));
                latest = Objects.requireNonNull(latest).with(advice);
            }
        }
    }

    private static Predicate<Job> under(Method method) {
        return job -> job.variant().simulation().method() == method;
    }

    /** NaN unless the jobs accept the alternative, and its pilot gets far enough and does not fail. */
    private double time(Alternative alternative, List<Job> jobs) {
        // Reading a large model again takes about as long as its pilot.
        deadline = pilot.now() + 3 * SECONDS_FOR_AN_ALTERNATIVE;
        try {
            List<Job> changed = Job.thinned(
                    jobs.stream()
                            .map(job -> new Job(alternative.applyTo(job.variant()), job.weight(), job.isTrial()))
                            .toList(),
                    JOBS_FOR_AN_ALTERNATIVE);
            PilotSchedule schedule = schedule(changed);
            schedule.run(Math.min(deadline, pilot.now() + SECONDS_FOR_AN_ALTERNATIVE), () -> {});
            Cost cost = schedule.cost(job -> true);
            return schedule.failure() == null && cost.basis() != Cost.Basis.GUESSED ? cost.seconds() : Double.NaN;
        } catch (InvalidScenarioException e) {
            return Double.NaN;
        }
    }
}

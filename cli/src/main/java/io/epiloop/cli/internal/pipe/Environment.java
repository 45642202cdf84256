package io.epiloop.cli.internal.pipe;

import io.epiloop.analysis.LocalRun;
import io.epiloop.engine.EngineOptions;
import io.epiloop.policy.Policies;
import io.epiloop.scenario.InvalidScenarioException;
import io.epiloop.scenario.PolicySpec;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.fit.Fit;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * The episodes of a Gymnasium environment. All replicates pause before each decision of the one external policy, and go on
 * once Python has sent their levers. Signals and levers travel as little-endian doubles, a replicate at a time.
 */
final class Environment implements AutoCloseable {
    /** Sent once: the range of each lever, and the days of the decisions. */
    private record Shape(double[] min, double[] max, double[] days) {}

    /** A smaller share of the replicates would leave vector lanes empty. */
    private static final int FEWEST_FOR_A_THREAD = 128;

    private final Caller caller;
    private final Variant variant;
    private final PolicySpec policy;
    private final double[] days;
    private final int replicates;
    private final Cohort[] cohorts;
    private final ExecutorService pool = Executors.newCachedThreadPool();
    private int decision;

    private Environment(Variant variant, int threads, Caller caller) {
        double firstDay = variant.origin().followsFit() ? lastFittedDay(variant) : 0;
        this.caller = caller;
        this.variant = variant;
        this.policy = externalPolicy(variant);
        this.days = Arrays.stream(variant.simulation().multiplesOf(policy.everyDays()))
                .filter(day -> day >= firstDay)
                .toArray();
        this.replicates = variant.simulation().replicates();
        this.cohorts = new Cohort[Math.max(1, Math.min(threads, replicates / FEWEST_FOR_A_THREAD))];
        if (days.length < 2) {
            throw new InvalidScenarioException(
                    0, "an episode needs two decisions or more; raise simulation.days, or lower the policy's 'every'");
        }
    }

    /** Runs the scenario's fit, if it has one. Each episode then draws from that posterior. */
    static Environment open(Scenario scenario, int threads, Caller caller) throws IOException {
        PolicySpec.External range = Objects.requireNonNull(
                externalPolicy(scenario.variants().get(0)).external());
        Scenario fitted = LocalRun.fitted(
                scenario,
                Policies.GROUPED,
                EngineOptions.DEFAULT,
                threads,
                standing -> caller.sendJson("progress", standing));
        Environment environment = new Environment(fitted.variants().get(0), threads, caller);
        caller.sendJson("done", new Shape(range.min(), range.max(), environment.days));
        return environment;
    }

    private static double lastFittedDay(Variant variant) {
        Fit fit = variant.fittedPast().origin().fit();
        return fit.days()[fit.fittedRows() - 1];
    }

    private static PolicySpec externalPolicy(Variant variant) {
        List<PolicySpec> external = variant.policies().stream()
                .filter(policy -> policy.external() != null)
                .toList();
        if (external.size() != 1) {
            throw new InvalidScenarioException(
                    0,
                    "an environment has one external policy, and this one is repeated for each stratum; name each"
                            + " stratum's signals and levers in it, as in I.north and lockdown.north");
        }
        return external.get(0);
    }

    void reset(long seed) {
        // As a trial, it records no series.
        Variant seeded = variant.asTrial(seed, replicates);
        decision = 0;
        inEachCohort(i -> cohorts[i] = new Cohort(seeded, externalPolicy(seeded), first(i), first(i + 1) - first(i)));
        advance(new double[0]);
    }

    void step(byte[] action) {
        double[] levers = new double[action.length / Double.BYTES];
        ByteBuffer.wrap(action).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().get(levers);
        decision++;
        advance(levers);
    }

    private void advance(double[] levers) {
        double[] signals = new double[replicates * policy.signals().size()];
        inEachCohort(i -> cohorts[i].advance(levers, days[decision], signals));
        ByteBuffer bytes = ByteBuffer.allocate(signals.length * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asDoubleBuffer().put(signals);
        caller.send("done", bytes.array());
    }

    private int first(int cohort) {
        return (int) ((long) replicates * cohort / cohorts.length);
    }

    private void inEachCohort(IntConsumer work) {
        List<CompletableFuture<Void>> others = IntStream.range(1, cohorts.length)
                .mapToObj(i -> CompletableFuture.runAsync(() -> work.accept(i), pool))
                .toList();
        work.accept(0);
        try {
            others.forEach(CompletableFuture::join);
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException failure ? failure : e;
        }
    }

    @Override
    public void close() {
        pool.shutdownNow();
    }
}

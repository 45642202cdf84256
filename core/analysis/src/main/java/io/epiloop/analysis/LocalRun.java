package io.epiloop.analysis;

import io.epiloop.engine.BatchSize;
import io.epiloop.engine.Controller;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.SimulationException;
import io.epiloop.protocol.BatchResult;
import io.epiloop.protocol.CaseCounts;
import io.epiloop.protocol.Decisions;
import io.epiloop.scenario.Scenario;
import io.epiloop.scenario.Variant;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.function.LongConsumer;

/** Runs a scenario in this process, from the same pieces that the services use. */
public final class LocalRun {
    private record Pending(int variant, Span span, Future<BatchResult> result) {}

    private final Scenario scenario;
    private final SpooledResults results;
    private final LongConsumer progress;
    private final Deque<Pending> pending = new ArrayDeque<>();
    private long done;

    private LocalRun(Scenario scenario, SpooledResults results, LongConsumer progress) {
        this.scenario = scenario;
        this.results = results;
        this.progress = progress;
    }

    /**
     * Simulates every batch, and returns results that the caller closes.
     *
     * @param policies answers one request, on any thread
     * @param progress told how many replicates are done
     * @throws SimulationException if a batch fails; the message names the variant
     */
    public static SpooledResults run(
            Scenario scenario,
            Function<CaseCounts, Decisions> policies,
            EngineOptions options,
            int threads,
            LongConsumer progress)
            throws IOException, InterruptedException {
        SpooledResults results = new SpooledResults(scenario);
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        EngineOptions stoppable = new EngineOptions(
                options.vector(),
                options.holds(),
                () -> pool.isShutdown() || options.cancelled().getAsBoolean());
        try {
            new LocalRun(scenario, results, progress).simulate(Controller.near(policies), stoppable, pool, threads);
            return results;
        } catch (IOException | InterruptedException | RuntimeException e) {
            results.close();
            throw e;
        } finally {
            pool.shutdownNow();
        }
    }

    private void simulate(Controller controller, EngineOptions options, ExecutorService pool, int threads)
            throws IOException, InterruptedException {
        long started = System.nanoTime();
        for (int v = 0; v < scenario.variants().size(); v++) {
            Variant variant = scenario.variants().get(v);
            int size = BatchSize.of(variant, 2 * threads, 1);
            int replicates = variant.simulation().replicates();
            for (int first = 0; first < replicates; first += size) {
                Span span = new Span(first, Math.min(size, replicates - first));
                pending.add(new Pending(
                        v, span, pool.submit(() -> BatchResults.simulate(variant, span, controller, options))));
                collect(3 * threads);
            }
        }
        collect(0);
        results.finish(Math.rint((double) (System.nanoTime() - started) / 1e6) / 1000);
    }

    private void collect(int leavePending) throws IOException, InterruptedException {
        while (pending.size() > leavePending) {
            Pending next = pending.remove();
            try {
                results.add(next.variant(), next.span(), next.result().get());
            } catch (ExecutionException e) {
                if (e.getCause() instanceof SimulationException failure) {
                    throw failure.inVariant(
                            scenario.variants().get(next.variant()).name());
                }
                throw new IllegalStateException(e.getCause());
            }
            done += next.span().count();
            progress.accept(done);
        }
    }
}

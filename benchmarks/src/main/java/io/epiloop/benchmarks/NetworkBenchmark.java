package io.epiloop.benchmarks;

import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Simulator;
import io.epiloop.engine.Trajectories;
import io.epiloop.scenario.Variant;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One replicate of the network model over 540 days, with daily rows, on one core and in a 2 GB heap. The graph is built beforehand. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(
        value = 2,
        jvmArgsAppend = {"-Xmx2g", "-XX:ActiveProcessorCount=1"})
@Warmup(iterations = 2, time = 2)
@Measurement(iterations = 3, time = 2)
@SuppressWarnings("NullAway.Init")
public class NetworkBenchmark {
    @Param({"100000", "1000000"})
    public int people;

    private Variant policyA;
    private Variant unmitigated;
    private int next;

    /** The first cases and the imports grow with the population, so that both sizes have the same epidemic. */
    @Setup
    public void read() {
        String scaled = "parameters: {N: " + people + "}\nmodel:\n  initial_infectious: 60 * N / 1e5\n";
        policyA = BenchmarkScenarios.variant("track-and-test", "base", scaled + "  imports: {every: 7 * 1e5 / N}");
        unmitigated = BenchmarkScenarios.variant("track-and-test", "base", scaled + """
                  imports: null
                  response: null
                  quarantine: null
                  tests: null
                  levers: null
                policies: null
                """);
    }

    @Benchmark
    @OperationsPerInvocation(4)
    public Trajectories policyA() {
        return Simulator.run(policyA, 4 * next++, 4, BenchmarkScenarios.POLICIES, EngineOptions.DEFAULT);
    }

    @Benchmark
    public Trajectories unmitigated() {
        return Simulator.run(unmitigated, next++, 1, BenchmarkScenarios.POLICIES, EngineOptions.DEFAULT);
    }
}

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

/** One replicate of Berger's 340 million people over 600 days, with daily rows, on one core. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(2)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@SuppressWarnings("NullAway.Init")
public class LeapBenchmark {
    @Param({"baseline", "common", "testing"})
    public String policy;

    private Variant variant;
    private int next;

    @Setup
    public void read() {
        variant = BenchmarkScenarios.variant("berger", policy, "{}");
    }

    @Benchmark
    @OperationsPerInvocation(16)
    public Trajectories berger() {
        return Simulator.run(variant, 16 * next++, 16, BenchmarkScenarios.POLICIES, EngineOptions.DEFAULT);
    }
}

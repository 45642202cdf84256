package io.epiloop.benchmarks;

import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Simulator;
import io.epiloop.engine.Trajectories;
import io.epiloop.engine.random.Xoshiro;
import io.epiloop.scenario.Variant;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Gillespie's direct method on the SEIRD model of 100,000 people, on one core. Read the rows named "events". */
@State(Scope.Thread)
@Fork(value = 3, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
@Warmup(iterations = 2, time = 2)
@Measurement(iterations = 3, time = 2)
public class ExactBenchmark {
    private static final int DAYS = 365;

    /** JMH reports this field per second. */
    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.OPERATIONS)
    public static class Tally {
        public long events;

        @Setup(Level.Iteration)
        public void reset() {
            events = 0;
        }
    }

    private final Variant seird =
            BenchmarkScenarios.variant("on-off-lockdown", "no_lockdown", "{observables: null, outcomes: null}");
    private int next;

    @Benchmark
    public Trajectories vectorPath(Tally tally) {
        return simulate(512, EngineOptions.DEFAULT, tally);
    }

    @Benchmark
    public Trajectories plainPath(Tally tally) {
        return simulate(16, new EngineOptions(false, true, () -> false), tally);
    }

    private Trajectories simulate(int count, EngineOptions options, Tally tally) {
        Trajectories trajectories = Simulator.run(seird, next, count, BenchmarkScenarios.POLICIES, options);
        next += count;
        tally.events += trajectories.events();
        return trajectories;
    }

    /** The yardstick: a scalar loop written for this one model, with the same generator and daily rows. */
    @Benchmark
    public double[][] handWritten(Tally tally) {
        Xoshiro random = Xoshiro.stream(1, next++, Xoshiro.Purpose.TRANSITIONS);
        double[][] rows = new double[DAYS + 1][];
        double s = 99_900;
        double e = 100;
        double i = 0;
        double r = 0;
        double d = 0;
        double clock = 0;
        long events = 0;
        for (int day = 0; ; events++) {
            double infection = 0.2 / 100_000 * s * i;
            double onset = infection + e * (1.0 / 3);
            double recovery = onset + i * (1.0 / 14);
            double total = recovery + i * (0.001 / 14);
            clock += random.exponential() / total;
            for (; day <= DAYS && day <= clock; day++) {
                rows[day] = new double[] {s, e, i, r, d};
            }
            if (day > DAYS) {
                tally.events += events;
                return rows;
            }
            double choice = random.uniform() * total;
            if (choice < infection) {
                s--;
                e++;
            } else if (choice < onset) {
                e--;
                i++;
            } else if (choice < recovery) {
                i--;
                r++;
            } else {
                i--;
                d++;
            }
        }
    }
}

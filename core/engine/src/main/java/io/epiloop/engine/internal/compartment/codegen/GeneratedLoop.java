package io.epiloop.engine.internal.compartment.codegen;

import com.sun.management.ThreadMXBean;
import io.epiloop.engine.internal.compartment.vector.Kernels;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The code of one {@link LoopPlan}, which all runs in the process share. Vector code is a hundred times slower until the JVM has
 * compiled it, so no run waits for it. Once models with this plan have taken enough steps on the plain path, a background thread
 * writes the code and runs it on blank lanes until it allocates nothing, which shows that it is compiled. Only then is it offered.
 */
final class GeneratedLoop {
    /** The plain path takes about as long over these as the compiler does over a stage. */
    private static final long STEPS_BEFORE_COMPILING = 500_000;

    private static final int MOST_KEPT = 64;

    /** The compiler takes up a method after some thousands of calls. */
    private static final int CALLS_IN_A_ROUND = 250;

    private static final int BUSY_ROUNDS = 24;
    private static final int PAUSE_MS = 10;

    /** Code that still allocates after these has outgrown the compiler, or the JVM has no such compiler. */
    private static final int MOST_ROUNDS = 1000;

    private static final Map<LoopPlan, GeneratedLoop> RECENT = new LinkedHashMap<>(16, 0.75f, true);

    private static final Executor COMPILER = Executors.newSingleThreadExecutor(task -> {
        Thread thread = new Thread(task, "event-loop-compiler");
        thread.setDaemon(true);
        return thread;
    });

    private final LoopPlan plan;
    private final Kernels kernels;
    private final AtomicLong plainSteps = new AtomicLong();
    private volatile @Nullable List<Stage> stages;
    private volatile boolean isAwaited = true;

    private GeneratedLoop(LoopPlan plan, Kernels kernels) {
        this.plan = plan;
        this.kernels = kernels;
    }

    static synchronized GeneratedLoop of(LoopPlan plan, Kernels kernels) {
        GeneratedLoop loop = RECENT.computeIfAbsent(plan, unused -> new GeneratedLoop(plan, kernels));
        if (RECENT.size() > MOST_KEPT) {
            RECENT.remove(RECENT.keySet().iterator().next());
        }
        return loop;
    }

    /** False once the code is compiled, or has been given up. */
    boolean isAwaited() {
        return isAwaited;
    }

    /** Null unless they are compiled. */
    @Nullable
    List<Stage> stages() {
        return stages;
    }

    /** Counts steps that the plain path took for want of this code. */
    void countPlainSteps(long steps) {
        long before = plainSteps.getAndAdd(steps);
        if (before < STEPS_BEFORE_COMPILING && before + steps >= STEPS_BEFORE_COMPILING) {
            COMPILER.execute(this::compile);
        }
    }

    /** Fresh code, which the JVM has not compiled. */
    List<Stage> write() {
        return plan.stages().stream()
                .map(steps -> StageWriter.write(steps, plan.lanes(), kernels.width()))
                .toList();
    }

    private void compile() {
        try {
            List<Stage> written = write();
            stages = warmUp(calls(written)) ? written : null;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            isAwaited = false;
        }
    }

    /** A short call of each piece of vector code that the loop needs. */
    private List<Runnable> calls(List<Stage> written) {
        int lanes = 2 * kernels.width();
        double[] cells = new double[plan.length()];
        long[] random = new long[8 * lanes];
        double[] values = new double[12 * lanes];
        Kernels.Draws draws = new Kernels.Draws(2 * lanes, 0, 4 * lanes, 8 * lanes);
        List<Runnable> calls = new ArrayList<>();
        calls.add(() -> {
            // Full rows and partly filled ones take different branches.
            kernels.draw(random, random, values, draws, lanes, 2);
            kernels.draw(random, random, values, draws, 2 * lanes, 2);
        });
        written.forEach(stage -> calls.add(() -> stage.run(cells, 0, 0, lanes)));
        return calls;
    }

    private static boolean warmUp(List<Runnable> calls) throws InterruptedException {
        if (ModuleLayer.boot().findModule("jdk.management").isEmpty()
                || !(ManagementFactory.getThreadMXBean() instanceof ThreadMXBean threads)
                || !threads.isThreadAllocatedMemorySupported()
                || !threads.isThreadAllocatedMemoryEnabled()) {
            return false;
        }
        for (int round = 0; round < MOST_ROUNDS && !calls.isEmpty(); round++) {
            calls.removeIf(call -> {
                long before = threads.getCurrentThreadAllocatedBytes();
                for (int i = 0; i < CALLS_IN_A_ROUND; i++) {
                    call.run();
                }
                return threads.getCurrentThreadAllocatedBytes() - before < CALLS_IN_A_ROUND;
            });
            if (round >= BUSY_ROUNDS) {
                // While the compiler works, more calls would only take its core.
                Thread.sleep(PAUSE_MS);
            }
        }
        return calls.isEmpty();
    }
}

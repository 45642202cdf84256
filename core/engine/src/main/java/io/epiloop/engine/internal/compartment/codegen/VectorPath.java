package io.epiloop.engine.internal.compartment.codegen;

import io.epiloop.engine.Course;
import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.engine.internal.compartment.vector.Kernels;
import io.epiloop.engine.internal.compartment.vector.LaneModel;
import io.epiloop.engine.internal.compartment.vector.LaneQueue;
import io.epiloop.engine.internal.compartment.vector.LaneRunner;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The vector path of one model, on one thread. A small model gets generated code, and takes the plain path until that is compiled.
 * Any other fires its events from tables. All three give the same bits.
 */
public final class VectorPath {
    /** The system property that makes all models use {@code tables}, or {@code generated} code without waiting until it is compiled. */
    public static final String PROPERTY = "epiloop.vector";

    // With more of either, the code would take longer to compile than most runs last.
    private static final int MOST_WEIGHTS = 64;
    private static final int MOST_STAGES = 24;

    private static final int PLAIN_STEPS_AT_A_TIME = 4096;
    private static final LongAdder STEPS_WHILE_WAITING = new LongAdder();

    /** The loop reads its array as the layout says. */
    private record Generated(BlockLayout layout, GeneratedLoop loop) {}

    private final LaneModel model;
    private final Kernels kernels;
    private final boolean isForced;
    private final @Nullable Generated generated;
    private @Nullable Consumer<LaneQueue> runner;

    /** The model must {@linkplain CompiledModel#fitsLanes fit the lanes}. */
    public VectorPath(CompiledModel compiled, Kernels kernels) {
        String wanted = System.getProperty(PROPERTY, "");
        this.model = new LaneModel(compiled);
        this.kernels = kernels;
        this.isForced = wanted.equals("generated");
        this.generated =
                wanted.equals("tables") || model.weights().size() > MOST_WEIGHTS ? null : generate(model, kernels);
    }

    private static @Nullable Generated generate(LaneModel model, Kernels kernels) {
        EventFormulas formulas = new EventFormulas(model);
        if (!StageBuilder.canLower(formulas.total)) {
            return null;
        }
        BlockLayout layout = new BlockLayout(formulas, kernels.width());
        LoopPlan plan = LoopPlanner.plan(formulas, layout);
        return plan.stages().size() > MOST_STAGES ? null : new Generated(layout, GeneratedLoop.of(plan, kernels));
    }

    /** The steps that this process has taken on the plain path while generated code was not yet compiled. */
    public static long stepsWhileWaiting() {
        return STEPS_WHILE_WAITING.sum();
    }

    /** Runs each course as far as it goes. */
    public void run(List<Course> courses) {
        LaneQueue queue = new LaneQueue(model, courses);
        while (generated != null && !isForced && generated.loop().isAwaited()) {
            int steps = queue.stepPlainly(PLAIN_STEPS_AT_A_TIME);
            if (steps == 0) {
                return;
            }
            STEPS_WHILE_WAITING.add(steps);
            generated.loop().countPlainSteps(steps);
        }
        runner = runner != null ? runner : newRunner();
        runner.accept(queue);
    }

    boolean usesGeneratedCode() {
        return generated != null && (isForced || generated.loop().stages() != null);
    }

    private Consumer<LaneQueue> newRunner() {
        if (generated == null || !usesGeneratedCode()) {
            return new LaneRunner(model, kernels)::run;
        }
        BlockLayout layout = generated.layout();
        List<Stage> stages = Objects.requireNonNullElseGet(generated.loop().stages(), generated.loop()::write);
        return new BlockRunner(model, new EventBlock(layout, kernels, stages), layout.lanes)::run;
    }
}

package io.epiloop.engine.internal.compartment.sparse;

import io.epiloop.engine.internal.compartment.CompartmentReplicate;
import io.epiloop.engine.internal.compartment.CompiledModel;
import io.epiloop.engine.internal.compartment.Stepper;

/** The method {@code exact} for large models: a {@link RejectionSampler} runs every transition. */
public final class SparseExactStepper implements Stepper {
    static final double SECONDS_PER_EVENT = 70e-9;

    private final RateGraph graph;
    private final RejectionSampler sampler;

    public SparseExactStepper(CompiledModel model) {
        this(model, new RateGraph(model));
    }

    SparseExactStepper(CompiledModel model, RateGraph graph) {
        this.graph = graph;
        this.sampler = new RejectionSampler(model, graph, Supervisor.NONE);
    }

    @Override
    public void advance(CompartmentReplicate replicate, double day) {
        advance(replicate, day, Long.MAX_VALUE);
    }

    /**
     * Gives the replicate so many more candidates, or with 0 leaves it those that it has. Returns false if they ran out
     * before the day.
     */
    boolean advance(CompartmentReplicate replicate, double day, long candidates) {
        RejectionState state;
        // A state may have outlived its window while the replicate ran under the dense algorithm.
        if (replicate.memory instanceof RejectionState kept && kept.windowEnd >= replicate.clock) {
            state = kept;
            sampler.resume(replicate, state);
        } else {
            state = new RejectionState(graph);
            replicate.memory = state;
            sampler.start(replicate, state);
        }
        state.candidatesLeft = candidates > 0 ? candidates : state.candidatesLeft;
        return sampler.run(replicate, state, day) == RejectionSampler.Halt.REACHED_DAY;
    }

    @Override
    public double secondsPerReplicate(double events) {
        return events * SECONDS_PER_EVENT;
    }
}

package io.epiloop.engine.internal.loop;

import io.epiloop.engine.Dynamics;
import io.epiloop.scenario.Variant;

/** The dynamics of a model whose replicates can be copied, and can go on under another variant. */
public interface Engine extends Dynamics {
    @Override
    ResumableReplicate start(int index, double[] slots);

    @Override
    Engine of(Variant own);

    /**
     * A copy of a paused replicate that goes on under this engine's model. If the models are equal, it goes on exactly
     * as the original would. Throws an {@link IllegalArgumentException} if this model cannot take over the state.
     *
     * @param slots with the time, drawn parameters, levers and signals in place; the engine fills in its own
     */
    ResumableReplicate adopt(ResumableReplicate original, int index, double[] slots);
}

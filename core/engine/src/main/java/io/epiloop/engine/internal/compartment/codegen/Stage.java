package io.epiloop.engine.internal.compartment.codegen;

/** One stage of a {@link LoopPlan}, as generated code. It keeps no state, so threads share it. */
interface Stage {
    /** Runs the stage on the lanes of a block from one index to another, a vector at a time and in order. The block starts at index {@code base}. */
    void run(double[] cells, int base, int from, int to);
}

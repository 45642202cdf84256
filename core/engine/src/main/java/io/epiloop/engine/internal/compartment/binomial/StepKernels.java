package io.epiloop.engine.internal.compartment.binomial;

import io.epiloop.engine.internal.compartment.vector.Kernels;

/**
 * The loops of a step. Each works on the first lanes of some columns, whose number is a multiple of {@link #width}. The
 * plain and the vector loops give the same bits. An instance belongs to one thread.
 */
interface StepKernels {
    /** The most draws in a block, counting each lane. So many stay in the fastest cache. */
    int BLOCK = 512;

    /** The vector loops if they are wanted and this JVM has them, and else the plain ones. */
    static StepKernels choose(boolean vector) {
        return Kernels.available()
                .filter(kernels -> vector)
                .map(StepKernels::onVectors)
                .orElseGet(PlainStepKernels::new);
    }

    private static StepKernels onVectors(Kernels kernels) {
        try {
            return Class.forName(StepKernels.class.getPackageName() + ".VectorStepKernels")
                    .asSubclass(StepKernels.class)
                    .getDeclaredConstructor(Kernels.class)
                    .newInstance(kernels);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("the vector kernels are missing from this build", e);
        }
    }

    int width();

    void apply(ColumnProgram.Apply apply, double[] cells, int lanes);

    void weightedSum(ColumnProgram.WeightedSum sum, double[] cells, int lanes);

    void chance(ColumnProgram.Chance chance, double[] cells, int lanes);

    /** Takes each lane's key for the coming step. The first {@code used} lanes hold replicates. */
    void startStep(long[] stepKeys, int used);

    /**
     * Draws how often each transition of a block fires, into {@code firings} at (its place in the block) · lanes + lane.
     * A lane without a replicate gets any finite number. Returns a lane in which a chance or mean makes no sense, or −1.
     */
    int draw(StepPlan.Draw[] block, double[] cells, int lanes, double[] firings);

    /** Takes the firings from one column, and adds them to another and to the tally. */
    void move(double[] firings, int first, double[] cells, int from, int to, int tally, int lanes);

    void addMultiple(double[] values, int first, double factor, double[] cells, int column, int lanes);
}

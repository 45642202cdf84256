package io.epiloop.engine.compartment;

import io.epiloop.expression.Op;
import java.util.Optional;

/**
 * The loops of the vector path. Each works on columns with one entry per lane, on the first {@code n} lanes rounded
 * up to a whole vector, and does to a lane exactly the arithmetic that the plain path does to a replicate.
 */
interface Kernels {
    /** Present if the JVM was started with jdk.incubator.vector, on a processor with vectors of doubles. */
    static Optional<Kernels> available() {
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
            return Optional.empty();
        }
        try {
            Class<? extends Kernels> type = Class.forName(Kernels.class.getPackageName() + ".VectorKernels")
                    .asSubclass(Kernels.class);
            return Optional.<Kernels>of(type.getDeclaredConstructor().newInstance())
                    .filter(kernels -> kernels.width() > 1);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("the vector kernels are missing from this build", e);
        }
    }

    /** Lanes per vector. */
    int width();

    void apply(Op op, double[] a, double[] b, double[] c, double[] result, int n);

    /** sum = previous + coefficient · count. */
    void addLinearRate(double[] previous, double coefficient, double[] count, double[] sum, int n);

    /** sum = previous + a·b·c where the source exceeds {@code tooFew}. A negative rate makes the sum NaN. */
    void addRate(
            double[] previous, double[] a, double[] b, double[] c, double[] source, double tooFew, double[] sum, int n);

    /**
     * Sets next = clock + budget / total and threshold = choice · total. Lists, in order, the lanes whose next event is
     * not before their stop or whose total is not a positive number, and returns how many there are.
     */
    int schedule(Lanes lanes, double[] total, int[] due, int n);

    /** Moves one person in the lanes whose threshold lies in [below, above). */
    void move(double[] threshold, double[] below, double[] above, double[] from, double[] to, int n);

    /** Adds to a count in the lanes whose threshold lies in [below, above). */
    void add(double[] threshold, double[] below, double[] above, double[] count, double delta, int n);

    /** {@link Xoshiro#uniform} in each lane. */
    void uniform(long[][] state, double[] result, int n);

    /** Replaces each value by minus its {@link PortableLog#log}. */
    void negativeLog(double[] values, int n);
}

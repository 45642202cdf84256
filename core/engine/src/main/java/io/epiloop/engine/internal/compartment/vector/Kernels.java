package io.epiloop.engine.internal.compartment.vector;

import io.epiloop.expression.Op;
import java.util.Optional;

/**
 * The loops of the vector path. Each works on columns of {@link Lanes#cells}, given by their offsets, on the first
 * {@code n} lanes rounded up to whole vectors, and does to a lane exactly the arithmetic that the plain path does to a replicate.
 */
public interface Kernels {
    /** Each transition's rate as (factor · first) · second, with the offsets of two columns. */
    record Products(double[] factors, int[] firsts, int[] seconds) {}

    /**
     * The columns that change, each by one person at most. A column has two bits for each {@link Lanes#fromEnd}, from the top:
     * whether someone leaves, and whether the count changes at all.
     */
    record Steps(int[] columns, long[] bits) {}

    /** Where random numbers lie in an array: rows of {@code stride} lanes, from one offset for budgets, one for choices and one for scratch. */
    record Draws(int stride, int budgets, int choices, int scratch) {}

    /** Present if the JVM was started with jdk.incubator.vector, on a processor with vectors of doubles. */
    static Optional<Kernels> available() {
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
            return Optional.empty();
        }
        try {
            Class<? extends Kernels> type = Class.forName(Kernels.class.getPackageName() + ".VectorKernels")
                    .asSubclass(Kernels.class);
            return Optional.<Kernels>of(type.getDeclaredConstructor().newInstance())
                    .filter(kernels -> kernels.width() > 1 && kernels.width() <= 8);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("the vector kernels are missing from this build", e);
        }
    }

    /** Lanes per vector. */
    int width();

    void apply(Op op, double[] cells, int a, int b, int c, int result, int n);

    /** The rate where the source exceeds {@code tooFew}, and 0 elsewhere. A negative rate becomes NaN. */
    void guard(double[] cells, int rate, int source, double tooFew, int result, int n);

    /** Sets each lane's total rate, and counts the running sums before the last that exceed choice · total. */
    void choose(Lanes lanes, Products rates, int n);

    /** Sets next = clock + budget / total, or NaN if the total is infinite, or infinity if one of the last {@code doubts} weights was
     * chosen. Bit v is set if some lane of vector v has no next before its stop. */
    long schedule(Lanes lanes, int doubts, int n);

    /** {@code CompartmentReplicate#draw} in each lane, once for each row. The generators' four words are columns of {@code from}, and end in {@code to}, which may be the same array. */
    void draw(long[] from, long[] to, double[] values, Draws at, int n, int rows);

    /** Fires each lane's chosen transition. */
    void step(Lanes lanes, Steps steps, int n);
}

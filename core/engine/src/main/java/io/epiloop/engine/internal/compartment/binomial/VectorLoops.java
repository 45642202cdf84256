package io.epiloop.engine.internal.compartment.binomial;

/**
 * Loops over vectors that run one after another, and that the JIT compiles one by one.
 *
 * <p>Vector code that outgrows the compiler's inlining budget allocates its vectors, and runs many times slower. That
 * happens beyond some twenty operations in a loop, and also when several small loops are inlined into one caller. The call
 * in {@link #run} meets so many classes that it is never inlined.
 */
final class VectorLoops {
    private final Runnable[] loops;

    VectorLoops(Runnable... loops) {
        this.loops = loops;
    }

    void run() {
        for (Runnable loop : loops) {
            loop.run();
        }
    }
}

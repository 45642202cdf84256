package io.epiloop.engine.internal.compartment.codegen;

/**
 * Finds the index at which a block should start in its array. A vector that straddles two cache lines is slow to load and store,
 * Java does not say where an array lies, and the collector moves it. So now and then a few blocks are timed at each start within
 * a vector's width, and the quickest start is kept. It changes no result.
 */
final class AlignmentSearch {
    private static final int BLOCKS_FOR_EACH_START = 4;
    private static final int BLOCKS_BETWEEN_SEARCHES = 4096;

    private final int width;
    private int block;
    private int best;
    private long leastNanos;

    AlignmentSearch(int width) {
        this.width = width;
    }

    /** Whether the next block is one that is timed. */
    boolean isSearching() {
        return block < BLOCKS_FOR_EACH_START * width;
    }

    /** Where the next block should start. */
    int start() {
        return isSearching() ? block / BLOCKS_FOR_EACH_START : best;
    }

    /** To be called after each block, with its time if it was timed. */
    void fired(long nanos) {
        if (isSearching() && (block == 0 || nanos < leastNanos)) {
            leastNanos = nanos;
            best = start();
        }
        block = (block + 1) % BLOCKS_BETWEEN_SEARCHES;
    }
}

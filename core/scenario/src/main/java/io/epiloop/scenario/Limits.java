package io.epiloop.scenario;

/** The sizes beyond which a scenario is refused. They are listed in docs/scenarios.md. */
public final class Limits {
    public static final int SCENARIO_BYTES = 512 * 1024;
    /** Counts are doubles, which hold whole numbers exactly up to 2^53, about nine times this. */
    public static final double COUNT = 1e15;

    public static final int DATASET_BYTES = 64 << 20;

    static final int UNZIPPED_BYTES = 256 << 20;
    static final int POPULATION = 50_000_000;
    static final int EDGES = 250_000_000;
    static final int ATTEMPTS_PER_CASE = 1000;
    static final int NESTING = 32;
    static final int NODES = 200_000;
    static final int EXPRESSION_SIZE = 100_000;
    static final int EXPRESSION_DEPTH = 800;
    static final int DEFINITION_DEPTH = 64;
    static final int VARIANTS = 10_000;
    static final int REPLICATES = 100_000_000;
    static final int STAGES = 100;
    static final int ROWS = 100_001;
    static final int VALUES_PER_REPLICATE = 2_000_000;
    static final int EULER_STEPS = 100_000_000;
    static final int PROBLEMS = 100;

    private Limits() {}

    static void checkSize(int bytes, String form) {
        if (bytes > SCENARIO_BYTES) {
            throw new InvalidScenarioException(
                    0, "a scenario may have " + SCENARIO_BYTES / 1024 + " KiB at most" + form);
        }
    }
}

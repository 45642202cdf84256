package io.epiloop.protocol;

import java.time.Duration;

/** The Kafka topics. PostgreSQL is the record, so all of them may expire. */
public enum Topic {
    /** {@link RunNotice}, keyed by run. */
    RUNS("epiloop.runs", Duration.ofDays(7)),
    /** {@link Batch}, keyed by its worker, on the partition that this worker reads. */
    BATCHES("epiloop.batches", Duration.ofDays(7)),
    /** {@link CaseCounts}. A worker asks again if it gets no answer, so these need not last. */
    CASE_COUNTS("epiloop.case-counts", Duration.ofMinutes(2)),
    /** {@link Decisions}, on the partition that the request names. */
    DECISIONS("epiloop.decisions", Duration.ofMinutes(2)),
    /** {@link ResultChunk}, keyed by batch. */
    RESULTS("epiloop.results", Duration.ofDays(1)),
    /** {@link Progress}. All that bears on leases has one key, so that it stays in order. The rest is keyed by run. */
    PROGRESS("epiloop.progress", Duration.ofDays(7)),
    /** Records that a service could not use, as they came, with the headers {@code topic} and {@code cause}. */
    DEAD_LETTERS("epiloop.dead-letters", Duration.ofDays(7));

    private final String topicName;
    private final Duration retention;

    Topic(String topicName, Duration retention) {
        this.topicName = topicName;
        this.retention = retention;
    }

    /** Takes the {@link CaseCounts} of an external controller in place of {@link #CASE_COUNTS}. */
    public static String ofController(String name) {
        return CASE_COUNTS.topicName + "." + name;
    }

    public String topicName() {
        return topicName;
    }

    public Duration retention() {
        return retention;
    }
}

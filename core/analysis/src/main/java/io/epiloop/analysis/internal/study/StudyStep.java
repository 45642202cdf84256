package io.epiloop.analysis.internal.study;

import io.epiloop.analysis.Study;
import io.epiloop.protocol.Conclusion;

/** What a {@link ResumableStudy} asks its driver to do next. */
public sealed interface StudyStep {
    /** Simulate a round. */
    record Simulate(Study.Round round) implements StudyStep {}

    /** Record what a search or a check has found, before any variant runs. */
    record Found(Conclusion conclusion) implements StudyStep {}

    /** Record how many replicates each variant needed for its precision. */
    record Settled(Conclusion conclusion) implements StudyStep {}

    /** Nothing is left to do. */
    record Finished(Conclusion conclusion) implements StudyStep {}
}

package io.epiloop.analysis.internal.summary;

import org.jspecify.annotations.Nullable;

/** The summaries of one series, day by day. A day that repeats the one before may come as the same object, which saves work on it. */
public interface RowSource {
    /** Null after the last day. */
    @Nullable
    QuantileSummary next();
}

package io.epiloop.analysis;

import java.util.List;

/** The summary statistics of one series over all replicates: a column for each of {@link #STATISTICS}, with a value for each day. */
public record Bands(List<double[]> columns) {
    /** The last is the share of replicates in which the series is above 0, such as the share that are in a lockdown. */
    public static final List<String> STATISTICS =
            List.of("mean", "sd", "q025", "q25", "q50", "q75", "q975", "share_positive");

    /** series.csv has this many of the statistics, counted from the first. */
    public static final int IN_CSV = 7;

    public double[] get(String statistic) {
        return columns.get(STATISTICS.indexOf(statistic));
    }
}

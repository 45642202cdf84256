package io.epiloop.analysis;

import java.util.List;

/** One series across all replicates: for each of {@link #STATISTICS}, its value on each reported day. */
public record Bands(List<double[]> columns) {
    /** The last is the share of replicates above 0: for a lockdown, those that are in one. */
    public static final List<String> STATISTICS =
            List.of("mean", "sd", "q025", "q25", "q50", "q75", "q975", "share_positive");

    /** How many of them series.csv has. */
    public static final int IN_CSV = 7;

    public double[] get(String statistic) {
        return columns.get(STATISTICS.indexOf(statistic));
    }
}

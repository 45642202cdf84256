package io.epiloop.scenario.internal.fit;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The {@code fit} section, with its data. Its expressions read the slots of the variant that it was read with.
 *
 * @param days of the rows: first those that are fitted, then those that a backtest holds back, then those of the forecast; empty if
 *     the files were not opened
 * @param dataRows how many rows come from the files
 * @param particles of each filter; 0 if the fit is to choose
 * @param reused the {@code fit.json} of an earlier run, if its posterior is to be used
 */
public record Fit(
        double[] days,
        int fittedRows,
        int dataRows,
        List<Observation> observations,
        int draws,
        int particles,
        Approach approach,
        byte @Nullable [] reused) {
    /** How the likelihood of a random model is found. */
    public enum Approach {
        AUTO,
        FILTER,

        /** Approximate Bayesian computation: one epidemic for each point, judged by a flattened likelihood. */
        ABC
    }

    public static final int MOST_PARAMETERS = 50;
    public static final int MOST_PARTICLES = 1 << 17;

    /** The day from which the variants take effect. */
    public double lastDay() {
        return days[fittedRows - 1];
    }
}

package io.epiloop.analysis.internal.forecast;

import io.epiloop.analysis.internal.study.FitSearch;
import io.epiloop.engine.internal.CostModel;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.fit.Fit;

/** Words what a fit costs, from the size of its model and its data. No pilot can tell how many particles the fit will choose. */
final class FitCost {
    private static final int PARTICLES_OF_A_QUOTE = 100;

    /** To propose its values and set it up. That matters only where a filter is a single epidemic. */
    private static final double SECONDS_PER_FILTER = 3e-4;

    /** To pause, weigh and resample one particle at one row: in columns, and as a replicate of its own. */
    private static final double SECONDS_PER_ROW_IN_COLUMNS = 15e-9;

    private static final double SECONDS_PER_ROW = 300e-9;

    /** A solver starts afresh at each row. */
    private static final double SECONDS_PER_ROW_OF_A_SOLVER = 10e-6;

    /** Particles in columns draw twice as quickly as replicates, which have rows to record and stop for. */
    private static final double SHARE_IN_COLUMNS = 0.5;

    private FitCost() {}

    static String describe(FitSearch.Work work) {
        double seconds = (double) work.filters() * secondsPerParticle(work.past());
        String start = " The fit comes on top: about "
                + Quantities.count((long) Numbers.rounded((double) work.filters(), 2), "filter");
        return work.particles() > 0
                ? start + ", in roughly "
                        + Quantities.duration(work.particles() * seconds + SECONDS_PER_FILTER * (double) work.filters())
                        + "."
                : start + ", in roughly " + Quantities.duration(PARTICLES_OF_A_QUOTE * seconds) + " for each "
                        + PARTICLES_OF_A_QUOTE + " particles that it finds it needs.";
    }

    private static double secondsPerParticle(Variant past) {
        Fit fit = past.origin().fit();
        double share = fit.days()[fit.fittedRows() - 1] / past.simulation().days();
        double simulating = share * (CostModel.guess(past).seconds() - CostModel.secondsToRecord(past));
        if (CostModel.drawsInLanes(past)) {
            return SHARE_IN_COLUMNS * simulating
                    + SECONDS_PER_ROW_IN_COLUMNS
                            * fit.fittedRows()
                            * fit.observations().size();
        }
        return simulating
                + fit.fittedRows()
                        * (past.simulation().method().isStochastic() ? SECONDS_PER_ROW : SECONDS_PER_ROW_OF_A_SOLVER);
    }
}

package io.epiloop.analysis;

import io.epiloop.scenario.Scenario;
import java.util.List;

/** A finished run's results, wherever they are kept. Variants, outcomes and series go by their position. */
public interface Results {
    int COURSES = 3;

    Scenario scenario();

    /** The transitions fired in all replicates. */
    long events();

    /** From the start of the first batch until the last result was merged. */
    double simulationSeconds();

    /** One outcome of some replicates, in index order. */
    double[] outcome(int variant, int outcome, Span replicates);

    Bands bands(int variant, int series);

    /** One series of each of the first {@link #COURSES} replicates, or of all if there are fewer. */
    List<double[]> courses(int variant, int series);
}

package io.epiloop.analysis;

import io.epiloop.protocol.Conclusion;
import io.epiloop.scenario.Scenario;
import java.util.List;

/** A run's results, wherever they are kept. Variants, outcomes and series go by their position. */
public interface Results {
    /** With what a search has found, and the replicates that a precision took. */
    Scenario scenario();

    Conclusion conclusion();

    /** The transitions fired in all replicates. */
    long events();

    /** From the start of the first batch until the last result was merged. */
    double simulationSeconds();

    /** One outcome of some replicates, in index order. */
    double[] outcome(int variant, int outcome, Span replicates);

    /** One outcome of all replicates; while the run goes on, of those that are done. */
    default double[] outcome(int variant, int outcome) {
        return outcome(
                variant,
                outcome,
                new Span(0, scenario().variants().get(variant).simulation().replicates()));
    }

    /** While the run goes on, a variant may have no bands yet, or provisional ones. */
    default boolean hasBands(int variant) {
        return true;
    }

    Bands bands(int variant, int series);

    /** One series of some of the replicates that are kept whole; while the run goes on, of those that are done. */
    List<double[]> courses(int variant, int series, Span replicates);
}

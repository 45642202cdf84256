package io.epiloop.analysis;

import io.epiloop.protocol.Conclusion;
import io.epiloop.protocol.ControllerBinding;
import io.epiloop.scenario.Scenario;
import java.util.Arrays;
import java.util.List;

/** A run's results, wherever they are kept. Variants, outcomes and series are identified by their positions, from 0. */
public interface Results {
    /** The scenario as it was run: with the parameters that a search found, and the replicates that a precision needed. */
    Scenario scenario();

    Conclusion conclusion();

    /** The external controllers that decided, by name. */
    default List<ControllerBinding> controllers() {
        return List.of();
    }

    /** The number of transitions that fired, over all replicates. */
    long events();

    /** From the start of the first batch until the last result was merged. */
    double simulationSeconds();

    /** One outcome of some replicates, in index order. */
    double[] outcome(int variant, int outcome, Span replicates);

    /** One outcome of all replicates. While the run goes on, only the finished replicates are included. */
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

    /** One of {@link Bands#STATISTICS} for each of some series. For many series it is much quicker than {@link #bands}. */
    default List<double[]> statistic(int variant, String statistic, List<Integer> series) {
        return statistic(
                variant,
                statistic,
                series,
                0,
                scenario().variants().get(variant).outputRows().length);
    }

    /** The same for the stored days at the positions [fromRow, toRow). */
    default List<double[]> statistic(int variant, String statistic, List<Integer> series, int fromRow, int toRow) {
        return series.stream()
                .map(each -> Arrays.copyOfRange(bands(variant, each).get(statistic), fromRow, toRow))
                .toList();
    }

    /** The trajectories of one series. Only the first replicates keep theirs, and only finished replicates are included. */
    List<double[]> courses(int variant, int series, Span replicates);
}

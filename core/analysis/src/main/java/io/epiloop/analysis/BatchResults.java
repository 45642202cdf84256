package io.epiloop.analysis;

import io.epiloop.engine.BatchSize;
import io.epiloop.engine.Controller;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Simulator;
import io.epiloop.engine.Trajectories;
import io.epiloop.protocol.BatchResult;
import io.epiloop.scenario.Variant;
import java.util.stream.IntStream;

/** Simulates a batch and reduces it to what is kept: each replicate's outcomes, and summaries of the series. */
public final class BatchResults {
    private BatchResults() {}

    /** Without {@code withSeries} only the outcomes are kept, which is all that a search's trial needs. */
    public static BatchResult simulate(
            Variant variant, Span span, Controller controller, EngineOptions options, boolean withSeries) {
        int[] rows = variant.outputRows();
        int series = withSeries ? variant.series().size() : 0;
        BatchResult.Builder result = BatchResult.newBuilder();
        BatchOutcomes outcomes = new BatchOutcomes(variant, span);
        BatchSummariser summaries = new BatchSummariser(series, rows);
        for (Span slice : span.cut(BatchSize.slice(variant))) {
            Trajectories trajectories = Simulator.run(variant, slice.first(), slice.count(), controller, options);
            result.setEvents(result.getEvents() + trajectories.events())
                    .setSwitches(result.getSwitches() + trajectories.switches());
            outcomes.add(slice, trajectories);
            summaries.add(slice, trajectories);
            int keptUntil = Math.min(slice.end(), trajectoriesKept(variant));
            for (int column = 0; column < series; column++) {
                for (int replicate = slice.first(); replicate < keptUntil; replicate++) {
                    BatchResult.Course.Builder course =
                            BatchResult.Course.newBuilder().setSeries(column).setReplicate(replicate);
                    for (int row : rows) {
                        course.addValues(trajectories.value(column, row, replicate - slice.first()) + 0.0);
                    }
                    result.addCourses(course.build());
                }
            }
        }
        outcomes.values().forEach(result::addOutcomes);
        return result.addAllSummaries(summaries.finish()).build();
    }

    /** How many of the first replicates keep their trajectories, for the charts or for trajectories.csv. */
    static int trajectoriesKept(Variant variant) {
        return Math.min(
                variant.simulation().mostReplicates(),
                Math.max(Report.REPLICATES_CHARTED, variant.outputs().trajectories()));
    }

    /** The values of one outcome in a batch of {@code count} replicates. */
    public static double[] outcome(BatchResult result, int outcome, int count) {
        return IntStream.range(outcome * count, (outcome + 1) * count)
                .mapToDouble(result::getOutcomes)
                .toArray();
    }

    /** The values of a trajectory on the stored days. */
    public static double[] values(BatchResult.Course course) {
        return IntStream.range(0, course.getValuesCount())
                .mapToDouble(course::getValues)
                .toArray();
    }
}

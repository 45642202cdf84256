package io.epiloop.analysis;

import io.epiloop.analysis.internal.summary.PackedTrajectory;
import io.epiloop.analysis.internal.summary.TrajectoryPacker;
import io.epiloop.engine.BatchSize;
import io.epiloop.engine.Controller;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Simulator;
import io.epiloop.engine.Trajectories;
import io.epiloop.engine.internal.CostModel;
import io.epiloop.inference.internal.filter.FilterBatch;
import io.epiloop.protocol.BatchResult;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.fit.FitPoints;
import io.epiloop.scenario.internal.resolve.PeakRows;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Simulates a batch and reduces it to what is kept: each replicate's outcomes, and summaries of the series. */
public final class BatchResults {
    /** Half a megabyte, which still fits into one Kafka record. */
    private static final int MOST_UNPACKED_VALUES = 1 << 16;

    private BatchResults() {}

    /** Without {@code withSeries} only the outcomes are kept, which is all that a search's trial needs. */
    public static BatchResult simulate(
            Variant variant, Span span, Controller controller, EngineOptions options, boolean withSeries) {
        if (CostModel.runsFilters(variant)) {
            BatchResult.Builder filters = BatchResult.newBuilder();
            Arrays.stream(new FilterBatch(variant, controller, options).run(span.first(), span.count()))
                    .forEach(filters::addOutcomes);
            return filters.build();
        }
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

    /** How many values a replicate gives for one outcome. That is 1, unless it is a fit's filter or has {@link PeakRows}. */
    public static int valuesEach(Variant variant) {
        FitPoints points = variant.origin().points();
        return points == null ? PeakRows.valuesEach(variant) : points.valuesEach();
    }

    /** The values of one outcome, of which the batch has {@code count}. */
    public static double[] outcome(BatchResult result, int outcome, int count) {
        return IntStream.range(outcome * count, (outcome + 1) * count)
                .mapToDouble(result::getOutcomes)
                .toArray();
    }

    /** The same result, to be sent or held. If its trajectories are large, they are packed, and only {@link #values} reads them. */
    public static BatchResult packed(BatchResult result) {
        if (result.getCoursesList().stream()
                        .mapToLong(BatchResult.Course::getValuesCount)
                        .sum()
                <= MOST_UNPACKED_VALUES) {
            return result;
        }
        BatchResult.Builder packed = result.toBuilder().clearCourses();
        for (BatchResult.Course course : result.getCoursesList()) {
            int days = course.getValuesCount();
            TrajectoryPacker packer = new TrajectoryPacker(days);
            packer.add(Arrays.copyOf(values(course), TrajectoryPacker.paddedLength(days)));
            packed.addCourses(course.toBuilder().clearValues().setPacked(packer.toByteString()));
        }
        return packed.build();
    }

    /** The values of a trajectory on the stored days. */
    public static double[] values(BatchResult.Course course) {
        if (!course.getPacked().isEmpty()) {
            return PackedTrajectory.allOf(course.getPacked()).get(0).toArray();
        }
        return IntStream.range(0, course.getValuesCount())
                .mapToDouble(course::getValues)
                .toArray();
    }
}

package io.epiloop.analysis;

import io.epiloop.analysis.internal.summary.QuantileSummary;
import io.epiloop.engine.BatchSize;
import io.epiloop.engine.Controller;
import io.epiloop.engine.EngineOptions;
import io.epiloop.engine.Simulator;
import io.epiloop.engine.Trajectories;
import io.epiloop.expression.Evaluator;
import io.epiloop.expression.Expr;
import io.epiloop.protocol.BatchResult;
import io.epiloop.protocol.SeriesSummary;
import io.epiloop.scenario.Outcomes;
import io.epiloop.scenario.Variant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Simulates a batch and reduces it to what is kept: each replicate's outcomes, and summaries of the series. */
public final class BatchResults {
    private BatchResults() {}

    /** Without {@code withSeries} only the outcomes are kept, which is all that a search's trial needs. */
    public static BatchResult simulate(
            Variant variant, Span span, Controller controller, EngineOptions options, boolean withSeries) {
        double[] days = variant.simulation().reportDays();
        int[] rows = variant.outputRows();
        BatchResult.Builder result = BatchResult.newBuilder();
        double[][] outcomes = new double[variant.outcomes().formulas().size()][span.count()];
        List<List<SeriesSummary>> summaries = variant.series().stream()
                .filter(series -> withSeries)
                .<List<SeriesSummary>>map(series -> new ArrayList<>())
                .toList();
        for (Span slice : span.cut(BatchSize.slice(variant))) {
            Trajectories trajectories = Simulator.run(variant, slice.first(), slice.count(), controller, options);
            result.setEvents(result.getEvents() + trajectories.events())
                    .setSwitches(result.getSwitches() + trajectories.switches());
            computeOutcomes(variant, trajectories, days, outcomes, slice.first() - span.first());
            for (int series = 0; series < summaries.size(); series++) {
                summarise(trajectories, series, slice, rows, summaries.get(series));
                for (int replicate = slice.first();
                        replicate < Math.min(slice.end(), trajectoriesKept(variant));
                        replicate++) {
                    BatchResult.Course.Builder course =
                            result.addCoursesBuilder().setSeries(series).setReplicate(replicate);
                    for (int row : rows) {
                        course.addValues(trajectories.value(series, row, replicate - slice.first()) + 0.0);
                    }
                }
            }
        }
        Arrays.stream(outcomes).flatMapToDouble(Arrays::stream).forEach(result::addOutcomes);
        summaries.forEach(result::addAllSummaries);
        return result.build();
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

    private static void computeOutcomes(
            Variant variant, Trajectories trajectories, double[] days, double[][] outcomes, int offset) {
        List<Outcomes.Measure> measures = variant.outcomes().measures();
        List<Expr> columns = variant.columns();
        int[] columnOf = measures.stream()
                .mapToInt(measure -> columns.indexOf(measure.of()))
                .toArray();
        Evaluator formulas = new Evaluator(variant.outcomes().formulas());

        double[] measured = new double[measures.size()];
        for (int i = 0; i < trajectories.count(); i++) {
            int position = i;
            Arrays.setAll(
                    measured,
                    m -> measures.get(m)
                            .function()
                            .apply(
                                    row -> trajectories.value(columnOf[m], row, position),
                                    days,
                                    measures.get(m).row()));
            formulas.run(measured);
            for (int outcome = 0; outcome < outcomes.length; outcome++) {
                outcomes[outcome][offset + position] =
                        Double.isNaN(formulas.get(outcome)) ? Double.NaN : formulas.get(outcome);
            }
        }
    }

    private static void summarise(
            Trajectories trajectories, int series, Span batch, int[] rows, List<SeriesSummary> summaries) {
        for (Span node : batch.nodes()) {
            IntFunction<QuantileSummary> ofRow = row -> Summaries.of(
                    node, leaf -> trajectories.across(series, row, leaf.first() - batch.first(), leaf.count()));
            Summaries.add(
                    summaries,
                    Summaries.encode(series, node, row -> row < rows.length ? ofRow.apply(rows[row]) : null));
        }
    }
}

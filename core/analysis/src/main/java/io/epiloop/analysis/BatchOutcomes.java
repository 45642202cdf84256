package io.epiloop.analysis;

import io.epiloop.engine.Trajectories;
import io.epiloop.expression.Evaluator;
import io.epiloop.expression.Expr;
import io.epiloop.scenario.Outcomes;
import io.epiloop.scenario.Variant;
import io.epiloop.scenario.internal.resolve.PeakRows;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;

/** Works out the outcomes of one batch, slice by slice. */
final class BatchOutcomes {
    private final int first;
    private final double[] days;
    private final List<Outcomes.Measure> measures;
    private final int[] columnOfMeasure;
    private final Evaluator formulas;
    /** An outcome that a trial reports by row, with the positions of its peaks among the measures. */
    private record ByRow(int outcome, Evaluator formula, List<Integer> peaks) {}

    private final List<ByRow> byRow;
    private final int valuesEach;

    /** By outcome, then replicate. */
    private final double[][] outcomes;

    BatchOutcomes(Variant variant, Span batch) {
        List<Expr> columns = variant.columns();
        Map<Expr, Integer> positions = new HashMap<>();
        for (int column = 0; column < columns.size(); column++) {
            positions.putIfAbsent(columns.get(column), column);
        }
        this.first = batch.first();
        this.days = variant.simulation().reportDays();
        this.measures = variant.outcomes().measures();
        this.columnOfMeasure = measures.stream()
                .mapToInt(measure -> Objects.requireNonNull(positions.get(measure.of())))
                .toArray();
        this.formulas = new Evaluator(variant.outcomes().formulas());
        this.byRow = PeakRows.outcomes(variant).stream()
                .map(name -> {
                    int outcome = variant.outcomes().names().indexOf(name);
                    Expr formula = variant.outcomes().formulas().get(outcome);
                    return new ByRow(outcome, new Evaluator(List.of(formula)), PeakRows.peaks(variant, name));
                })
                .toList();
        this.valuesEach = PeakRows.valuesEach(variant);
        this.outcomes = new double[formulas.size()][batch.count() * valuesEach];
    }

    void add(Span slice, Trajectories trajectories) {
        double[] measured = new double[measures.size()];
        for (int position = 0; position < slice.count(); position++) {
            for (int m = 0; m < measured.length; m++) {
                measured[m] = measure(m, trajectories, position);
            }
            formulas.run(measured);
            int place = (slice.first() - first + position) * valuesEach;
            for (int outcome = 0; outcome < outcomes.length; outcome++) {
                double value = Double.isNaN(formulas.get(outcome)) ? Double.NaN : formulas.get(outcome);
                Arrays.fill(outcomes[outcome], place, place + valuesEach, value);
            }
            for (ByRow each : byRow) {
                addRows(each, measured, trajectories, position, place + 1);
            }
        }
    }

    private void addRows(ByRow each, double[] measured, Trajectories trajectories, int position, int firstPlace) {
        int place = firstPlace;
        for (int peak : each.peaks()) {
            double highest = measured[peak];
            for (int row = 0; row < days.length; row++) {
                measured[peak] = trajectories.value(columnOfMeasure[peak], row, position);
                each.formula().run(measured);
                outcomes[each.outcome()][place++] = each.formula().get(0);
            }
            measured[peak] = highest;
        }
    }

    private double measure(int m, Trajectories trajectories, int position) {
        int column = columnOfMeasure[m];
        Outcomes.Measure measure = measures.get(m);
        return measure.function().apply(row -> trajectories.value(column, row, position), days, measure.row());
    }

    /** By outcome, then replicate. */
    DoubleStream values() {
        return Arrays.stream(outcomes).flatMapToDouble(Arrays::stream);
    }
}

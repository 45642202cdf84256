package io.epiloop.analysis;

import io.epiloop.engine.Trajectories;
import io.epiloop.expression.Evaluator;
import io.epiloop.expression.Expr;
import io.epiloop.scenario.Outcomes;
import io.epiloop.scenario.Variant;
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
        this.outcomes = new double[formulas.size()][batch.count()];
    }

    void add(Span slice, Trajectories trajectories) {
        double[] measured = new double[measures.size()];
        for (int position = 0; position < slice.count(); position++) {
            for (int m = 0; m < measured.length; m++) {
                measured[m] = measure(m, trajectories, position);
            }
            formulas.run(measured);
            for (int outcome = 0; outcome < outcomes.length; outcome++) {
                outcomes[outcome][slice.first() - first + position] =
                        Double.isNaN(formulas.get(outcome)) ? Double.NaN : formulas.get(outcome);
            }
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

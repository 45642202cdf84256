package io.epiloop.control.internal.estimate;

import io.epiloop.expression.Expr;
import io.epiloop.expression.Op;
import io.epiloop.expression.internal.SlotRewriter;
import io.epiloop.scenario.internal.control.ReportModel;
import io.epiloop.scenario.internal.fit.Likelihood;
import io.epiloop.scenario.internal.fit.Observation;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * One observed signal: the recent history of its quantity, and the correction that each report makes to an estimate.
 *
 * <p>The correction is that of a dynamic generalised linear model (West, Harrison and Migon 1985). The logarithm of the
 * expected report is moved to its most likely value, given the mean and variance of the likelihood, and all else follows
 * in proportion to its covariance with that. A plain Kalman step would overshoot when a report is many times the expected one.
 */
final class ReportStream {
    private static final int BISECTIONS = 24;

    /** Even an exact report is allowed this relative error, because the model between reports is linearised. */
    private static final double LEAST_ERROR = 1e-3;

    private final ReportModel model;
    private final StateEstimate estimate;
    private final Slopes quantity;
    private final Slopes expected;
    private final Slopes variance;

    /** The history is a ring over the days, in the coordinates from this one on. */
    private final int first;

    /** The slot that stands for x. */
    private final int x;

    ReportStream(ReportModel model, StateEstimate estimate, int first) {
        this.model = model;
        this.estimate = estimate;
        this.first = first;
        this.x = estimate.slots().length;
        Expr location = SlotRewriter.replace(model.location(), Observation.X, new Expr.Slot(x));
        Expr spread = SlotRewriter.replace(model.spread(), Observation.X, new Expr.Slot(x));
        Expr mean = model.likelihood() == Likelihood.BINOMIAL
                ? Expr.call(Op.MULTIPLY, location, new Expr.Slot(x))
                : location;
        quantity = new Slopes(model.of(), estimate);
        expected = new Slopes(mean, estimate);
        variance = new Slopes(variance(mean, location, spread), estimate);
        Arrays.fill(estimate.isCount, first, first + model.historyDays(), isCount(model.of()));
    }

    private Expr variance(Expr mean, Expr location, Expr spread) {
        Expr meanSquared = Expr.call(Op.MULTIPLY, mean, mean);
        Expr spreadSquared = Expr.call(Op.MULTIPLY, spread, spread);
        return switch (model.likelihood()) {
            case POISSON -> mean;
            case NEGATIVE_BINOMIAL -> Expr.call(Op.ADD, mean, Expr.call(Op.DIVIDE, meanSquared, spread));
            case BINOMIAL -> Expr.call(Op.MULTIPLY, mean, Expr.call(Op.SUBTRACT, Expr.one(), location));
            case NORMAL, ROUNDED_NORMAL -> spreadSquared;
            case LOGNORMAL ->
                Expr.call(
                        Op.MULTIPLY, meanSquared, Expr.call(Op.SUBTRACT, Expr.call(Op.EXP, spreadSquared), Expr.one()));
            case EXACT -> Expr.zero();
        };
    }

    /** Whether it is a sum of counts, which the estimate treats as it treats them. */
    private boolean isCount(Expr expr) {
        if (expr instanceof Expr.Slot slot) {
            int coordinate = estimate.coordinateOf(slot.index());
            return coordinate >= 0 && estimate.isCount[coordinate];
        }
        if (!(expr instanceof Expr.Call call)) {
            return false;
        }
        return switch (call.op()) {
            case ADD -> call.arguments().stream().allMatch(this::isCount);
            case MULTIPLY, DIVIDE -> call.arguments().stream().anyMatch(this::isCount);
            default -> false;
        };
    }

    ReportModel model() {
        return model;
    }

    private int coordinate(int day) {
        return first + Math.floorMod(day, model.historyDays());
    }

    /** Before the first day, nothing was new and a level was what it is on that day. */
    void begin() {
        for (int day = 0; day < model.historyDays() && !model.isNew(); day++) {
            record(day, 1, false);
        }
    }

    /** To be called with the estimate of the day before. */
    void openDay(int day) {
        if (model.isNew()) {
            record(day, -1, false);
        }
    }

    void closeDay(int day) {
        record(day, 1, model.isNew());
    }

    private void record(int day, double sign, boolean adds) {
        int coordinate = coordinate(day);
        double[] weights = new double[estimate.mean.length];
        double value = sign * quantity.addTo(weights, sign, estimate.slots());
        weights[coordinate] = adds ? 1 : 0;
        estimate.define(coordinate, value + (adds ? estimate.mean[coordinate] : 0), weights);
    }

    void correct(int day, double report) {
        double[] slots = Arrays.copyOf(estimate.slots(), x + 1);
        double[] weights = new double[estimate.mean.length];
        int averaged = Math.min(day + 1, model.averageDays());
        for (int back = 0; back < averaged; back++) {
            for (int lag = 0; lag < model.delay().length; lag++) {
                weights[coordinate(day - back - lag)] +=
                        model.delay()[lag] * model.weekdays()[(day - back) % 7] / averaged;
            }
        }
        double delayed = StateEstimate.dot(weights, estimate.mean);
        double nudge = 1e-5 * (Math.abs(delayed) + estimate.person);
        slots[x] = delayed + nudge;
        double above = expected.value(slots);
        slots[x] = delayed;
        double slope = (above - expected.value(slots)) / nudge;
        Arrays.setAll(weights, i -> slope * weights[i]);
        double mean = expected.addTo(weights, 1, slots);
        double[] direction = estimate.covarianceWith(weights);
        double uncertainty = StateEstimate.dot(weights, direction);
        if (!(uncertainty > 0 && Double.isFinite(uncertainty))) {
            return;
        }
        double least = Math.abs(slope) * estimate.person;
        double change;
        double noise;
        if (estimate.isCount[first] && slope > 0 && mean >= 0) {
            DoubleUnaryOperator noiseAt = value -> {
                slots[x] = Math.max(estimate.person, delayed + (value - mean) / slope);
                return noise(slots, value + least);
            };
            double logChange = likeliest(mean, uncertainty, Math.max(0, report), least, noiseAt);
            double growth = StrictMath.exp(logChange);
            change = (mean + least) * logChange;
            noise = noiseAt.applyAsDouble((mean + least) * growth - least) / (growth * growth);
        } else {
            noise = noise(slots, Math.abs(mean) + least);
            change = (report - mean) * uncertainty / (uncertainty + noise);
        }
        for (int i = 0; i < direction.length; i++) {
            double[] row = estimate.covariance[i];
            double gain = 1 / (uncertainty + noise);
            for (int j = 0; j < row.length; j++) {
                row[j] -= direction[i] * direction[j] * gain;
            }
        }
        estimate.shift(direction, change / uncertainty);
    }

    private double noise(double[] slots, double size) {
        double value = variance.value(slots);
        if (Double.isNaN(value)) {
            throw new IllegalArgumentException("the likelihood of an observation has no variance; check its formulas");
        }
        return Math.max(value, LEAST_ERROR * LEAST_ERROR * size * size);
    }

    /** The change in log(mean + least) at which the pulls of the prior and of the report balance. */
    private static double likeliest(
            double mean, double uncertainty, double report, double least, DoubleUnaryOperator noiseAt) {
        double base = mean + least;
        double near = 0;
        double far = StrictMath.log((report + least) / base);
        for (int i = 0; i < BISECTIONS; i++) {
            double middle = (near + far) / 2;
            double value = base * StrictMath.exp(middle) - least;
            double pull = Math.abs(report - value) * (value + least) / noiseAt.applyAsDouble(value);
            if (pull > Math.abs(middle) * base * base / uncertainty) {
                near = middle;
            } else {
                far = middle;
            }
        }
        return (near + far) / 2;
    }
}

package io.epiloop.inference.internal.filter;

import io.epiloop.engine.SimulationException;
import io.epiloop.engine.internal.loop.Particles;
import io.epiloop.engine.random.SplitMix;
import io.epiloop.scenario.Numbers;
import io.epiloop.scenario.internal.fit.Observation;
import java.util.Arrays;
import java.util.List;

/** What one {@link Observation} is in each particle, row by row. */
final class ObservedStream {
    /** A solver may leave an empty compartment this far below 0. */
    private static final double ROUNDING = 1e-6;

    private final Observation observation;
    private final ColumnEvaluator quantity;
    private final ColumnEvaluator arguments;
    private final double[] x;
    private final double[] location;
    private final double[] spread;

    /** The observed quantity at the stream's previous row, if x is its rise. */
    private double[] before;

    private double[] scratch;

    /** By the last bits of x, the first particle that has them. */
    private final int[] byCount;

    /** For each particle, the one whose density it takes: itself or an earlier one. */
    private final int[] twins;

    /** The particles that take their own. */
    private final int[] unlike;

    ObservedStream(Observation observation, int count) {
        this.observation = observation;
        quantity = new ColumnEvaluator(List.of(observation.of()), count);
        arguments = new ColumnEvaluator(List.of(observation.location(), observation.spread()), count);
        x = new double[count];
        location = new double[count];
        spread = new double[count];
        before = new double[count];
        scratch = new double[count];
        twins = new int[count];
        unlike = new int[count];
        byCount = new int[Math.min(4096, 4 * Integer.highestOneBit(count))];
    }

    /** For particles on day 0. */
    void start(Particles particles) {
        if (observation.isNew()) {
            quantity.run(particles::column, before);
        }
    }

    void reorder(int[] ancestors) {
        if (observation.isNew()) {
            double[] old = before;
            for (int i = 0; i < old.length; i++) {
                scratch[i] = old[ancestors[i]];
            }
            before = scratch;
            scratch = old;
        }
    }

    /** For particles on the day of one of this stream's rows. */
    void measure(Particles particles) {
        quantity.run(particles::column, x);
        if (observation.isNew()) {
            for (int i = 0; i < x.length; i++) {
                double now = x[i];
                x[i] = now - before[i];
                before[i] = now;
            }
        }
        for (int i = 0; i < x.length; i++) {
            if (x[i] < 0 && x[i] > -ROUNDING) {
                x[i] = 0;
            }
        }
        arguments.run(slot -> slot == Observation.X ? x : particles.column(slot), location, spread);
    }

    /** Adds the log-density of the row's value to each particle's weight. */
    void weigh(int row, double day, double[] logWeights) {
        ObservationLaw law =
                new ObservationLaw(observation.likelihood(), observation.values()[row]);
        double share = observation.completeness()[row];
        int count = law.isCostly() ? listUnlike() : listAll();
        for (int listed = 0; listed < count; listed++) {
            int i = unlike[listed];
            scratch[i] = law.logDensity(x[i], share * location[i], spread[i]);
            if (!(scratch[i] < Double.POSITIVE_INFINITY)) {
                throw failure(i, day);
            }
        }
        for (int i = 0; i < x.length; i++) {
            logWeights[i] += scratch[twins[i]];
        }
    }

    private int listAll() {
        Arrays.setAll(twins, i -> i);
        Arrays.setAll(unlike, i -> i);
        return x.length;
    }

    /** Particles have few different counts, so most take the density of another. No branch here depends on the counts. */
    private int listUnlike() {
        for (int i = x.length - 1; i >= 0; i--) {
            byCount[place(x[i])] = i;
        }
        int count = 0;
        for (int i = 0; i < x.length; i++) {
            int other = byCount[place(x[i])];
            long differs = differs(x, i, other) | differs(location, i, other) | differs(spread, i, other);
            twins[i] = other + ((i - other) & (int) ((differs | -differs) >> 63));
            unlike[count] = i;
            count += (i - twins[i] - 1) >>> 31;
        }
        return count;
    }

    private int place(double count) {
        return (int) Double.doubleToRawLongBits(count + 0x1p52) & (byCount.length - 1);
    }

    private static long differs(double[] values, int i, int j) {
        return Double.doubleToRawLongBits(values[i]) ^ Double.doubleToRawLongBits(values[j]);
    }

    /** A value that one particle might give at the row. Where its law is not defined and nothing was observed, that is NaN. */
    double sample(int row, double day, int particle, SplitMix random) {
        double scaled = observation.completeness()[row] * location[particle];
        if (!Double.isNaN(
                new ObservationLaw(observation.likelihood(), 1).logDensity(x[particle], scaled, spread[particle]))) {
            return ObservationLaw.sample(observation.likelihood(), x[particle], scaled, spread[particle], random);
        }
        if (spread[particle] == 0 && !observation.likelihood().canBeThinned()) {
            return scaled;
        }
        if (!Double.isNaN(observation.values()[row])) {
            throw failure(particle, day);
        }
        return Double.NaN;
    }

    private SimulationException failure(int particle, double day) {
        String arguments = switch (observation.likelihood()) {
            case EXACT -> "";
            case POISSON -> ", so its mean is " + text(location[particle]) + "; a mean must be 0 or more";
            case BINOMIAL ->
                " and its chance is " + text(location[particle]) + "; x must be 0 or more, and a chance from 0 to 1";
            case NEGATIVE_BINOMIAL ->
                ", its mean is " + text(location[particle]) + " and its size " + text(spread[particle])
                        + "; a mean must be 0 or more, and a size above 0";
            default ->
                ", its mean is " + text(location[particle]) + " and its sd " + text(spread[particle])
                        + "; keep the sd above 0, as in max(1, ...), and a lognormal mean too";
        };
        return new SimulationException("day " + Numbers.text(day) + ": the likelihood of '" + observation.name()
                + "' is not defined, because x is " + text(x[particle]) + arguments);
    }

    private static String text(double value) {
        return Numbers.text(Numbers.rounded(value, 4));
    }
}

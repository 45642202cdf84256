package io.epiloop.control.internal.estimate;

import io.epiloop.control.internal.model.ColumnProgram;
import io.epiloop.control.internal.model.Normals;
import io.epiloop.control.internal.model.Priors;
import io.epiloop.scenario.internal.control.Belief;
import io.epiloop.scenario.internal.control.ControlProblem;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * A mean and a covariance over these coordinates: the normal scores of the unknown parameters, the model's state, and
 * the history behind each report. A count's error is taken as normal in the logarithm of one more than the count, because an
 * epidemic's errors multiply. Its covariance is still kept in people.
 */
public final class StateEstimate {
    /** One report may change a count by this power of e at most. */
    private static final double MOST_LOG_CHANGE = 4;

    final double[] mean;
    final double[][] covariance;

    /** The coordinates below this are those of the parameters and the state. */
    final int modelSize;

    /** One person, or far less than the population in a model of shares. */
    final double person;

    final boolean[] isCount;
    final Priors priors;

    private final int unknowns;
    private final int firstStateSlot;
    private final boolean keepsCovariance;

    /** The mean as the model's slots, with the day and the levers. */
    private final double[] slots;

    StateEstimate(ControlProblem problem) {
        Belief belief = problem.belief();
        priors = new Priors(belief, !problem.reports().isEmpty());
        unknowns = belief.unknowns().size();
        firstStateSlot = belief.firstStateSlot();
        keepsCovariance = !problem.reports().isEmpty();
        slots = priors.startingSlots(new double[unknowns]);
        modelSize = coordinateOf(slots.length);
        mean = new double[problem.estimateSize()];
        covariance = new double[mean.length][mean.length];
        isCount = new boolean[mean.length];
        int[] people = belief.peopleSlots();
        Arrays.fill(isCount, coordinateOf(people[0]), modelSize, !belief.model().allowsNegative());
        double population =
                Arrays.stream(people).mapToDouble(slot -> slots[slot]).reduce(0, Double::sum);
        person = belief.method().isStochastic() || !(population > 0 && population < 100) ? 1 : 1e-7 * population;
    }

    /** Gives −1 for the time and the levers, which are known. */
    int coordinateOf(int slot) {
        return slot >= firstStateSlot ? slot - firstStateSlot + unknowns : slot <= unknowns ? slot - 1 : -1;
    }

    int slotOf(int coordinate) {
        return coordinate < unknowns ? coordinate + 1 : coordinate - unknowns + firstStateSlot;
    }

    /** What a coordinate's slot holds where the coordinate has this value. */
    double slotValue(int coordinate, double value) {
        return coordinate < unknowns ? priors.value(coordinate, value) : value;
    }

    /** The step of a finite difference. A score's leads towards 0, so that it stays within its range. */
    double nudge(int coordinate) {
        double value = mean[coordinate];
        return coordinate < unknowns ? Math.copySign(1e-4, -value) : 1e-5 * (Math.abs(value) + person);
    }

    /** The best estimate. The array is this object's own. */
    public double[] slots() {
        for (int i = 0; i < modelSize; i++) {
            slots[slotOf(i)] = slotValue(i, mean[i]);
        }
        return slots;
    }

    /** That of the prior, or of what has been learned. */
    public double sdOfUnknown(int unknown) {
        if (!keepsCovariance) {
            return priors.sd(unknown);
        }
        double nudge = nudge(unknown);
        double slope = (priors.value(unknown, mean[unknown] + nudge) - priors.value(unknown, mean[unknown])) / nudge;
        return slope * Math.sqrt(Math.max(0, covariance[unknown][unknown]));
    }

    /** Moves the mean by a linear change. A count moves in its logarithm, and its errors keep their share of it. */
    void shift(double[] direction, double length) {
        double[] growth = new double[mean.length];
        for (int i = 0; i < mean.length; i++) {
            double change = length * direction[i];
            growth[i] = 1;
            if (isCount[i] && mean[i] >= 0) {
                double base = mean[i] + person;
                growth[i] = StrictMath.exp(Math.max(-MOST_LOG_CHANGE, Math.min(MOST_LOG_CHANGE, change / base)));
                mean[i] = Math.max(0, base * growth[i] - person);
                growth[i] = (mean[i] + person) / base;
            } else {
                mean[i] += change;
                if (i < unknowns) {
                    mean[i] = priors.limited(i, mean[i]);
                }
            }
        }
        for (int i = 0; i < mean.length; i++) {
            double[] row = covariance[i];
            for (int j = 0; j < row.length; j++) {
                row[j] *= growth[i] * growth[j];
            }
        }
    }

    /** The covariance times a vector, which may be shorter than the estimate. */
    double[] covarianceWith(double[] weights) {
        double[] sum = new double[mean.length];
        for (int i = 0; i < weights.length; i++) {
            addScaled(sum, weights[i], covariance[i]);
        }
        return sum;
    }

    /** Replaces the model's coordinates by a function of them, with these derivatives by new coordinate and then old. */
    void transform(double[][] jacobian) {
        double[][] rows = new double[modelSize][];
        Arrays.setAll(rows, i -> covarianceWith(jacobian[i]));
        for (int i = 0; i < modelSize; i++) {
            for (int j = 0; j < mean.length; j++) {
                if (j <= i || j >= modelSize) {
                    double value = j <= i ? dot(jacobian[j], rows[i]) : rows[i][j];
                    covariance[i][j] = value;
                    covariance[j][i] = value;
                }
            }
        }
    }

    /** Sets one coordinate to a value whose error is this weighted sum of the present errors. */
    void define(int coordinate, double value, double[] weights) {
        double[] row = covarianceWith(weights);
        row[coordinate] = dot(weights, row);
        mean[coordinate] = value;
        for (int j = 0; j < row.length; j++) {
            covariance[coordinate][j] = row[j];
            covariance[j][coordinate] = row[j];
        }
    }

    /** Draws states, as columns by slot. A slot that is known has none. */
    public Map<Integer, double[]> draw(int count, Normals chance) {
        double[][] factor = cholesky();
        double[][] normals = new double[modelSize][];
        double[] block = new double[ColumnProgram.WIDTH];
        double most = IntStream.range(0, modelSize)
                .filter(i -> isCount[i])
                .mapToDouble(i -> mean[i] + person)
                .reduce(0, Double::sum);
        Map<Integer, double[]> columns = new TreeMap<>();
        for (int i = 0; i < modelSize; i++) {
            if (!(covariance[i][i] > 0)) {
                continue;
            }
            normals[i] = new double[count];
            for (int from = 0; from < count; from += block.length) {
                chance.fill(block, block.length);
                System.arraycopy(block, 0, normals[i], from, Math.min(block.length, count - from));
            }
            double[] values = new double[count];
            for (int j = 0; j <= i; j++) {
                if (factor[i][j] != 0) {
                    addScaled(values, factor[i][j], normals[j]);
                }
            }
            double base = mean[i] + person;
            for (int k = 0; k < count; k++) {
                values[k] = isCount[i]
                        ? Math.max(0, Math.min(most, base * StrictMath.exp(values[k] / base) - person))
                        : slotValue(i, mean[i] + values[k]);
            }
            columns.put(slotOf(i), values);
        }
        return columns;
    }

    /** The covariance is singular where counts add up to a constant, and a column is then left at 0. */
    private double[][] cholesky() {
        double[][] factor = new double[modelSize][modelSize];
        for (int i = 0; i < modelSize; i++) {
            for (int j = 0; j <= i && covariance[i][i] > 0; j++) {
                double rest = covariance[i][j] - dot(factor[i], factor[j]);
                if (j < i) {
                    factor[i][j] = factor[j][j] > 0 ? rest / factor[j][j] : 0;
                } else if (rest > 1e-8 * covariance[i][i]) {
                    factor[i][i] = Math.sqrt(rest);
                }
            }
        }
        return factor;
    }

    /** How many numbers {@link #save} writes. */
    public int savedSize() {
        return mean.length + (keepsCovariance ? mean.length * (mean.length + 1) / 2 : 0);
    }

    public void save(double[] memory, int from) {
        System.arraycopy(mean, 0, memory, from, mean.length);
        for (int i = 0, at = from + mean.length; keepsCovariance && i < mean.length; at += ++i) {
            System.arraycopy(covariance[i], 0, memory, at, i + 1);
        }
    }

    public void load(double[] memory, int from) {
        System.arraycopy(memory, from, mean, 0, mean.length);
        for (int i = 0, at = from + mean.length; keepsCovariance && i < mean.length; i++) {
            for (int j = 0; j <= i; j++, at++) {
                covariance[i][j] = memory[at];
                covariance[j][i] = memory[at];
            }
        }
    }

    static double dot(double[] shorter, double[] other) {
        double sum = 0;
        for (int i = 0; i < shorter.length; i++) {
            sum += shorter[i] * other[i];
        }
        return sum;
    }

    static void addScaled(double[] sum, double factor, double[] term) {
        if (factor != 0) {
            for (int i = 0; i < sum.length; i++) {
                sum[i] += factor * term[i];
            }
        }
    }
}

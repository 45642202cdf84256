package io.epiloop.control.internal.solver;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * One step of sequential quadratic programming. Within bounds on the step d, it minimises
 *
 * <pre>g·d + ½ dᵀHd + Σ penalty[i] · max(0, c[i] + J[i]·d)</pre>
 *
 * <p>A penalty above a constraint's multiplier keeps that constraint exactly. Where not all can be kept, the step breaks
 * them least, so there always is one.
 *
 * <p>The method is the dual active set of Goldfarb and Idnani (1983), in which a penalty is an upper bound on a
 * multiplier. A constraint whose multiplier reaches that bound is given up, and then acts as its own mirror image.
 */
public final class QuadraticStep {
    /** The step, and each constraint's multiplier, which lies from 0 to its penalty. */
    public record Solution(double[] step, double[] multipliers) {}

    private static final double TOLERANCE = 1e-10;

    /** A normal depends on the active ones if less than this share of its squared length is left beside them. */
    private static final double DEPENDENT = 1e-20;

    private final ActiveSetFactors factors;
    private final Linearisation at;
    private final double[] lower;
    private final double[] upper;
    private final double[] penalties;
    private final double[] step;

    /** The constraints that some step within the bounds breaks. The bounds are numbered after these. */
    private final int[] rows;

    /** The Jacobian of those rows by variable, so that all residuals are renewed in vector loops. */
    private final double[][] columns;

    private final double[] norms;
    private final double[] residuals;
    private final boolean[] isGivenUp;
    private final boolean[] isActive;

    // By position among the active constraints.
    private final int[] members;
    private final double[] duals;

    private QuadraticStep(
            ActiveSetFactors factors, Linearisation at, double[] lower, double[] upper, double[] penalties) {
        this.factors = factors;
        this.at = at;
        this.lower = lower;
        this.upper = upper;
        this.penalties = penalties;
        int n = lower.length;
        step = new double[n];
        rows = IntStream.range(0, penalties.length).filter(this::canBreak).toArray();
        columns = new double[n][rows.length];
        norms = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            double[] normal = at.jacobian()[rows[i]];
            norms[i] = Math.sqrt(Linearisation.dot(normal, normal)) + TOLERANCE;
            for (int v = 0; v < n; v++) {
                columns[v][i] = normal[v];
            }
        }
        residuals = new double[rows.length];
        isGivenUp = new boolean[rows.length + 2 * n];
        isActive = new boolean[rows.length + 2 * n];
        members = new int[n];
        duals = new double[n];
    }

    /**
     * Empty unless the Hessian is positive definite. The bounds are those of the step, and may be infinite. The
     * penalties must be finite, and the variables should be of order 1.
     */
    public static Optional<Solution> solve(
            double[][] hessian, Linearisation at, double[] lower, double[] upper, double[] penalties) {
        return ActiveSetFactors.of(hessian)
                .map(factors -> new QuadraticStep(factors, at, lower, upper, penalties).solve());
    }

    private boolean canBreak(int row) {
        double[] normal = at.jacobian()[row];
        double most = at.constraints()[row];
        for (int v = 0; v < normal.length; v++) {
            most += normal[v] == 0 ? 0 : normal[v] * (normal[v] > 0 ? upper[v] : lower[v]);
        }
        return most > 0;
    }

    private Solution solve() {
        factors.move(step, factors.project(at.gradient()), -1);
        // The method ends by itself, unless rounding makes it cycle.
        for (int turns = 10 * isActive.length; turns > 0; turns--) {
            int worst = mostViolated();
            if (worst < 0 || !enforce(worst)) {
                break;
            }
        }
        double[] multipliers = new double[penalties.length];
        for (int i = 0; i < rows.length; i++) {
            multipliers[rows[i]] = isGivenUp[i] ? penalty(i) : 0;
        }
        for (int k = 0; k < factors.active(); k++) {
            if (members[k] < rows.length) {
                multipliers[rows[members[k]]] += isGivenUp[members[k]] ? -duals[k] : duals[k];
            }
        }
        Arrays.setAll(step, v -> Math.max(lower[v], Math.min(upper[v], step[v])));
        return new Solution(step, multipliers);
    }

    /** Bounds come first, because they are cheap to check. Gives −1 if all is kept. */
    private int mostViolated() {
        int worst = -1;
        double most = TOLERANCE;
        for (int i = rows.length; i < isActive.length; i++) {
            if (!isActive[i] && violation(i) > most) {
                worst = i;
                most = violation(i);
            }
        }
        if (worst >= 0) {
            return worst;
        }
        Arrays.setAll(residuals, i -> at.constraints()[rows[i]]);
        for (int v = 0; v < step.length; v++) {
            Linearisation.addScaled(residuals, step[v], columns[v]);
        }
        for (int i = 0; i < rows.length; i++) {
            double residual = isGivenUp[i] ? -residuals[i] : residuals[i];
            if (residual > most * norms[i] && !isActive[i]) {
                worst = i;
                most = residual / norms[i];
            }
        }
        return worst;
    }

    private double violation(int constraint) {
        if (constraint < rows.length) {
            int row = rows[constraint];
            double residual = at.constraints()[row] + Linearisation.dot(at.jacobian()[row], step);
            return isGivenUp[constraint] ? -residual : residual;
        }
        int bound = constraint - rows.length;
        return bound % 2 == 0 ? lower[bound / 2] - step[bound / 2] : step[bound / 2] - upper[bound / 2];
    }

    private double penalty(int constraint) {
        return constraint < rows.length ? penalties[rows[constraint]] : Double.POSITIVE_INFINITY;
    }

    /** The projection of the normal that points to the side on which the constraint is kept. */
    private double[] inwardNormal(int constraint) {
        if (constraint >= rows.length) {
            int bound = constraint - rows.length;
            return factors.projectAxis(bound / 2, bound % 2 == 0 ? 1 : -1);
        }
        double[] projection = factors.project(at.jacobian()[rows[constraint]]);
        if (!isGivenUp[constraint]) {
            Arrays.setAll(projection, k -> -projection[k]);
        }
        return projection;
    }

    /** Raises a constraint's multiplier until it is kept or given up. Returns false if rounding allows neither. */
    private boolean enforce(int constraint) {
        for (double dual = 0; ; ) {
            double[] projection = inwardNormal(constraint);
            double[] falls = factors.dualDirection(projection);
            double free = 0;
            for (int k = falls.length; k < projection.length; k++) {
                free += projection[k] * projection[k];
            }
            boolean canMove = free > DEPENDENT * Linearisation.dot(projection, projection);
            double untilKept = canMove ? Math.max(0, violation(constraint)) / free : Double.POSITIVE_INFINITY;
            double length = Math.min(untilKept, penalty(constraint) - dual);
            int blocking = -1;
            for (int k = 0; k < falls.length; k++) {
                double room = Math.max(0, falls[k] > 0 ? duals[k] : penalty(members[k]) - duals[k]);
                if (room < length * Math.abs(falls[k])) {
                    length = room / Math.abs(falls[k]);
                    blocking = k;
                }
            }
            if (!Double.isFinite(length)) {
                return false;
            }
            if (canMove) {
                factors.move(step, projection, length);
            }
            for (int k = 0; k < falls.length; k++) {
                duals[k] -= length * falls[k];
            }
            dual += length;
            if (blocking >= 0) {
                release(blocking, falls[blocking] < 0);
                continue;
            }
            if (length == untilKept) {
                members[falls.length] = constraint;
                duals[falls.length] = dual;
                isActive[constraint] = true;
                factors.add(projection);
            } else {
                isGivenUp[constraint] ^= true;
            }
            return true;
        }
    }

    private void release(int position, boolean isAtPenalty) {
        isActive[members[position]] = false;
        isGivenUp[members[position]] ^= isAtPenalty;
        factors.drop(position);
        System.arraycopy(members, position + 1, members, position, factors.active() - position);
        System.arraycopy(duals, position + 1, duals, position, factors.active() - position);
    }
}

package io.epiloop.control.internal.solver;

import java.util.Optional;

/**
 * The matrices J and R of Goldfarb and Idnani's method. With H the Hessian and N the normals of the active constraints,
 * J Jᵀ = H⁻¹ and Jᵀ N = R, which is upper triangular. Givens rotations keep both true as constraints come and go.
 */
final class ActiveSetFactors {
    /** A Hessian counts as singular if a pivot falls to this share of its diagonal entry. */
    private static final double LEAST_PIVOT = 1e-12;

    // Both are stored by column.
    private final double[][] j;
    private final double[][] r;
    private int active;

    private ActiveSetFactors(double[][] j) {
        this.j = j;
        this.r = new double[j.length][];
    }

    /** With no constraint active. Empty unless the Hessian is positive definite. */
    static Optional<ActiveSetFactors> of(double[][] hessian) {
        int n = hessian.length;
        double[][] cholesky = new double[n][n];
        double[][] inverse = new double[n][n];
        for (int row = 0; row < n; row++) {
            inverse[row][row] = 1;
            for (int column = 0; column <= row; column++) {
                double rest = hessian[row][column];
                for (int k = 0; k < column; k++) {
                    rest -= cholesky[row][k] * cholesky[column][k];
                }
                if (column < row) {
                    cholesky[row][column] = rest / cholesky[column][column];
                    Linearisation.addScaled(inverse[row], -cholesky[row][column], inverse[column]);
                } else if (rest > 0 && rest > LEAST_PIVOT * hessian[row][row]) {
                    cholesky[row][row] = Math.sqrt(rest);
                } else {
                    return Optional.empty();
                }
            }
            for (int column = 0; column <= row; column++) {
                inverse[row][column] /= cholesky[row][row];
            }
        }
        return Optional.of(new ActiveSetFactors(inverse));
    }

    int active() {
        return active;
    }

    /** Jᵀ times a vector. */
    double[] project(double[] vector) {
        double[] projection = new double[j.length];
        for (int k = 0; k < j.length; k++) {
            projection[k] = Linearisation.dot(j[k], vector);
        }
        return projection;
    }

    /** Jᵀ times a multiple of one axis. */
    double[] projectAxis(int axis, double length) {
        double[] projection = new double[j.length];
        for (int k = 0; k < j.length; k++) {
            projection[k] = length * j[k][axis];
        }
        return projection;
    }

    /** Moves a point along a projected normal, in the directions that leave the active constraints as they are. */
    void move(double[] point, double[] projection, double length) {
        for (int k = active; k < j.length; k++) {
            if (projection[k] != 0) {
                Linearisation.addScaled(point, length * projection[k], j[k]);
            }
        }
    }

    /** How fast each active multiplier falls as that of the projected normal rises. */
    double[] dualDirection(double[] projection) {
        double[] direction = new double[active];
        System.arraycopy(projection, 0, direction, 0, active);
        for (int k = active - 1; k >= 0; k--) {
            double[] column = r[k];
            double value = direction[k] / column[k];
            direction[k] = value;
            for (int i = 0; i < k; i++) {
                direction[i] -= value * column[i];
            }
        }
        return direction;
    }

    /** Makes a constraint active, and keeps the array of its projection. */
    void add(double[] projection) {
        for (int k = j.length - 1; k > active; k--) {
            rotate(projection, k - 1, 0, 0);
        }
        r[active++] = projection;
    }

    /** Removes an active constraint. Those after it move up by one position. */
    void drop(int position) {
        active--;
        System.arraycopy(r, position + 1, r, position, active - position);
        for (int k = position; k < active; k++) {
            rotate(r[k], k, k + 1, active);
        }
    }

    /** Zeroes entry k + 1 of a column, and rotates J and a range of R's columns with it. */
    private void rotate(double[] column, int k, int from, int to) {
        double length = Math.sqrt(column[k] * column[k] + column[k + 1] * column[k + 1]);
        if (column[k + 1] == 0 || length == 0) {
            return;
        }
        double cos = column[k] / length;
        double sin = column[k + 1] / length;
        column[k] = length;
        column[k + 1] = 0;
        for (int other = from; other < to; other++) {
            double upper = r[other][k];
            r[other][k] = cos * upper + sin * r[other][k + 1];
            r[other][k + 1] = cos * r[other][k + 1] - sin * upper;
        }
        double[] left = j[k];
        double[] right = j[k + 1];
        for (int i = 0; i < left.length; i++) {
            double a = left[i];
            double b = right[i];
            left[i] = cos * a + sin * b;
            right[i] = cos * b - sin * a;
        }
    }
}

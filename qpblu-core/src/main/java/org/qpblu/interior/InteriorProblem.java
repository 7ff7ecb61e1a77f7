package org.qpblu.interior;

import java.util.Arrays;
import org.qpblu.arrays.Dense;
import org.qpblu.data.FullKkt;
import org.qpblu.data.Operator;
import org.qpblu.data.ScaledQp;
import org.qpblu.matrix.SymmetricOperator;
import org.qpblu.spi.KktMatrix;

/**
 * The plain problem that the interior method sees: what presolve has kept, with a variable of its own for each side
 * of an elastic row and for each regularized row. Variables come first, then rows, as in the scaled problem.
 */
public final class InteriorProblem {
    /** Bounds beyond this are left to the active-set loop, since they would swamp the first iterate. */
    private static final double HUGE = 1e12;

    final KktMatrix matrix = new KktMatrix();
    public final int n;
    public final int size;

    /** The index here of each constraint of the scaled problem, or -1. */
    public final int[] position;

    public final double[] cost;
    public final double[] lower;
    public final double[] upper;

    /** The diagonal of H, and zeros for the rows. */
    final double[] diagonal;

    double largestCost;

    /** Room for what this presolve has kept; {@link #load} fills it. */
    public InteriorProblem(ScaledQp qp, Presolve presolve) {
        position = new int[qp.size];
        n = countVariables(qp, presolve);
        size = n + countKept(presolve, qp.n, qp.size);
        cost = new double[n];
        lower = new double[size];
        upper = new double[size];
        diagonal = new double[size];
    }

    private static int countVariables(ScaledQp qp, Presolve presolve) {
        int count = countKept(presolve, 0, qp.n);
        for (int k = qp.n; k < qp.size; k++) {
            count += (qp.weight[k] < Double.POSITIVE_INFINITY ? 2 : 0) + (qp.shift[k] != 0 ? 1 : 0);
        }
        return count;
    }

    private static int countKept(Presolve presolve, int from, int to) {
        int count = 0;
        for (int k = from; k < to; k++) {
            count += presolve.kept[k] ? 1 : 0;
        }
        return count;
    }

    /** Whether it has the size of what this presolve has kept. */
    public boolean fits(ScaledQp qp, Presolve presolve) {
        return n == countVariables(qp, presolve) && size == n + countKept(presolve, qp.n, qp.size);
    }

    /** Takes the data. */
    public void load(ScaledQp qp, Presolve presolve, boolean convex) {
        for (int k = 0, count = 0; k < qp.size; k++) {
            count = k == qp.n ? n : count;
            position[k] = presolve.kept[k] ? count++ : -1;
        }
        matrix.reset(n);
        matrix.reserve(size, qp.matrix.nonzeros() / 2 + size);
        addVariables(qp, presolve);
        addRowVariables(qp);
        for (int k = qp.n; k < qp.size; k++) {
            if (position[k] >= 0) {
                addColumn(0, presolve.lower[k], presolve.upper[k]);
            }
        }
        if (convex) {
            matrix.markQuasiDefinite();
        } else {
            matrix.markRegularized();
        }
        Operator operator = qp.operator();
        if (operator != null) {
            addOperator(operator, qp.n, presolve);
        }
        largestCost = Dense.largest(cost, 0, n);
    }

    /** The variables that presolve has fixed act on the others through the cost. */
    private void addOperator(Operator operator, int variables, Presolve presolve) {
        matrix.setOperator(operator.restricted(position, n));
        double[] fixed = new double[variables];
        Arrays.setAll(fixed, j -> presolve.kept[j] ? 0 : presolve.lower[j]);
        double[] force = operator.times(fixed);
        for (int j = 0; j < variables; j++) {
            if (presolve.kept[j]) {
                cost[position[j]] += force[j];
            }
        }
    }

    private void addVariables(ScaledQp qp, Presolve presolve) {
        FullKkt full = qp.matrix;
        for (int j = 0; j < qp.n; j++) {
            if (position[j] >= 0) {
                cost[position[j]] = presolve.cost[j];
                addColumn(full.diagonal(j), presolve.lower[j], presolve.upper[j]);
                addEntries(full, j);
            }
        }
    }

    /** Completes the last column, in the room that has been reserved. */
    private void addEntries(FullKkt full, int j) {
        int[] rows = matrix.rowIndices();
        double[] values = matrix.values();
        int at = matrix.nonzeros();
        for (int e = full.below(j), end = full.start(j + 1); e != end; e++) {
            int row = position[full.index(e)];
            if (row >= 0) {
                rows[at] = row;
                values[at++] = full.value(e);
            }
        }
        matrix.columnStarts()[matrix.order()] = at;
    }

    private void addRowVariables(ScaledQp qp) {
        for (int k = qp.n; k < qp.size; k++) {
            for (int sign = 1; sign >= -1 && qp.weight[k] < Double.POSITIVE_INFINITY; sign -= 2) {
                cost[matrix.order()] = qp.weight[k];
                addColumn(0, 0, Double.POSITIVE_INFINITY);
                matrix.addEntry(position[k], sign);
            }
            if (qp.shift[k] != 0) {
                // With r = sqrt(mu) (y - center), the row becomes Ax + sqrt(mu) r.
                double root = Math.sqrt(-qp.shift[k]);
                cost[matrix.order()] = -root * qp.center[k];
                addColumn(1, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
                matrix.addEntry(position[k], root);
            }
        }
    }

    private void addColumn(double curvature, double low, double high) {
        int k = matrix.order();
        diagonal[k] = curvature;
        lower[k] = low < -HUGE && low < high ? Double.NEGATIVE_INFINITY : low;
        upper[k] = high > HUGE && low < high ? Double.POSITIVE_INFINITY : high;
        matrix.addColumn(k, curvature);
    }

    /** Whether H is diagonal and positive. */
    public boolean isDefinite() {
        int[] starts = matrix.columnStarts();
        for (int j = 0; j < n; j++) {
            if (!(diagonal[j] > 0) || (starts[j] + 1 < starts[j + 1] && matrix.rowIndices()[starts[j] + 1] < n)) {
                return false;
            }
        }
        return true;
    }

    boolean isConvex() {
        return matrix.isQuasiDefinite();
    }

    /** Overwrites {@code image} with (Hx - A'y, Ax) for {@code u} = (x, -y), with this diagonal in place of H's. */
    void multiply(double[] withDiagonal, double[] u, double[] image) {
        int[] starts = matrix.columnStarts();
        int[] rows = matrix.rowIndices();
        double[] values = matrix.values();
        Arrays.fill(image, 0);
        SymmetricOperator operator = matrix.operator();
        if (operator != null) {
            operator.multiply(u, image);
        }
        for (int j = 0; j < n; j++) {
            double uj = u[j];
            double sum = withDiagonal[j] * uj;
            int e = starts[j] + 1;
            int end = starts[j + 1];
            if (((end - e) & 1) != 0) {
                sum += reflect(rows[e], values[e], uj, u, image);
                e++;
            }
            for (; e != end; e += 2) {
                sum += reflect(rows[e], values[e], uj, u, image) + reflect(rows[e + 1], values[e + 1], uj, u, image);
            }
            image[j] += sum;
        }
        for (int k = n; k < size; k++) {
            image[k] += withDiagonal[k] * u[k];
        }
    }

    /** Adds to the image the term of an entry below the diagonal, and returns that of its mirror image. */
    private static double reflect(int row, double value, double uj, double[] u, double[] image) {
        image[row] += value * uj;
        return value * u[row];
    }
}

package org.qpblu.cli.answer;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.qpblu.Problem;
import org.qpblu.matrix.SparseMatrix;

/**
 * The first-order conditions of a minimization as one symmetric system, lower &le; Ku &le; upper, with
 *
 * <pre>
 *     K = [H A' I; A 0 0; I 0 0],    u = (x, -y, -z).</pre>
 *
 * Equation j &lt; n is the stationarity of variable j, and has -c_j on both sides. The rows and the bounds follow.
 * So a negative unknown of a constraint pairs with its lower side. A maximization is negated.
 */
final class Equations {
    /** The bound of a row without entries is a rounded zero up to this size, if it is also small beside another. */
    private static final double ROUNDED_ZERO = 0x1p-50;

    final int n;
    final int order;

    /** Both triangles, without zeros. */
    final SparseMatrix matrix;

    final double[] lower;
    final double[] upper;
    private final Problem problem;
    private final double sense;

    Equations(Problem problem) {
        this.problem = problem;
        n = problem.variables();
        order = 2 * n + problem.rows();
        sense = problem.isMaximization() ? -1 : 1;
        matrix = assemble();
        double[] costs = Arrays.stream(problem.linear()).map(c -> -sense * c).toArray();
        lower = joined(costs, problem.rowLower(), problem.lower());
        upper = joined(costs, problem.rowUpper(), problem.upper());
        forgiveEmptyRows();
    }

    /** The unknowns of an answer, without the multipliers of infinite bounds. */
    double[] unknowns(double[] x, double[] y, double[] z) {
        double[] u = joined(x, y, z);
        for (int e = n; e < order; e++) {
            u[e] = Double.isFinite(side(e, -sense * u[e])) ? -sense * u[e] : 0;
        }
        return u;
    }

    /** The side of constraint e that an unknown of this sign pairs with; 0 for none. */
    double side(int e, double sign) {
        return sign == 0 ? 0 : sign < 0 ? lower[e] : upper[e];
    }

    Sums times(double[] u) {
        return new Sums(order).plus(matrix, u);
    }

    /** The indices of the entries in column, or row, e of K. */
    IntStream entries(int e) {
        return IntStream.range(matrix.columnStart(e), matrix.columnStart(e + 1));
    }

    /** The row or variable that an equation belongs to. */
    String place(int e) {
        int m = problem.rows();
        return e >= n && e < n + m
                ? "row " + problem.rowName(e - n)
                : "variable " + problem.variableName(e < n ? e : e - n - m);
    }

    private SparseMatrix assemble() {
        SparseMatrix h = problem.hessian().lowerTriangle();
        SparseMatrix a = problem.rowMatrix();
        Triplets triplets = new Triplets(2 * (h.nonzeros() + a.nonzeros() + n));
        for (int j = 0; j < n; j++) {
            for (int k = h.columnStart(j); k < h.columnStart(j + 1); k++) {
                triplets.addPair(h.rowIndex(k), j, sense * h.value(k));
            }
            for (int k = a.columnStart(j); k < a.columnStart(j + 1); k++) {
                triplets.addPair(n + a.rowIndex(k), j, a.value(k));
            }
            triplets.addPair(order - n + j, j, 1);
        }
        return triplets.matrix(order);
    }

    /** A row without entries has no units, so this is the one place where a size is taken at face value. */
    private void forgiveEmptyRows() {
        double other = IntStream.range(n, order - n)
                .mapToDouble(this::nearestSide)
                .filter(Double::isFinite)
                .max()
                .orElse(0);
        double rounding = Math.min(ROUNDED_ZERO, Sums.VANISHED * other);
        for (int e = n; e < order - n; e++) {
            if (matrix.columnStart(e) == matrix.columnStart(e + 1) && Math.max(lower[e], -upper[e]) <= rounding) {
                lower[e] = Math.min(lower[e], 0);
                upper[e] = Math.max(upper[e], 0);
            }
        }
    }

    /** The magnitude of the smaller side that is not zero; infinite if there is none. */
    double nearestSide(int e) {
        double none = Double.POSITIVE_INFINITY;
        return Math.min(lower[e] == 0 ? none : Math.abs(lower[e]), upper[e] == 0 ? none : Math.abs(upper[e]));
    }

    private static double[] joined(double[]... parts) {
        return Arrays.stream(parts).flatMapToDouble(Arrays::stream).toArray();
    }

    private static final class Triplets {
        private final int[] rows;
        private final int[] columns;
        private final double[] values;
        private int count;

        Triplets(int most) {
            rows = new int[most];
            columns = new int[most];
            values = new double[most];
        }

        void addPair(int i, int j, double value) {
            if (value != 0) {
                add(i, j, value);
                if (i != j) {
                    add(j, i, value);
                }
            }
        }

        private void add(int i, int j, double value) {
            rows[count] = i;
            columns[count] = j;
            values[count++] = value;
        }

        SparseMatrix matrix(int order) {
            return SparseMatrix.fromTriplets(
                    order,
                    order,
                    Arrays.copyOf(rows, count),
                    Arrays.copyOf(columns, count),
                    Arrays.copyOf(values, count));
        }
    }
}

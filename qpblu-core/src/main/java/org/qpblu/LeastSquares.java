package org.qpblu;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/** States least-squares problems without C'C, which would be denser than C and have the square of its condition. */
public final class LeastSquares {
    private LeastSquares() {}

    /**
     * The problem with {@code |Cx - d|^2} added to its objective. For each row of C it gains a free variable r, named
     * {@code residual0} and so on, and a row {@code Cx - r = d}, named {@code fit0} and so on. They come after its own
     * variables and rows, so a new d is a change of the last row bounds.
     *
     * @throws IllegalArgumentException if the sizes do not match, d is not finite, or the problem is a maximization
     */
    public static Problem addTo(Problem problem, SparseMatrix c, double[] d) {
        int n = problem.variables();
        int m = problem.rows();
        int count = c.rows();
        Checks.length("each row of C", c.columns(), n);
        Checks.finite("d", d, count);
        if (problem.isMaximization()) {
            throw new IllegalArgumentException(
                    "a sum of squares is to be minimized, but the problem is a maximization");
        }
        SparseMatrix h = problem.hessian().lowerTriangle();
        SparseMatrix a = problem.rowMatrix();
        SparseMatrix hessian = new Blocks(h.nonzeros() + count)
                .put(h, 0)
                .putDiagonal(2, n, n, count)
                .toMatrix(n + count, n + count);
        SparseMatrix rows = new Blocks(a.nonzeros() + c.nonzeros() + count)
                .put(a, 0)
                .put(c, m)
                .putDiagonal(-1, m, n, count)
                .toMatrix(m + count, n + count);
        return Problem.builder(n + count)
                .name(problem.name())
                .hessian(SymmetricMatrix.fromLowerTriangle(hessian))
                .linear(padded(problem.linear(), count, 0))
                .offset(problem.offset())
                .rows(rows, Reshaping.joined(problem.rowLower(), d), Reshaping.joined(problem.rowUpper(), d))
                .bounds(
                        padded(problem.lower(), count, Double.NEGATIVE_INFINITY),
                        padded(problem.upper(), count, Double.POSITIVE_INFINITY))
                .variableNames(names(n, problem::variableName, count, "residual"))
                .rowNames(names(m, problem::rowName, count, "fit"))
                .build();
    }

    private static double[] padded(double[] values, int count, double padding) {
        double[] longer = Arrays.copyOf(values, values.length + count);
        Arrays.fill(longer, values.length, longer.length, padding);
        return longer;
    }

    /** A second sum of squares numbers its names on from those of the first. */
    private static List<String> names(int own, IntFunction<String> name, int count, String stem) {
        long used = IntStream.range(0, own)
                .filter(k -> name.apply(k).startsWith(stem))
                .count();
        return IntStream.range(0, own + count)
                .mapToObj(k -> k < own ? name.apply(k) : stem + (used + k - own))
                .toList();
    }

    /** Collects the blocks of a matrix. */
    private static final class Blocks {
        private final int[] rows;
        private final int[] columns;
        private final double[] values;
        private int count;

        Blocks(int entries) {
            rows = new int[entries];
            columns = new int[entries];
            values = new double[entries];
        }

        Blocks put(SparseMatrix block, int firstRow) {
            for (int j = 0; j < block.columns(); j++) {
                for (int e = block.columnStart(j); e < block.columnStart(j + 1); e++) {
                    add(firstRow + block.rowIndex(e), j, block.value(e));
                }
            }
            return this;
        }

        Blocks putDiagonal(double value, int firstRow, int firstColumn, int length) {
            for (int k = 0; k < length; k++) {
                add(firstRow + k, firstColumn + k, value);
            }
            return this;
        }

        private void add(int row, int column, double value) {
            rows[count] = row;
            columns[count] = column;
            values[count++] = value;
        }

        SparseMatrix toMatrix(int rowCount, int columnCount) {
            return SparseMatrix.fromTriplets(rowCount, columnCount, rows, columns, values);
        }
    }
}

package org.qpblu;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.qpblu.data.Matrices;
import org.qpblu.data.Vectors;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.matrix.Triplets;

/**
 * States least-squares problems without C'C, which may be denser than C and has the square of its condition. Where C is
 * tall and dense the solver does use C'C for speed, but refines and checks its answer on C itself.
 */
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
        Triplets hessian = Matrices.entries(problem.hessian().lowerTriangle());
        for (int k = 0; k < count; k++) {
            hessian.add(n + k, n + k, 2);
        }
        return Problem.builder(n + count)
                .name(problem.name())
                .hessian(SymmetricMatrix.fromLowerTriangle(hessian.toMatrix(n + count, n + count)))
                .linear(Vectors.padded(problem.linear(), count, 0))
                .offset(problem.offset())
                .rows(
                        withFitRows(problem.rowMatrix(), c),
                        Vectors.joined(problem.rowLower(), d),
                        Vectors.joined(problem.rowUpper(), d))
                .bounds(
                        Vectors.padded(problem.lower(), count, Double.NEGATIVE_INFINITY),
                        Vectors.padded(problem.upper(), count, Double.POSITIVE_INFINITY))
                .variableNames(names(n, problem::variableName, count, "residual"))
                .rowNames(names(m, problem::rowName, count, "fit"))
                .build();
    }

    /** The matrix [A 0; C -I], column by column. Sorting triplets would take longer than the solve of a dense fit. */
    private static SparseMatrix withFitRows(SparseMatrix a, SparseMatrix c) {
        int n = a.columns();
        int[] starts = new int[n + c.rows() + 1];
        int[] rows = new int[Math.toIntExact((long) a.nonzeros() + c.nonzeros() + c.rows())];
        double[] values = new double[rows.length];
        for (int j = 0; j < n; j++) {
            starts[j + 1] = append(c, j, a.rows(), rows, values, append(a, j, 0, rows, values, starts[j]));
        }
        for (int k = 0; k < c.rows(); k++) {
            rows[starts[n + k]] = a.rows() + k;
            values[starts[n + k]] = -1;
            starts[n + k + 1] = starts[n + k] + 1;
        }
        return SparseMatrix.fromCsc(a.rows() + c.rows(), n + c.rows(), starts, rows, values);
    }

    /** Copies column j of a block that begins at {@code firstRow}, and returns the position behind the copy. */
    private static int append(SparseMatrix block, int j, int firstRow, int[] rows, double[] values, int at) {
        int from = block.columnStart(j);
        int count = block.columnStart(j + 1) - from;
        for (int e = 0; e < count; e++) {
            rows[at + e] = firstRow + block.rowIndex(from + e);
            values[at + e] = block.value(from + e);
        }
        return at + count;
    }

    /** A second sum of squares numbers its names on from those of the first. */
    private static List<String> names(int own, IntFunction<String> name, int count, String stem) {
        return Reshaping.withNewNames(IntStream.range(0, own).mapToObj(name).toList(), count, stem, 0);
    }
}

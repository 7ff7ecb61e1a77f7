package org.qpblu.io.common;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.qpblu.Domain;
import org.qpblu.Problem;
import org.qpblu.data.Matrices;
import org.qpblu.data.Vectors;
import org.qpblu.matrix.SparseMatrix;

/**
 * The variable and the rows that are written for what other solvers misread, and their removal in reading. A name only
 * marks a stand-in: it is removed if that leaves the problem's meaning as it is, so an edited file is safe.
 */
public final class StandIns {
    /** A last variable, fixed at 1, whose cost is the constant of the objective. */
    public static final String CONSTANT = "qpblu_constant";

    /** With a number, a row that repeats the one before it, to give that its upper bound. */
    public static final String UPPER = "qpblu_upper_";

    /**
     * Starts each line of a row without bounds in LP, which has no such rows. To others it is a comment. A bound of
     * -1e30 will not do: GLPK takes it for finite, and loses all its digits.
     */
    public static final String FREE_ROW = "\\qpblu_free";

    /** The comment of MPS after which an N row is a row without bounds, and is kept. */
    public static final String FREE_ROWS = "* qpblu_free: the N rows below are rows without bounds";

    private StandIns() {}

    public static boolean isLinear(Problem problem) {
        return problem.hessian().lowerTriangle().nonzeros() == 0;
    }

    /** GLPK reverses the sign of a constant in MPS, and Clp in LP. Both refuse such a file if it is quadratic. */
    public static boolean needsConstant(Problem problem) {
        return problem.offset() != 0 && isLinear(problem);
    }

    public static boolean isReserved(String name) {
        return name.equals(CONSTANT) || name.startsWith(UPPER);
    }

    public static Problem withoutConstant(Problem problem) {
        int n = problem.variables() - 1;
        if (n < 0 || !problem.variableName(n).equals(CONSTANT)) {
            return problem;
        }
        SparseMatrix a = problem.rowMatrix();
        double offset = problem.offset() + problem.linear()[n];
        if (problem.lower()[n] != 1
                || problem.upper()[n] != 1
                || problem.domain(n) != Domain.CONTINUOUS
                || a.columnStart(n) < a.nonzeros()
                || !isLinear(problem)
                || !Double.isFinite(offset)) {
            return problem;
        }
        return part(problem, n, range(problem.rows()), problem.rowUpper())
                .offset(offset)
                .build();
    }

    public static Problem withoutUpperRows(Problem problem) {
        int m = problem.rows();
        if (IntStream.range(1, m).noneMatch(i -> problem.rowName(i).startsWith(UPPER))) {
            return problem;
        }
        SparseMatrix byRow = problem.rowMatrix().transpose();
        double[] lower = problem.rowLower();
        double[] upper = problem.rowUpper();
        boolean[] removed = new boolean[m];
        for (int i = 1; i < m; i++) {
            removed[i] = problem.rowName(i).startsWith(UPPER)
                    && !removed[i - 1]
                    && lower[i] == Double.NEGATIVE_INFINITY
                    && upper[i - 1] == Double.POSITIVE_INFINITY
                    && lower[i - 1] <= upper[i]
                    && repeatsLast(byRow, i);
            upper[i - 1] = removed[i] ? upper[i] : upper[i - 1];
        }
        int[] rows = IntStream.range(0, m).filter(i -> !removed[i]).toArray();
        return part(problem, problem.variables(), rows, upper)
                .hessian(problem.hessian())
                .build();
    }

    private static boolean repeatsLast(SparseMatrix matrix, int j) {
        int length = matrix.columnStart(j + 1) - matrix.columnStart(j);
        boolean same = length == matrix.columnStart(j) - matrix.columnStart(j - 1);
        for (int k = matrix.columnStart(j); same && k < matrix.columnStart(j + 1); k++) {
            same = matrix.rowIndex(k) == matrix.rowIndex(k - length) && matrix.value(k) == matrix.value(k - length);
        }
        return same;
    }

    /** The linear part of a problem on its first n variables and these rows, with other upper bounds on the rows. */
    private static Problem.Builder part(Problem problem, int n, int[] rows, double[] rowUpper) {
        SparseMatrix a = Matrices.submatrix(problem.rowMatrix(), rows, range(n));
        return Domains.assign(Problem.builder(n), n, problem::domain)
                .name(problem.name())
                .maximize(problem.isMaximization())
                .offset(problem.offset())
                .linear(Arrays.copyOf(problem.linear(), n))
                .rows(a, Vectors.moved(problem.rowLower(), 0, rows, 0), Vectors.moved(rowUpper, 0, rows, 0))
                .bounds(Arrays.copyOf(problem.lower(), n), Arrays.copyOf(problem.upper(), n))
                .variableNames(
                        IntStream.range(0, n).mapToObj(problem::variableName).toList())
                .rowNames(Arrays.stream(rows).mapToObj(problem::rowName).toList());
    }

    private static int[] range(int count) {
        return IntStream.range(0, count).toArray();
    }
}

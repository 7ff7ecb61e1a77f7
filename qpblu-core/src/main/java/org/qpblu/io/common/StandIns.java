package org.qpblu.io.common;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.qpblu.Problem;
import org.qpblu.data.Matrices;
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
                || a.columnStart(n) < a.nonzeros()
                || !isLinear(problem)
                || !Double.isFinite(offset)) {
            return problem;
        }
        return Problem.builder(n)
                .name(problem.name())
                .maximize(problem.isMaximization())
                .offset(offset)
                .linear(Arrays.copyOf(problem.linear(), n))
                .rows(
                        Matrices.submatrix(a, kept(a.rows(), new BitSet()), kept(n, new BitSet())),
                        problem.rowLower(),
                        problem.rowUpper())
                .bounds(Arrays.copyOf(problem.lower(), n), Arrays.copyOf(problem.upper(), n))
                .variableNames(names(problem::variableName, n, new BitSet()))
                .rowNames(names(problem::rowName, problem.rows(), new BitSet()))
                .build();
    }

    public static Problem withoutUpperRows(Problem problem) {
        int m = problem.rows();
        BitSet removed = new BitSet();
        for (int i = 1; i < m; i++) {
            removed.set(i, !removed.get(i - 1) && problem.rowName(i).startsWith(UPPER));
        }
        if (removed.isEmpty()) {
            return problem;
        }
        SparseMatrix byRow = problem.rowMatrix().transpose();
        double[] lower = problem.rowLower();
        double[] upper = problem.rowUpper();
        int kept = 0;
        for (int i = 0; i < m; i++) {
            if (removed.get(i)
                    && lower[i] == Double.NEGATIVE_INFINITY
                    && upper[kept - 1] == Double.POSITIVE_INFINITY
                    && lower[kept - 1] <= upper[i]
                    && repeatsLast(byRow, i)) {
                upper[kept - 1] = upper[i];
            } else {
                removed.clear(i);
                lower[kept] = lower[i];
                upper[kept++] = upper[i];
            }
        }
        SparseMatrix a = Matrices.submatrix(problem.rowMatrix(), kept(m, removed), kept(byRow.rows(), new BitSet()));
        return problem.toBuilder()
                .rows(a, Arrays.copyOf(lower, kept), Arrays.copyOf(upper, kept))
                .rowNames(names(problem::rowName, m, removed))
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

    private static int[] kept(int count, BitSet removed) {
        return IntStream.range(0, count).filter(k -> !removed.get(k)).toArray();
    }

    private static List<String> names(IntFunction<String> name, int count, BitSet removed) {
        return Arrays.stream(kept(count, removed)).mapToObj(name).toList();
    }
}

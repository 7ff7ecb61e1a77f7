package org.qpblu.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.qpblu.Problem;
import org.qpblu.data.Matrices;
import org.qpblu.io.common.Domains;
import org.qpblu.io.common.LegalNames;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.matrix.Triplets;

/** Rewrites a problem so that its only constraints are Ax = b and bounds. */
public final class StandardForm {
    private StandardForm() {}

    /**
     * Gives each row that is not an equality a slack s, after the problem's own variables. A row with one bound becomes
     * a'x + s = upper or a'x - s = lower, with s &ge; 0. Any other becomes a'x - s = 0, with the row's bounds on s, so
     * that nothing is rounded. The objective and its sense stay as they are.
     */
    public static Problem of(Problem problem) {
        int n = problem.variables();
        int m = problem.rows();
        double[] rowLower = problem.rowLower();
        double[] rowUpper = problem.rowUpper();
        int[] inequalities =
                IntStream.range(0, m).filter(i -> rowLower[i] != rowUpper[i]).toArray();
        int total = n + inequalities.length;
        Triplets entries = Matrices.entries(problem.rowMatrix());
        double[] lower = Arrays.copyOf(problem.lower(), total);
        double[] upper = Arrays.copyOf(problem.upper(), total);
        double[] b = rowLower.clone();
        LegalNames.Scope distinct = new LegalNames.Scope();
        List<String> names = new ArrayList<>(total);
        for (int j = 0; j < n; j++) {
            names.add(problem.variableName(j));
            distinct.fresh(problem.variableName(j));
        }
        for (int i : inequalities) {
            int j = names.size();
            boolean oneSided = Double.isFinite(rowLower[i]) != Double.isFinite(rowUpper[i]);
            boolean atMost = oneSided && Double.isFinite(rowUpper[i]);
            entries.add(i, j, atMost ? 1 : -1);
            b[i] = atMost ? rowUpper[i] : oneSided ? rowLower[i] : 0;
            lower[j] = oneSided ? 0 : rowLower[i];
            upper[j] = oneSided ? Double.POSITIVE_INFINITY : rowUpper[i];
            names.add(distinct.fresh("slack_" + problem.rowName(i)));
        }
        SparseMatrix h = Matrices.entries(problem.hessian().lowerTriangle()).toMatrix(total, total);
        return Domains.assign(Problem.builder(total), n, problem::domain)
                .name(problem.name())
                .maximize(problem.isMaximization())
                .offset(problem.offset())
                .linear(Arrays.copyOf(problem.linear(), total))
                .hessian(SymmetricMatrix.fromLowerTriangle(h))
                .rows(entries.toMatrix(m, total), b, b)
                .bounds(lower, upper)
                .variableNames(names)
                .rowNames(IntStream.range(0, m).mapToObj(problem::rowName).toList())
                .build();
    }
}

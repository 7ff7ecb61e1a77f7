package org.qpblu.io.common;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.qpblu.Problem;
import org.qpblu.data.Matrices;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.Triplets;

/** States crossed bounds, which a {@link Problem} cannot hold, in a form that the solver proves infeasible. */
final class CrossedBounds {
    private CrossedBounds() {}

    /** Appends the row x[j] &lt;= u, named {@code upper_} and the name of x[j], for each j and u in the map. */
    static Problem asRows(Problem problem, Map<Integer, Double> upperBounds) {
        SparseMatrix a = problem.rowMatrix();
        Triplets entries = Matrices.entries(a);
        List<String> names = new ArrayList<>();
        for (int i = 0; i < a.rows(); i++) {
            names.add(problem.rowName(i));
        }
        int rows = a.rows() + upperBounds.size();
        double[] lower = Arrays.copyOf(problem.rowLower(), rows);
        double[] upper = Arrays.copyOf(problem.rowUpper(), rows);
        upperBounds.forEach((j, bound) -> {
            int i = names.size();
            entries.add(i, j, 1);
            lower[i] = Double.NEGATIVE_INFINITY;
            upper[i] = bound;
            names.add("upper_" + problem.variableName(j));
        });
        return problem.toBuilder()
                .rows(entries.toMatrix(rows, a.columns()), lower, upper)
                .rowNames(names)
                .build();
    }
}

package org.qpblu.cli.answer;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.Kernels;
import org.qpblu.spi.KktMatrix;

/**
 * Whether the objective is convex where the equalities and the fixed variables hold. With A for those rows, that is so
 * if [H A'; A 0] has no more negative eigenvalues than A has independent rows.
 */
final class Curvature {
    /** H counts as convex if it is so with its diagonal raised by this share: its data may have only 11 digits. */
    static final double RAISE = 1e-10;

    /** Added to the diagonal of the balanced matrix, for the rounding errors of the factorization. */
    private static final double ROUNDING = 1e-12;

    private static final int BALANCING_SWEEPS = 30;

    private final SparseMatrix matrix;

    /** The place of each equation in the matrix that is tested, or -1. */
    private final int[] position;

    private final int[] members;
    private final int variables;

    /** The logarithms of a symmetric scaling. */
    private final double[] scale;

    private Curvature(Equations equations, IntStream variableMembers, IntStream rowMembers) {
        matrix = equations.matrix;
        members = IntStream.concat(variableMembers, rowMembers).toArray();
        variables = (int) Arrays.stream(members).filter(e -> e < equations.n).count();
        position = new int[equations.order];
        Arrays.fill(position, -1);
        for (int p = 0; p < members.length; p++) {
            position[members[p]] = p;
        }
        scale = new double[equations.order];
    }

    /** The cheaper tests come first, so most problems need no factorization, or one of H alone. */
    static boolean isConvex(Equations equations) {
        Curvature alone = new Curvature(equations, freeVariables(equations), IntStream.empty());
        if (alone.isDominant() || alone.isDefinite()) {
            return true;
        }
        IntStream rows = IntStream.range(equations.n, equations.order - equations.n)
                .filter(e -> equations.lower[e] == equations.upper[e]);
        Curvature held = new Curvature(equations, freeVariables(equations), rows);
        return held.members.length > held.variables && held.isConvexOnRows();
    }

    private static IntStream freeVariables(Equations equations) {
        int bounds = equations.order - equations.n;
        return IntStream.range(0, equations.n).filter(j -> equations.lower[bounds + j] < equations.upper[bounds + j]);
    }

    private boolean isDominant() {
        return Arrays.stream(members)
                .allMatch(j ->
                        entries(j).mapToDouble(k -> Math.abs(matrix.value(k))).sum() <= 2 * matrix.get(j, j));
    }

    /** With the diagonal scaled to 1. A variable without curvature of its own can have no entry in a convex H. */
    private boolean isDefinite() {
        for (int j : members) {
            if (entries(j).findAny().isPresent()) {
                if (matrix.get(j, j) <= 0) {
                    return false;
                }
                scale[j] = -Math.log(matrix.get(j, j)) / 2;
            }
        }
        return negativeEigenvalues(true) == 0;
    }

    /** With the identity for H, the negative eigenvalues count the independent rows. */
    private boolean isConvexOnRows() {
        balance();
        int negative = negativeEigenvalues(true);
        return negative >= 0 && negative <= negativeEigenvalues(false);
    }

    /** Brings the geometric mean of each row to 1, which undoes any units, and then its largest entry. */
    private void balance() {
        for (int sweep = 0; sweep < BALANCING_SWEEPS; sweep++) {
            for (int e : members) {
                // The diagonal entry moves twice as fast as the others.
                double count = entries(e).count() + (matrix.get(e, e) == 0 ? 0 : 1);
                scale[e] -= entries(e).mapToDouble(k -> scaledLog(e, k)).sum() / Math.max(1, count);
            }
        }
        for (int sweep = 0; sweep < BALANCING_SWEEPS; sweep++) {
            for (int e : members) {
                scale[e] -= entries(e).mapToDouble(k -> scaledLog(e, k)).max().orElse(0) / 2;
            }
        }
    }

    private int negativeEigenvalues(boolean withHessian) {
        KktMatrix scaled = new KktMatrix();
        scaled.reset(variables);
        for (int p = 0; p < members.length; p++) {
            int e = members[p];
            double diagonal = matrix.get(e, e) * Math.exp(scale[e]) * Math.exp(scale[e]);
            double raised = withHessian ? diagonal + RAISE * Math.abs(diagonal) + ROUNDING : 1;
            scaled.addColumn(p, p < variables ? raised : 0);
            int first = withHessian ? p + 1 : Math.max(p + 1, variables);
            entries(e).filter(k -> position[matrix.rowIndex(k)] >= first).forEach(k -> {
                int i = matrix.rowIndex(k);
                scaled.addEntry(position[i], matrix.value(k) * Math.exp(scale[e]) * Math.exp(scale[i]));
            });
        }
        try (Factorization factors = Kernels.named("ldl").create(KernelOptions.defaults())) {
            factors.analyse(scaled);
            // Singular factors have the inertia too.
            factors.factor(scaled, () -> false);
            return factors.negativeEigenvalues();
        }
    }

    private double scaledLog(int e, int k) {
        return Math.log(Math.abs(matrix.value(k))) + scale[e] + scale[matrix.rowIndex(k)];
    }

    private IntStream entries(int e) {
        return IntStream.range(matrix.columnStart(e), matrix.columnStart(e + 1))
                .filter(k -> position[matrix.rowIndex(k)] >= 0);
    }
}

package org.qpblu.iterative;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.qpblu.arrays.Dense;
import org.qpblu.arrays.Room;
import org.qpblu.ldl.LdlFactorization;
import org.qpblu.lu.Basis;
import org.qpblu.lu.Columns;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.Factorization.Result;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;

/**
 * A constraint preconditioner that is never formed: a basis B of the constraints [B N], and a Hessian D on the other
 * columns alone (Dollar, Gould, Schilders and Wathen, "Implicit-factorization preconditioning and iterative solvers
 * for regularized saddle-point systems", family 2). On the null space it acts as Schilders' factorization does (Dollar
 * and Wathen, "Incomplete factorization constraint preconditioners for saddle-point matrices").
 *
 * <p>Each column is measured in the unit that gives it a curvature of 1, so that the basis takes those that move most
 * freely. The columns of C compete too, which leaves a row that is far from its bounds out of account.
 */
public final class ImplicitProjection implements Projection {
    private final KernelOptions.Preconditioner kind;
    private final Basis basis = new Basis();
    private final Columns columns = new Columns();
    private final KktMatrix d = new KktMatrix();
    private final Factorization factorsOfD;
    private int n;
    private int order;
    private double[] unit = Room.NO_REALS;
    private double[] rowUnit = Room.NO_REALS;
    private double[] inverseOfD = Room.NO_REALS;
    private double[] spare = Room.NO_REALS;
    private double[] other = Room.NO_REALS;
    private double[] target = Room.NO_REALS;

    /** D is the identity, the block of H, the diagonal of the reduced Hessian, or else the diagonal of H. */
    public ImplicitProjection(KernelOptions options) {
        kind = options.preconditioner();
        factorsOfD = new LdlFactorization(options);
    }

    @Override
    public Result prepare(Saddle k, boolean newPattern, BooleanSupplier cancelled) {
        n = k.n;
        order = k.order;
        unit = Room.atLeast(unit, order);
        inverseOfD = Room.atLeast(inverseOfD, order);
        spare = Room.atLeast(spare, order);
        other = Room.atLeast(other, order);
        target = Room.atLeast(target, order);
        loadColumns(k);
        Result result = basis.choose(columns, cancelled);
        if (result != Result.FACTORED) {
            return result;
        }
        for (int j = 0; j < order; j++) {
            boolean plain = kind == KernelOptions.Preconditioner.IDENTITY && j < n;
            inverseOfD[j] = basis.contains(j) ? 0 : plain ? k.positiveCurvature(j) : 1;
        }
        return switch (kind) {
            case EXACT -> factorBlock(k, cancelled);
            case INCOMPLETE -> findReducedDiagonal(k, cancelled);
            default -> Result.FACTORED;
        };
    }

    private void loadColumns(Saddle k) {
        int[] starts = k.matrix.columnStarts();
        columns.reset(order - n);
        for (int j = 0; j < order; j++) {
            unit[j] = j < n || k.curvature[j] > 0 ? 1 / Math.sqrt(k.positiveCurvature(j)) : 0;
            for (int e = j < n ? k.split[j] : starts[j]; e < starts[j + 1]; e++) {
                if (k.matrix.values()[e] != 0) {
                    columns.add(k.matrix.rowIndices()[e] - n, k.matrix.values()[e] * unit[j]);
                }
            }
            columns.endColumn();
        }
        rowUnit = Room.zeros(rowUnit, order - n);
        int[] rows = columns.indices();
        double[] values = columns.values();
        for (int e = 0; e < columns.size(); e++) {
            rowUnit[rows[e]] = Math.max(rowUnit[rows[e]], Math.abs(values[e]));
        }
        for (int e = 0; e < columns.size(); e++) {
            values[e] /= rowUnit[rows[e]];
        }
    }

    private Result factorBlock(Saddle k, BooleanSupplier cancelled) {
        int[] rows = k.matrix.rowIndices();
        d.reset(n);
        for (int j = 0; j < n; j++) {
            // The excess keeps a semidefinite block definite.
            d.addColumn(k.matrix.labels()[j], 1 + 1e-8);
            for (int e = k.matrix.columnStarts()[j] + 1; e < k.split[j] && !basis.contains(j); e++) {
                if (!basis.contains(rows[e])) {
                    d.addEntry(rows[e], k.matrix.values()[e] * unit[j] * unit[rows[e]]);
                }
            }
        }
        d.markQuasiDefinite();
        factorsOfD.analyse(d);
        return factorsOfD.factor(d, cancelled);
    }

    /** Each column z of the null-space basis costs a solve, and gives the entry z'Mz. */
    private Result findReducedDiagonal(Saddle k, BooleanSupplier cancelled) {
        double[] z = other;
        for (int j = 0; j < order; j++) {
            if (cancelled.getAsBoolean()) {
                return Result.CANCELLED;
            }
            if (unit[j] > 0 && !basis.contains(j)) {
                Arrays.fill(z, 0, order, 0);
                z[j] = 1;
                complete(z, null);
                k.curve(z, spare);
                double curvature = Math.abs(Dense.dot(z, spare, 0, order));
                inverseOfD[j] = curvature > 0 ? 1 / curvature : 1;
            }
        }
        return Result.FACTORED;
    }

    /** The multipliers cancel r on the basis. What they leave of it moves the other columns, and the basis follows. */
    @Override
    public void project(double[] r, double @Nullable [] rightSide, double[] g, double[] y) {
        int[] starts = columns.starts();
        int[] rows = columns.indices();
        double[] values = columns.values();
        for (int j = 0; j < order; j++) {
            spare[j] = r[j] * unit[j];
        }
        basis.solveTransposed(spare);
        for (int j = 0; j < order; j++) {
            double left = r[j] * unit[j];
            for (int e = starts[j]; e < starts[j + 1] && inverseOfD[j] != 0; e++) {
                left -= values[e] * spare[rows[e]];
            }
            g[j] = left * inverseOfD[j];
        }
        for (int i = n; i < order; i++) {
            y[i] = spare[i - n] / rowUnit[i - n];
        }
        if (kind == KernelOptions.Preconditioner.EXACT) {
            factorsOfD.solve(g);
        }
        complete(g, rightSide);
    }

    /** Gives g, which is zero on the basis, the entries there that meet the constraints, and then K's own units. */
    private void complete(double[] g, double @Nullable [] rightSide) {
        int[] starts = columns.starts();
        int[] rows = columns.indices();
        double[] values = columns.values();
        for (int i = n; i < order; i++) {
            spare[i - n] = rightSide == null ? 0 : rightSide[i] / rowUnit[i - n];
        }
        for (int j = 0; j < order; j++) {
            for (int e = starts[j]; e < starts[j + 1] && g[j] != 0; e++) {
                spare[rows[e]] -= values[e] * g[j];
            }
        }
        basis.solve(spare);
        for (int j = 0; j < order; j++) {
            g[j] = (g[j] + (basis.contains(j) ? spare[j] : 0)) * unit[j];
        }
    }

    @Override
    public void solve(double[] b) {
        System.arraycopy(b, n, target, n, order - n);
        Arrays.fill(b, n, order, 0);
        project(b, target, other, b);
        System.arraycopy(other, 0, b, 0, n);
    }

    @Override
    public long nonzeros() {
        return basis.nonzeros() + 2L * columns.size() + factorsOfD.nonzeros();
    }

    @Override
    public double work() {
        return basis.work() + factorsOfD.work();
    }

    @Override
    public void close() {
        factorsOfD.close();
    }
}

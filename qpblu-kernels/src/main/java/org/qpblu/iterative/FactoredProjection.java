package org.qpblu.iterative;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.qpblu.arrays.Dense;
import org.qpblu.ldl.LdlFactorization;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.Factorization.Result;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;

/**
 * The constraint preconditioner {@code [G A'; A -C]}, factored by {@code ldl} (Keller, Gould and Wathen, "Constraint
 * preconditioning for indefinite linear systems"). If rows are dependent, the result of {@link #prepare} is singular,
 * and the solves pass over those rows.
 */
public final class FactoredProjection implements Projection {
    /** The block whose zeros on the diagonal give way to something tiny. */
    public enum Lifted {
        NEITHER,
        VARIABLES,
        ROWS
    }

    private final KktMatrix p = new KktMatrix();
    private final Factorization factors;
    private final KernelOptions.Preconditioner kind;
    private final Lifted lifted;

    /** G is the identity, all that is stored of H, or for any other {@code kind} its diagonal. */
    public FactoredProjection(KernelOptions options, KernelOptions.Preconditioner kind, Lifted lifted) {
        factors = new LdlFactorization(options);
        this.kind = kind;
        this.lifted = lifted;
    }

    @Override
    public Result prepare(Saddle k, boolean newPattern, BooleanSupplier cancelled) {
        KktMatrix source = k.matrix;
        int[] starts = source.columnStarts();
        p.reset(k.n);
        for (int j = 0; j < k.n; j++) {
            p.addColumn(source.labels()[j], diagonal(k, j));
            int first = kind == KernelOptions.Preconditioner.EXACT ? starts[j] + 1 : k.split[j];
            for (int e = first; e < starts[j + 1]; e++) {
                p.addEntry(source.rowIndices()[e], source.values()[e]);
            }
        }
        for (int i = k.n; i < k.order; i++) {
            p.addColumn(source.labels()[i], lifted == Lifted.ROWS ? -k.positiveCurvature(i) : -k.curvature[i]);
        }
        if (source.isQuasiDefinite()) {
            p.markQuasiDefinite();
        }
        if (newPattern) {
            factors.analyse(p);
        }
        return factors.factor(p, cancelled);
    }

    private double diagonal(Saddle k, int j) {
        return switch (kind) {
            case IDENTITY -> 1;
            case EXACT -> k.matrix.values()[k.matrix.columnStarts()[j]] + k.hidden;
            default -> lifted == Lifted.VARIABLES ? k.positiveCurvature(j) : k.curvature[j];
        };
    }

    /** The diagonal of G for a variable, and that of C for a row. */
    public double weight(int index) {
        return Math.abs(p.values()[p.columnStarts()[index]]);
    }

    @Override
    public void solve(double[] b) {
        factors.solve(b);
    }

    /** The equations {@code C a - C y = r} give a, and turn the constraints into {@code A x - C y = d + r}. */
    @Override
    public void project(double[] r, double @Nullable [] d, double[] g, double[] y) {
        int n = p.variables();
        System.arraycopy(r, 0, y, 0, p.order());
        if (d != null) {
            Dense.addMultiple(1, d, y, n, p.order());
        }
        factors.solve(y);
        System.arraycopy(y, 0, g, 0, n);
        for (int i = n; i < p.order(); i++) {
            double c = weight(i);
            g[i] = c > 0 ? y[i] + r[i] / c : 0;
        }
    }

    @Override
    public long nonzeros() {
        return factors.nonzeros();
    }

    @Override
    public double work() {
        return factors.work();
    }

    @Override
    public void close() {
        factors.close();
    }
}

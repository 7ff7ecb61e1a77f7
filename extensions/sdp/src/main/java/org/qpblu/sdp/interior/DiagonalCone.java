package org.qpblu.sdp.interior;

import java.util.Arrays;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.sdp.linear.Cholesky;
import org.qpblu.sdp.linear.Matrices;

/** The nonnegative variables, for which G G' is the square root of x / s. */
final class DiagonalCone implements Cone {
    private final Block block;
    private final double h;
    private final SparseMatrix a;
    private final double[] d;
    private final double[] w;
    private final double[] damping;
    private double[] x = {};
    private double[] s = {};

    DiagonalCone(Block block, int constraints, double h) {
        this.block = block;
        this.h = h;
        d = new double[block.order];
        w = new double[block.order];
        damping = new double[block.order];
        int[] owners = new int[block.values.length];
        for (int k = 0; k < block.constraints.length; k++) {
            Arrays.fill(owners, block.starts[k], block.starts[k + 1], block.constraints[k]);
        }
        a = SparseMatrix.fromTriplets(
                constraints, block.order, owners, block.rows, Matrices.scale(2, block.values.clone()));
    }

    @Override
    public boolean accepts(double[][] u, boolean primal) {
        if (primal) {
            x = u[0];
        } else {
            s = u[0];
        }
        return Arrays.stream(u[0]).allMatch(value -> value > 0);
    }

    @Override
    public boolean rescale() {
        for (int i = 0; i < d.length; i++) {
            d[i] = Math.sqrt(x[i] * s[i]);
            w[i] = x[i] / d[i];
            damping[i] = 1 / (1 + h * w[i] * w[i]);
        }
        return true;
    }

    @Override
    public double[][] scale(double[][] u) {
        return new double[][] {Matrices.scale(w, u[0].clone())};
    }

    @Override
    public double[][] scaleCombination(double[] y) {
        return scale(block.combine(y));
    }

    @Override
    public void subtractImage(double[][] u, double[] target) {
        block.subtractImage(unscale(u), target);
    }

    @Override
    public double[][] unscale(double[][] u) {
        return scale(u);
    }

    @Override
    public double[][] damp(double[][] u) {
        return new double[][] {Matrices.scale(damping, u[0].clone())};
    }

    @Override
    public double[][] affineTarget() {
        return new double[][] {Matrices.scale(-1, d.clone())};
    }

    @Override
    public double[][] target(double mu, double[][] dx) {
        double[] target = new double[d.length];
        Arrays.setAll(target, i -> (mu + dx[0][i] * (d[i] + dx[0][i])) / d[i] - d[i]);
        return new double[][] {target};
    }

    @Override
    public double leastRatio(double[][] step) {
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < d.length; i++) {
            least = Math.min(least, step[0][i] / d[i]);
        }
        return least;
    }

    @Override
    public void addSchur(Cholesky schur) {
        for (int j = 0; j < d.length; j++) {
            for (int p = a.columnStart(j); p < a.columnStart(j + 1); p++) {
                double weight = w[j] * w[j] * damping[j] * a.value(p);
                double[] column = schur.column(a.rowIndex(p));
                for (int q = a.columnStart(j); q <= p; q++) {
                    column[a.rowIndex(q)] += weight * a.value(q);
                }
            }
        }
    }
}

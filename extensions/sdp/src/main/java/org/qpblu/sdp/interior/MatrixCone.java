package org.qpblu.sdp.interior;

import java.util.function.BooleanSupplier;
import org.qpblu.arrays.Dense;
import org.qpblu.sdp.linear.Cholesky;
import org.qpblu.sdp.linear.Eigen;
import org.qpblu.sdp.linear.Lanczos;
import org.qpblu.sdp.linear.Matrices;
import org.qpblu.sdp.linear.Products;

/**
 * A semidefinite block. With X = L L', S = R R' and (R'L)'(R'L) = V D D V', the scaling is G = L V / sqrt(D). The
 * quadratic term is diagonal in the eigenvectors Z of G' G.
 */
final class MatrixCone implements Cone {
    private final Block block;

    /** Whether the constraints need so little of a product that its entries are best found one by one. */
    private final boolean sparse;

    /** Whether there are so few squares that each is best scaled by itself. */
    private final boolean fewSquares;

    private final int n;
    private final double h;
    private final Products products;
    private final SchurShare share;
    private final Cholesky primalFactor;
    private final Cholesky dualFactor;
    private final double[] d;
    private final double[] inverseRoots;
    private double[][] g = {};
    private double[][] gt = {};
    private double[][] z = {};
    private double[][] zt = {};
    private double[][] damping = {};

    MatrixCone(Block block, double h, Products products, BooleanSupplier stopped) {
        this.h = h;
        this.products = products;
        this.block = block;
        n = block.order;
        long squares = 0;
        long entries = 0;
        for (int k = 0; k < block.constraints.length; k++) {
            squares += block.squares[k] == null ? 0 : 1;
            entries += block.squares[k] == null ? block.starts[k + 1] - block.starts[k] : 2L * n;
        }
        sparse = SchurShare.DENSE_SPEEDUP * entries < (double) n * n;
        fewSquares = SchurShare.DENSE_SPEEDUP * squares < n;
        share = new SchurShare(block, products, stopped);
        primalFactor = new Cholesky(n);
        dualFactor = new Cholesky(n);
        d = new double[n];
        inverseRoots = new double[n];
    }

    @Override
    public boolean accepts(double[][] u, boolean primal) {
        return (primal ? primalFactor : dualFactor).factor(u);
    }

    @Override
    public boolean rescale() {
        double[][] l = primalFactor.upper();
        Eigen eigen = Eigen.of(products.gram(products.transposeTimes(dualFactor.upper(), l)), products);
        if (!(eigen.values()[0] > 0)) {
            return false;
        }
        for (int j = 0; j < n; j++) {
            d[j] = Math.sqrt(eigen.values()[j]);
            inverseRoots[j] = 1 / Math.sqrt(d[j]);
            Matrices.scale(inverseRoots[j], eigen.vectors()[j]);
        }
        g = products.times(l, eigen.vectors());
        gt = Matrices.transpose(g);
        if (h > 0) {
            Eigen metric = Eigen.of(products.gram(g), products);
            z = metric.vectors();
            zt = Matrices.transpose(z);
            damping = new double[n][n];
            for (int j = 0; j < n; j++) {
                for (int i = 0; i < n; i++) {
                    damping[j][i] = 1 / (1 + h * Math.abs(metric.values()[i] * metric.values()[j]));
                }
            }
        }
        return true;
    }

    @Override
    public double[][] scale(double[][] u) {
        return products.congruence(gt, u);
    }

    @Override
    public double[][] scaleCombination(double[] y) {
        double[][] u = scale(block.combine(y, !fewSquares));
        for (int k = 0; fewSquares && k < block.constraints.length; k++) {
            Square square = block.squares[k];
            if (square != null) {
                double[] f = square.times(gt);
                for (int j = 0; j < n; j++) {
                    Dense.addMultiple(y[block.constraints[k]] * square.weight() * f[j], f, u[j], 0, n);
                }
            }
        }
        return fewSquares ? Matrices.mirror(u) : u;
    }

    @Override
    public void subtractImage(double[][] u, double[] target) {
        if (!sparse) {
            block.subtractImage(unscale(u), target);
            return;
        }
        double[][] rows = Matrices.transpose(products.times(g, u));
        for (int k = 0; k < block.constraints.length; k++) {
            Square square = block.squares[k];
            if (square != null) {
                target[block.constraints[k]] -= square.weight() * Matrices.dot(square.times(rows), square.times(gt));
                continue;
            }
            for (int e = block.starts[k]; e < block.starts[k + 1]; e++) {
                target[block.constraints[k]] -=
                        2 * block.values[e] * Matrices.dot(rows[block.rows[e]], gt[block.columns[e]]);
            }
        }
    }

    @Override
    public double[][] unscale(double[][] u) {
        return products.congruence(g, u);
    }

    @Override
    public double[][] damp(double[][] u) {
        if (h == 0) {
            return u;
        }
        double[][] rotated = products.congruence(zt, u);
        for (int j = 0; j < n; j++) {
            Matrices.scale(damping[j], rotated[j]);
        }
        return products.congruence(z, rotated);
    }

    @Override
    public double[][] affineTarget() {
        double[][] target = new double[n][n];
        for (int j = 0; j < n; j++) {
            target[j][j] = -d[j];
        }
        return target;
    }

    @Override
    public double[][] target(double mu, double[][] dx) {
        // The predictor's steps add up to -D, so dX dS + dS dX is one symmetric product and a scaling.
        double[][] target = products.gram(dx);
        for (int j = 0; j < n; j++) {
            for (int i = 0; i < n; i++) {
                target[j][i] = dx[j][i] + 2 * target[j][i] / (d[i] + d[j]);
            }
            target[j][j] += mu / d[j] - d[j];
        }
        return target;
    }

    @Override
    public double leastRatio(double[][] step) {
        return Lanczos.least(step, inverseRoots, products);
    }

    @Override
    public void addSchur(Cholesky schur) {
        if (h > 0) {
            share.addGram(products.times(zt, gt), damping, schur);
        } else if (share.prefersGram()) {
            share.addGram(gt, null, schur);
        } else {
            share.addSparse(products.gram(gt), schur);
        }
    }
}

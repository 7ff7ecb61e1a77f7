package org.qpblu.iterative;

import java.util.Arrays;
import org.qpblu.arrays.Dense;
import org.qpblu.arrays.Room;

/**
 * GMRES (Saad and Schultz) on the scaled matrix, without restarts. It is preconditioned from the right, and asks
 * nothing of the preconditioner, which may so be that of an earlier matrix.
 */
public final class Gmres {
    private final Saddle k;
    private final Preconditioner preconditioner;
    private final Allowance allowance;
    private double[][] basis = {};

    /** The columns of the Hessenberg matrix, which the rotations (c, s) make triangular. */
    private double[][] h = {};

    private double[] c = Room.NO_REALS;
    private double[] s = Room.NO_REALS;
    private double[] g = Room.NO_REALS;
    private double[] scale = Room.NO_REALS;
    private double[] work = Room.NO_REALS;

    public Gmres(Saddle k, Preconditioner preconditioner, Allowance allowance) {
        this.k = k;
        this.preconditioner = preconditioner;
        this.allowance = allowance;
    }

    /** Makes room for runs of so many iterations. */
    public void resize(int most) {
        if (h.length != most || work.length < k.order) {
            basis = new double[most + 1][k.order];
            h = new double[most][most + 1];
            c = new double[most];
            s = new double[most];
            g = new double[most + 1];
            work = new double[k.order];
        }
    }

    /** Overwrites {@code x} with the solution for it, once the residual has fallen by the tolerance. */
    public void run(double[] x, double tolerance) {
        scale = preconditioner.residualScales(k);
        g[0] = orthonormalize(x, 0, g);
        double enough = tolerance * g[0];
        int count = 0;
        for (; count < h.length && Math.abs(g[count]) > enough && allowance.next(); count++) {
            System.arraycopy(basis[count], 0, x, 0, k.order);
            unscaleAndPrecondition(x);
            k.matrix.multiply(x, work);
            h[count][count + 1] = orthonormalize(work, count + 1, h[count]);
            rotate(count);
        }
        Arrays.fill(x, 0, k.order, 0);
        for (int j = count - 1; j >= 0; j--) {
            g[j] /= h[j][j];
            Dense.addMultiple(-g[j], h[j], g, 0, j);
            Dense.addMultiple(g[j], basis[j], x, 0, k.order);
        }
        unscaleAndPrecondition(x);
    }

    private void unscaleAndPrecondition(double[] x) {
        for (int i = 0; i < k.order; i++) {
            x[i] *= scale[i];
        }
        preconditioner.solve(x);
    }

    /** Makes basis vector j from a residual, writes its parts along the earlier ones, and returns what was left. */
    private double orthonormalize(double[] residual, int j, double[] parts) {
        double[] v = basis[j];
        for (int i = 0; i < k.order; i++) {
            v[i] = residual[i] / scale[i];
        }
        for (int i = 0; i < j; i++) {
            parts[i] = Dense.dot(v, basis[i], 0, k.order);
            Dense.addMultiple(-parts[i], basis[i], v, 0, k.order);
        }
        double length = Math.sqrt(Dense.dot(v, v, 0, k.order));
        for (int i = 0; length > 0 && i < k.order; i++) {
            v[i] /= length;
        }
        return length;
    }

    private void rotate(int j) {
        double[] column = h[j];
        for (int i = 0; i < j; i++) {
            double upper = c[i] * column[i] + s[i] * column[i + 1];
            column[i + 1] = c[i] * column[i + 1] - s[i] * column[i];
            column[i] = upper;
        }
        double pivot = Math.hypot(column[j], column[j + 1]);
        c[j] = column[j] / pivot;
        s[j] = column[j + 1] / pivot;
        column[j] = pivot;
        g[j + 1] = -s[j] * g[j];
        g[j] *= c[j];
    }
}

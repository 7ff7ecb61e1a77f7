package org.qpblu.studies.iterative;

import java.util.Arrays;
import java.util.function.Consumer;
import org.qpblu.arrays.Dense;
import org.qpblu.arrays.Room;
import org.qpblu.iterative.Allowance;
import org.qpblu.matrix.SymmetricOperator;

/**
 * The minimum-residual method (Paige and Saunders, "Solution of sparse indefinite systems of linear equations"), with
 * a positive definite preconditioner. Without one, it gives the shortest solution of a singular compatible system.
 *
 * <p>Lanczos's recurrence gives vectors v, their preconditioned forms z, and a tridiagonal matrix with delta on its
 * diagonal and gamma beside it. Rotations (c, s) make that triangular, and w are the directions that follow.
 */
final class Minres {
    /** A residual that the matrix shrinks this much lies in its null space, and no step can reduce it. */
    private static final double NULL = 1e-14;

    private final Allowance allowance;
    private double[] v = Room.NO_REALS;
    private double[] vBefore = Room.NO_REALS;
    private double[] z = Room.NO_REALS;
    private double[] q = Room.NO_REALS;
    private double[] w = Room.NO_REALS;
    private double[] wBefore = Room.NO_REALS;
    private int order;

    Minres(Allowance allowance) {
        this.allowance = allowance;
    }

    void resize(int length) {
        order = length;
        v = Room.atLeast(v, order);
        vBefore = Room.atLeast(vBefore, order);
        z = Room.atLeast(z, order);
        q = Room.atLeast(q, order);
        w = Room.atLeast(w, order);
        wBefore = Room.atLeast(wBefore, order);
    }

    /** Overwrites {@code x} with the solution for it, once the preconditioned residual has fallen by the tolerance. */
    void run(SymmetricOperator matrix, Consumer<double[]> preconditioner, double[] x, double tolerance) {
        System.arraycopy(x, 0, v, 0, order);
        preconditioner.accept(x);
        System.arraycopy(x, 0, z, 0, order);
        Arrays.fill(x, 0, order, 0);
        Arrays.fill(vBefore, 0, order, 0);
        Arrays.fill(w, 0, order, 0);
        Arrays.fill(wBefore, 0, order, 0);
        double gamma = Math.sqrt(Dense.dot(z, v, 0, order));
        double residual = gamma;
        double enough = tolerance * residual;
        double c = 1;
        double s = 0;
        double cBefore = 1;
        double sBefore = 0;
        double norm = 0;
        while (Math.abs(residual) > enough && gamma > 0 && allowance.next()) {
            normalize(1 / gamma);
            matrix.multiply(z, q);
            double delta = Dense.dot(q, z, 0, order);
            double gammaNext = nextLanczosVector(delta, gamma, preconditioner);
            double head = c * delta - cBefore * s * gamma;
            norm = Math.max(norm, Math.abs(delta) + gammaNext);
            if (!(Math.abs(head) + Math.abs(c) * gammaNext > NULL * norm)) {
                return;
            }
            double pivot = Math.sqrt(head * head + gammaNext * gammaNext);
            nextDirection(1 / pivot, s * delta + cBefore * c * gamma, sBefore * gamma);
            cBefore = c;
            sBefore = s;
            c = head / pivot;
            s = gammaNext / pivot;
            Dense.addMultiple(c * residual, w, x, 0, order);
            residual *= -s;
            gamma = gammaNext;
        }
    }

    private void normalize(double factor) {
        for (int k = 0; k < order; k++) {
            v[k] *= factor;
            z[k] *= factor;
        }
    }

    /** Moves v on, leaves its preconditioned form in q, and returns its norm. */
    private double nextLanczosVector(double delta, double gamma, Consumer<double[]> preconditioner) {
        double[] next = vBefore;
        for (int k = 0; k < order; k++) {
            q[k] -= delta * v[k] + gamma * next[k];
            next[k] = q[k];
        }
        vBefore = v;
        v = next;
        preconditioner.accept(q);
        return Math.sqrt(Math.max(0, Dense.dot(q, v, 0, order)));
    }

    /** Moves w on, and then z. */
    private void nextDirection(double factor, double near, double far) {
        double[] next = wBefore;
        for (int k = 0; k < order; k++) {
            next[k] = (z[k] - near * w[k] - far * next[k]) * factor;
        }
        wBefore = w;
        w = next;
        double[] spare = z;
        z = q;
        q = spare;
    }
}

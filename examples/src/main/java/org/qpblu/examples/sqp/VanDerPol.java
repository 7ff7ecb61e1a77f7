package org.qpblu.examples.sqp;

import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.matrix.Triplets;

/**
 * Brings a Van der Pol oscillator to rest: minimize the integral of u^2 + p^2 + v^2 over ten seconds, where p' = v and
 * v' = (1 - p^2) v - p + u, from p = 1 and v = 0, with |u| &le; 0.9 and v &ge; -0.25.
 *
 * <p>A stage has three variables: u, then the p and v that it leads to. Its two rows are a backward Euler step. The
 * objective is the integral over the length of a stage, so that its gradient does not shrink with the mesh.
 */
final class VanDerPol implements NonlinearProgram {
    static final double MOST_FORCE = 0.9;
    static final double LEAST_SPEED = -0.25;

    private static final double DURATION = 10;
    private static final double INF = Double.POSITIVE_INFINITY;

    private final int stages;
    private final double dt;
    private final Bounds bounds;

    VanDerPol(int stages) {
        this.stages = stages;
        dt = DURATION / stages;
        double[] lower = {-MOST_FORCE, -INF, LEAST_SPEED};
        double[] upper = {MOST_FORCE, INF, INF};
        bounds = new Bounds(Vectors.of(3 * stages, j -> lower[j % 3]), Vectors.of(3 * stages, j -> upper[j % 3]));
    }

    double integral(double[] x) {
        return dt * objective(x);
    }

    /** A glide to rest at constant speed with no force, which the dynamics do not allow. */
    @Override
    public double[] start() {
        double[] x = new double[3 * stages];
        for (int stage = 0; stage < stages; stage++) {
            x[3 * stage + 1] = 1 - (stage + 1.0) / stages;
            x[3 * stage + 2] = -1 / DURATION;
        }
        return x;
    }

    @Override
    public Bounds bounds() {
        return bounds;
    }

    @Override
    public Bounds constraintBounds() {
        return new Bounds(new double[2 * stages], new double[2 * stages]);
    }

    @Override
    public double objective(double[] x) {
        return Vectors.dot(x, x);
    }

    @Override
    public double[] gradient(double[] x) {
        return Vectors.plus(x, x);
    }

    @Override
    public SymmetricMatrix hessian(double[] x, double[] y) {
        Triplets entries = new Triplets();
        for (int stage = 0; stage < stages; stage++) {
            int u = 3 * stage;
            double weight = 2 * dt * y[2 * stage + 1];
            entries.add(u, u, 2);
            entries.add(u + 1, u + 1, 2 - weight * x[u + 2]);
            entries.add(u + 2, u + 1, -weight * x[u + 1]);
            entries.add(u + 2, u + 2, 2);
        }
        return SymmetricMatrix.fromLowerTriangle(entries.toMatrix(3 * stages, 3 * stages));
    }

    /** That of the objective; BFGS has only the curvature of the dynamics to learn. */
    @Override
    public SymmetricMatrix firstHessian() {
        return SymmetricMatrix.diagonal(Vectors.of(3 * stages, j -> 2));
    }

    @Override
    public double[] constraints(double[] x) {
        double[] defects = new double[2 * stages];
        for (int stage = 0; stage < stages; stage++) {
            int u = 3 * stage;
            double p = x[u + 1];
            double v = x[u + 2];
            defects[2 * stage] = p - (stage == 0 ? 1 : x[u - 2]) - dt * v;
            defects[2 * stage + 1] = v - (stage == 0 ? 0 : x[u - 1]) - dt * ((1 - p * p) * v - p + x[u]);
        }
        return defects;
    }

    @Override
    public SparseMatrix jacobian(double[] x) {
        Triplets entries = new Triplets();
        for (int stage = 0; stage < stages; stage++) {
            int u = 3 * stage;
            int row = 2 * stage;
            double p = x[u + 1];
            double v = x[u + 2];
            entries.add(row, u + 1, 1);
            entries.add(row, u + 2, -dt);
            entries.add(row + 1, u, -dt);
            entries.add(row + 1, u + 1, dt * (2 * p * v + 1));
            entries.add(row + 1, u + 2, 1 - dt * (1 - p * p));
            if (stage > 0) {
                entries.add(row, u - 2, -1);
                entries.add(row + 1, u - 1, -1);
            }
        }
        return entries.toMatrix(2 * stages, 3 * stages);
    }
}

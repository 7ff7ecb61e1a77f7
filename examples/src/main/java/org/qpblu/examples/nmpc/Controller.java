package org.qpblu.examples.nmpc;

import static org.qpblu.examples.nmpc.CartPole.FORCE;
import static org.qpblu.examples.nmpc.CartPole.POSITION;
import static org.qpblu.examples.nmpc.CartPole.STAGE;
import static org.qpblu.examples.nmpc.CartPole.STATES;

import java.util.Arrays;
import org.qpblu.Problem;
import org.qpblu.Settings;
import org.qpblu.Solver;
import org.qpblu.Status;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.matrix.Triplets;

/**
 * The real-time iteration: multiple shooting, with one SQP step for each sample.
 *
 * <p>The plan w holds each stage and then the last state, and its cost is w'Ww/2. The rows are the dynamics, {@code
 * state[k + 1] = F(stage[k])}, linearized about the last plan. H is the exact Hessian of the Lagrangian, W + sum y F'',
 * which is indefinite while the pole swings.
 */
final class Controller implements AutoCloseable {
    static final double MOST_FORCE = 20;

    /** The cart should stay this near to the middle. The limit is soft, so that every sample has an answer. */
    static final double TRACK = 1;

    private static final double INF = Double.POSITIVE_INFINITY;
    private static final double TRACK_LINEAR = 100;
    private static final double TRACK_QUADRATIC = 1000;

    /** A step may change each force by this much: a trust region, since nothing else guards the iteration. */
    private static final double RADIUS = 2;

    private static final double[] WEIGHTS = {2, 10, 0.1, 0.1, 0.02};
    private static final double TERMINAL_FACTOR = 10;

    private final int horizon;
    private final Solver solver;
    private final double[] plan;
    private final double[] y;
    private final double[] z;
    private final double[] linear;
    private final double[] lower;
    private final double[] upper;
    private final double[] rightSide;
    private final double[] hessian;
    private final double[] jacobian;

    /** A controller whose first plan is to rest in this state. */
    Controller(int horizon, double[] state) {
        this.horizon = horizon;
        int n = STAGE * horizon + STATES;
        plan = new double[n];
        y = new double[STATES * horizon];
        z = new double[n];
        linear = new double[n];
        lower = new double[n];
        upper = new double[n];
        rightSide = new double[y.length];
        Arrays.setAll(plan, j -> j % STAGE == FORCE ? 0 : state[j % STAGE]);
        Arrays.setAll(upper, j -> j % STAGE == POSITION ? TRACK : INF);
        Arrays.setAll(lower, j -> -upper[j]);

        Problem pattern = Problem.builder(n)
                .hessian(hessianPattern())
                .rows(jacobianPattern(), rightSide, rightSide)
                .build();
        hessian = pattern.hessian().lowerTriangle().values();
        jacobian = pattern.rowMatrix().values();
        solver = Solver.create(pattern, Settings.defaults());

        // The first position is measured, and stays hard.
        double[] trackLinear = new double[n];
        double[] trackQuadratic = new double[n];
        Arrays.setAll(trackLinear, j -> j > 0 && j % STAGE == POSITION ? TRACK_LINEAR : INF);
        Arrays.fill(trackQuadratic, TRACK_QUADRATIC);
        solver.setSoftBounds(trackLinear, trackQuadratic);
    }

    /** A full block for each stage, and the weights of the last state. */
    private SymmetricMatrix hessianPattern() {
        Triplets entries = new Triplets();
        for (int j = 0; j < STAGE * horizon; j++) {
            for (int i = j; i / STAGE == j / STAGE; i++) {
                entries.add(i, j, 0);
            }
        }
        for (int j = STAGE * horizon; j < plan.length; j++) {
            entries.add(j, j, TERMINAL_FACTOR * WEIGHTS[j % STAGE]);
        }
        return SymmetricMatrix.fromLowerTriangle(entries.toMatrix(plan.length, plan.length));
    }

    /** The rows of a stage hold a full block, and the identity for the next state. */
    private SparseMatrix jacobianPattern() {
        Triplets entries = new Triplets();
        for (int row = 0; row < y.length; row++) {
            int first = row / STATES * STAGE;
            for (int j = 0; j < STAGE; j++) {
                entries.add(row, first + j, 0);
            }
            entries.add(row, first + STAGE + row % STATES, 1);
        }
        return entries.toMatrix(y.length, plan.length);
    }

    /** Moves the plan on by a sample, and improves it by one step from the measured state. */
    Status step(double[] state) {
        System.arraycopy(plan, STAGE, plan, 0, plan.length - STAGE);
        System.arraycopy(y, STATES, y, 0, y.length - STATES);
        solver.shift(STAGE, STATES);

        System.arraycopy(state, 0, plan, 0, STATES);
        System.arraycopy(state, 0, lower, 0, STATES);
        System.arraycopy(state, 0, upper, 0, STATES);
        for (int j = FORCE; j < plan.length; j += STAGE) {
            lower[j] = Math.max(-MOST_FORCE, plan[j] - RADIUS);
            upper[j] = Math.min(MOST_FORCE, plan[j] + RADIUS);
        }
        linearize();
        solver.setHessianValues(hessian);
        solver.setRowMatrixValues(jacobian);
        solver.setLinear(linear);
        solver.setBounds(lower, upper);
        solver.setRowBounds(rightSide, rightSide);
        return solver.solveInto(plan, y, z);
    }

    /** The force to apply now. */
    double force() {
        return plan[FORCE];
    }

    /** Both matrices list their values column by column. */
    private void linearize() {
        Arrays.fill(linear, 0);
        int inHessian = 0;
        int inJacobian = 0;
        for (int stage = 0; stage < horizon; stage++) {
            int first = STAGE * stage;
            int row = STATES * stage;
            Jet[] next = CartPole.advance(plan, first);
            Jet weighted = next[0].affine(0, 0);
            for (int i = 0; i < STATES; i++) {
                weighted = weighted.plus(y[row + i], next[i]);
                rightSide[row + i] = next[i].value();
            }
            for (int j = 0; j < STAGE; j++) {
                // A state's column begins with its 1 in the rows of the stage before.
                inJacobian += stage > 0 && j < STATES ? 1 : 0;
                for (int i = 0; i < STATES; i++) {
                    jacobian[inJacobian++] = -next[i].gradient(j);
                    rightSide[row + i] -= next[i].gradient(j) * plan[first + j];
                }
                // The unknown is the new plan, not the step, so c = (W - H) w.
                for (int i = j; i < STAGE; i++) {
                    double curvature = weighted.hessian(i, j);
                    hessian[inHessian++] = curvature + (i == j ? WEIGHTS[j] : 0);
                    linear[first + i] -= curvature * plan[first + j];
                    linear[first + j] -= i == j ? 0 : curvature * plan[first + i];
                }
            }
        }
    }

    @Override
    public void close() {
        solver.close();
    }
}

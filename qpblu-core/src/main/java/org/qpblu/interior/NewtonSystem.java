package org.qpblu.interior;

import org.qpblu.arrays.Dense;
import org.qpblu.control.WorkCounter;
import org.qpblu.factor.KernelHandle;
import org.qpblu.factor.NewtonFactorizer;
import org.qpblu.spi.Factorization.Result;

/**
 * The quasi-definite matrix {@code [H + W + rho, A'; A, -(1/W + delta)]} of the interior method, where W holds the
 * barrier's curvature on each constraint. The proximal terms rho and delta are as small as the factors allow.
 */
public final class NewtonSystem {
    private static final double LEAST_PRIMAL = 1e-10;
    private static final double LEAST_DUAL = 1e-11;
    private static final double MOST_PROXIMAL = 1e-2;
    private static final double GROWTH = 30;

    /** A solve is refined until its residual is this share of the right-hand side. */
    private static final double ACCURATE = 1e-5;

    /** With a residual above this share, the factors are too poor to use. */
    private static final double USELESS = 1e-2;

    private static final int MOST_REFINEMENTS = 4;

    /** For an indefinite H, rho has a further part that grows until the inertia is right, and decays at each step. */
    private static final double FIRST_LIFT = 1e-6;

    private static final double MOST_LIFT = 1e12;
    private static final double LIFT_GROWTH = 6;
    private static final double LIFT_DECAY = 3;

    private final InteriorProblem problem;
    private final NewtonFactorizer factorizer;
    private final WorkCounter counter;
    private final double[] diagonal;
    private final double[] rightSide;
    private final double[] residual;
    private double boost = 1;
    private double balance;
    private double lift;
    private boolean indefinite;

    public NewtonSystem(InteriorProblem problem, NewtonFactorizer factorizer, WorkCounter counter) {
        this.problem = problem;
        this.factorizer = factorizer;
        this.counter = counter;
        diagonal = new double[problem.size];
        rightSide = new double[problem.size];
        residual = new double[problem.size];
    }

    public void allowIndefinite() {
        indefinite = true;
    }

    /**
     * Factors for these barrier weights; false if cancelled, or if no proximal term helps.
     *
     * @param balance the size of y over that of x, which makes the terms independent of the scale of the objective
     */
    boolean factor(double[] weight, double balance) {
        this.balance = balance;
        lift /= LIFT_DECAY;
        do {
            double rho = LEAST_PRIMAL * boost * balance + lift;
            double delta = LEAST_DUAL * boost / balance;
            for (int k = 0; k < problem.size; k++) {
                diagonal[k] = k < problem.n ? problem.diagonal[k] + weight[k] + rho : -(1 / weight[k] + delta);
                problem.matrix.setDiagonal(k, diagonal[k]);
            }
            Result result = factorizer.factor(problem.matrix);
            if (result == Result.CANCELLED) {
                return false;
            }
            int negatives = factorizer.handle().factors().negativeEigenvalues();
            if (result == Result.FACTORED && (negatives < 0 || negatives == problem.size - problem.n)) {
                return true;
            }
        } while (indefinite ? raiseLift() : stiffen());
        return false;
    }

    private boolean raiseLift() {
        lift = Math.max(LIFT_GROWTH * lift, FIRST_LIFT);
        return lift <= MOST_LIFT;
    }

    /** Raises the proximal terms for the next factorization; false if they are as large as is useful. */
    boolean stiffen() {
        boost *= GROWTH;
        return LEAST_DUAL * boost <= MOST_PROXIMAL;
    }

    /** What a factorization costs, in solves. */
    double solvesPerFactorization() {
        KernelHandle handle = factorizer.handle();
        return handle.factorWork() / (handle.solveWork() + 10.0 * problem.size);
    }

    /** Overwrites {@code b} with the solution; false if an iterative kernel has given up. */
    boolean solve(double[] b) {
        KernelHandle handle = factorizer.handle();
        WorkCounter.Task outer = counter.switchTo(WorkCounter.Task.SOLVE);
        boolean converged = handle.factors().solve(b);
        counter.charge(handle.solveWork() + 10.0 * problem.size);
        counter.switchTo(outer);
        return converged;
    }

    /** Like {@link #solve}, with refinement; false if the solution is of no use. */
    boolean solveAccurately(double[] b) {
        int size = problem.size;
        System.arraycopy(b, 0, rightSide, 0, size);
        boolean converged = solve(b);
        double last = Double.POSITIVE_INFINITY;
        for (int step = 0; ; step++) {
            problem.multiply(diagonal, b, residual);
            counter.charge(2.0 * problem.matrix.nonzeros());
            // Each equation is measured against its diagonal, which the barrier spreads over many magnitudes.
            double missed = 0;
            double wanted = Double.MIN_NORMAL;
            for (int k = 0; k < size; k++) {
                residual[k] = rightSide[k] - residual[k];
                double scale = 1 / ((k < problem.n ? balance : 1 / balance) + Math.abs(diagonal[k]));
                missed += residual[k] * residual[k] * scale;
                wanted += rightSide[k] * rightSide[k] * scale;
            }
            double error = Math.sqrt(missed / wanted);
            if (error <= ACCURATE || !(error < last / 3) || !converged || step == MOST_REFINEMENTS) {
                return error <= USELESS;
            }
            last = error;
            converged = solve(residual);
            Dense.addMultiple(1, residual, b, 0, size);
        }
    }
}

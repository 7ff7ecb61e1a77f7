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

    /** A sweep has no barrier terms to spread the diagonal, and each step of its refinement should gain much. */
    private static final double SWEEP_PRIMAL = 1e-12;

    private static final double SWEEP_DUAL = 1e-13;

    /** Where a variable without curvature is free, those terms drown in the rounding of the pivots, and these serve. */
    private static final double LEVEL_PRIMAL = 1e-7;

    private static final double LEVEL_DUAL = 1e-9;

    /** A solve is refined until its residual is this share of the right-hand side. */
    private static final double ACCURATE = 1e-5;

    /** After a solve with this residual, so many are taken on trust. */
    private static final double AMPLE = 1e-7;

    private static final int UNCHECKED = 4;

    /** With a residual above this share, the factors are too poor to use. */
    private static final double USELESS = 1e-2;

    private static final int MOST_REFINEMENTS = 4;

    /** For an indefinite H the kernel takes no row first, so the factors allow this share of those terms. */
    private static final double INDEFINITE_SHARE = 0.1;

    /**
     * There rho also has a <em>lift</em>, which grows until the inertia is right, and then decays ever faster. It
     * starts as low as the negative curvature that rounded data give a semidefinite H, since a larger one stalls the
     * steps.
     */
    private static final double FIRST_LIFT = 1e-9;

    private static final double MOST_LIFT = 1e12;
    private static final double LIFT_GROWTH = 4;
    private static final double LIFT_DECAY = 2;

    /** A lift below this may be due to rounding. */
    private static final double CLEAR_LIFT = 1e-4;

    /** The inverse of the weight of each row in the last matrix. */
    final double[] softness;

    private final InteriorProblem problem;
    private final NewtonFactorizer factorizer;
    private final WorkCounter counter;
    private final double[] diagonal;
    private final double[] rightSide;
    private final double[] residual;
    private double boost = 1;
    private double balance;
    private double lift;
    private int successes;
    private int unchecked;
    private boolean cancelled;
    private boolean swept;

    public NewtonSystem(InteriorProblem problem, NewtonFactorizer factorizer, WorkCounter counter) {
        this.problem = problem;
        this.factorizer = factorizer;
        this.counter = counter;
        softness = new double[problem.size];
        diagonal = new double[problem.size];
        rightSide = new double[problem.size];
        residual = new double[problem.size];
    }

    /** Forgets what the last problem needed. */
    public void reset() {
        boost = problem.isConvex() ? 1 : INDEFINITE_SHARE;
        balance = 1;
        cancelled = false;
        lift = 0;
        successes = 0;
        unchecked = 0;
    }

    /**
     * Factors for these barrier weights; false if cancelled, or if no proximal term helps.
     *
     * @param balance the size of y over that of x, which makes the terms independent of the scale of the objective
     */
    boolean factor(double[] weight, double balance) {
        this.balance = balance;
        double sufficed = lift;
        lift /= Math.pow(LIFT_DECAY, successes);
        lift = lift < FIRST_LIFT ? 0 : lift;
        successes++;
        while (!factor(weight, LEAST_PRIMAL * boost * balance + lift, LEAST_DUAL * boost / balance)) {
            if (cancelled || (problem.isConvex() ? !stiffen() : lift > MOST_LIFT)) {
                return false;
            }
            if (!problem.isConvex()) {
                successes = 1;
                double raised = Math.max(FIRST_LIFT, lift * (sufficed == 0 ? GROWTH : LIFT_GROWTH));
                lift = lift < sufficed ? sufficed : raised;
            }
        }
        return true;
    }

    /** Factors for a sweep; false if cancelled, or if the inertia is wrong. */
    boolean factorOnce(double[] weight) {
        boolean level = false;
        for (int j = 0; problem.isConvex() && !level && j < problem.n; j++) {
            level = problem.diagonal[j] + weight[j] == 0;
        }
        boolean factored = (!level && factor(weight, SWEEP_PRIMAL, SWEEP_DUAL))
                || (problem.isConvex() && !cancelled && factor(weight, LEVEL_PRIMAL * balance, LEVEL_DUAL / balance));
        swept = factored && problem.isConvex() && !factorizer.isIterating();
        return factored;
    }

    /** Whether it holds the factors of a sweep on a convex problem, which may have had other data. */
    boolean hasSweepFactors() {
        return swept && problem.isConvex();
    }

    private boolean factor(double[] weight, double rho, double delta) {
        swept = false;
        double[] curvature = problem.diagonal;
        for (int j = 0; j < problem.n; j++) {
            diagonal[j] = curvature[j] + weight[j] + rho;
        }
        for (int k = problem.n; k < problem.size; k++) {
            softness[k] = 1 / weight[k];
            diagonal[k] = -(softness[k] + delta);
        }
        for (int k = 0; k < problem.size; k++) {
            problem.matrix.setDiagonal(k, diagonal[k]);
        }
        Result result = factorizer.factor(problem.matrix);
        cancelled = result == Result.CANCELLED;
        if (result != Result.FACTORED) {
            return false;
        }
        int negatives = factorizer.handle().factors().negativeEigenvalues();
        return negatives < 0 || negatives == problem.size - problem.n;
    }

    /** Whether the last barrier problem has had clearly negative curvature. */
    public boolean isLifted() {
        return lift > CLEAR_LIFT;
    }

    /** What a factorization is expected to cost. */
    public double forecast() {
        swept = false;
        factorizer.handle().analyse(problem.matrix);
        return factorizer.handle().factorWork();
    }

    /** Entry k on the diagonal of the last matrix. */
    double diagonal(int k) {
        return diagonal[k];
    }

    /** Overwrites {@code image} with (Hx - A'y, Ax). */
    void multiply(double[] u, double[] image) {
        problem.multiply(problem.diagonal, u, image);
        counter.charge(2.0 * problem.matrix.nonzeros());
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
        if (unchecked > 0) {
            unchecked--;
            return solve(b);
        }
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
                unchecked = step == 0 && error <= AMPLE ? UNCHECKED : 0;
                return error <= USELESS;
            }
            last = error;
            converged = solve(residual);
            Dense.addMultiple(1, residual, b, 0, size);
        }
    }
}

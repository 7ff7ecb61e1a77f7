package org.qpblu.sqp;

/** The immutable result of a nonlinear solve, in the program's own units. Arrays are copies. */
public final class NonlinearSolution {
    private final NonlinearStatus status;
    private final double objective;
    private final double[] x;
    private final double[] y;
    private final double[] z;
    private final Optimality.Errors errors;
    private final Counts counts;
    private final double seconds;

    NonlinearSolution(NonlinearStatus status, ScaledProgram program, Iterate last, Counts counts, double seconds) {
        this.status = status;
        this.counts = counts;
        this.seconds = seconds;
        objective = last.at().f() / program.objectiveScale();
        x = last.at().x();
        y = program.unscaledMultipliers(last.y());
        double weight = status == NonlinearStatus.LOCALLY_INFEASIBLE ? 0 : 1;
        z = Vectors.times(1 / program.objectiveScale(), Optimality.boundMultipliers(program, last, weight));
        errors = Optimality.errors(program, last);
    }

    public NonlinearStatus status() {
        return status;
    }

    public double objective() {
        return objective;
    }

    /** The last point, which is always within the bounds on the variables. */
    public double[] x() {
        return x.clone();
    }

    /**
     * The multipliers of the rows, with grad f = J'y + z: positive at a lower bound, negative at an upper one. At a
     * point that is locally infeasible they are the weighted violations, and J'y + z = 0.
     */
    public double[] y() {
        return y.clone();
    }

    /** The multipliers of the bounds on x. */
    public double[] z() {
        return z.clone();
    }

    /** The largest violation of a row, over the sum of its |J_ij x_j| if that is above 1. */
    public double violation() {
        return errors.violation();
    }

    /**
     * The largest entry of grad f - J'y, over its terms if they are above 1, and likewise the largest effect of a
     * multiplier y_i on those entries. Either may instead be small by complementarity: times the distance to the bound
     * that its sign names, and over |f| if that is above 1.
     */
    public double firstOrderError() {
        return errors.firstOrder();
    }

    /** The steps taken. */
    public long iterations() {
        return counts.iterations;
    }

    /** The points at which f and c were evaluated. */
    public long evaluations() {
        return counts.evaluations;
    }

    /** The points at which the gradient and the Jacobian were evaluated. */
    public long gradientEvaluations() {
        return counts.gradients;
    }

    /** The calls for a Hessian or for a product with one. */
    public long hessianEvaluations() {
        return counts.hessians;
    }

    /** The active-set and interior iterations of the QP solver. */
    public long qpIterations() {
        return counts.qpIterations;
    }

    /** The factorizations of KKT matrices, those of the QP solver included. */
    public long factorizations() {
        return counts.factorizations;
    }

    public double seconds() {
        return seconds;
    }

    @Override
    public String toString() {
        return status.label() + ", objective " + objective + ", " + iterations() + " iterations";
    }
}

package org.qpblu.cli.answer;

import org.qpblu.Status;
import org.qpblu.cli.options.Model;
import org.qpblu.sqp.NonlinearSolution;
import org.qpblu.sqp.NonlinearStatus;

/**
 * The result of one timed solve by the SQP solver.
 *
 * @param solution where that solver ended, and its counts
 * @param proven whether the status has since been shown to hold globally, of a point that may have been refined
 * @param error the largest error in the constraints and the other first-order conditions
 */
public record NonlinearAnswer(
        Model.Nonlinear model,
        NonlinearSolution solution,
        boolean proven,
        double objective,
        double[] x,
        double[] y,
        double[] z,
        double error,
        double seconds)
        implements Result {
    @Override
    public Status status() {
        if (proven && solution.status() != NonlinearStatus.LOCALLY_INFEASIBLE) {
            return Status.OPTIMAL;
        }
        return switch (solution.status()) {
            case FIRST_ORDER_POINT -> Status.LOCAL_OPTIMUM;
            case LOCALLY_INFEASIBLE -> Status.INFEASIBLE;
            case UNBOUNDED -> Status.UNBOUNDED;
            case TIME_LIMIT -> Status.TIME_LIMIT;
            case ITERATION_LIMIT -> Status.ITERATION_LIMIT;
            case CANCELLED -> Status.CANCELLED;
            case STALLED -> Status.NUMERICAL_FAILURE;
        };
    }

    @Override
    public String label() {
        return proven ? status().label() : solution.status().label();
    }

    @Override
    public long iterations() {
        return solution.iterations();
    }

    @Override
    public long factorizations() {
        return solution.factorizations();
    }
}

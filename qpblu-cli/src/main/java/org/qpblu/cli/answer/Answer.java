package org.qpblu.cli.answer;

import org.jspecify.annotations.Nullable;
import org.qpblu.Explanation;
import org.qpblu.Problem;
import org.qpblu.Settings;
import org.qpblu.Solution;
import org.qpblu.Status;

/**
 * The result of one timed solve.
 *
 * @param x the point as the solver wrote it while the clock ran; likewise the multipliers y and z
 * @param solution the status and counts, fetched after the clock stopped
 * @param seconds the time from the problem in memory to the arrays
 * @param explanation why there is no optimum, if that was asked
 */
public record Answer(
        Problem problem,
        double[] x,
        double[] y,
        double[] z,
        Solution solution,
        double seconds,
        @Nullable Explanation explanation)
        implements Result {
    @Override
    public Status status() {
        return solution.status();
    }

    @Override
    public String label() {
        return status().label();
    }

    @Override
    public double objective() {
        return solution.objective();
    }

    @Override
    public long iterations() {
        return solution.statistics().iterations();
    }

    @Override
    public long factorizations() {
        return solution.statistics().factorizations();
    }

    /** This answer with its explanation, if it is infeasible or unbounded. */
    public Answer explained(Settings settings) {
        if (solution.status() != Status.INFEASIBLE && solution.status() != Status.UNBOUNDED) {
            return this;
        }
        return new Answer(problem, x, y, z, solution, seconds, Explanation.of(problem, solution, settings));
    }
}

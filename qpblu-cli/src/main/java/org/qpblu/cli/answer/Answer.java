package org.qpblu.cli.answer;

import org.jspecify.annotations.Nullable;
import org.qpblu.Explanation;
import org.qpblu.Problem;
import org.qpblu.Settings;
import org.qpblu.Solution;
import org.qpblu.Status;
import org.qpblu.sdp.SemidefiniteBound;

/**
 * The result of one timed solve.
 *
 * @param x the point as the solver wrote it while the clock ran; likewise the multipliers y and z
 * @param solution the status and counts, fetched after the clock stopped
 * @param seconds the time from the problem in memory to the arrays
 * @param explanation why there is no optimum, if that was asked
 * @param bound the semidefinite bound beside a local optimum, if that was asked
 */
public record Answer(
        Problem problem,
        double[] x,
        double[] y,
        double[] z,
        Solution solution,
        double seconds,
        @Nullable Explanation explanation,
        @Nullable SemidefiniteBound bound)
        implements Result {
    /** An answer with neither an explanation nor a bound. */
    public Answer(Problem problem, double[] x, double[] y, double[] z, Solution solution, double seconds) {
        this(problem, x, y, z, solution, seconds, null, null);
    }

    /** This answer with a bound that took so much longer. */
    public Answer with(SemidefiniteBound found, double moreSeconds) {
        return new Answer(problem, x, y, z, solution, seconds + moreSeconds, explanation, found);
    }

    @Override
    public Status status() {
        return bound == null ? solution.status() : bound.status();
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
        return new Answer(problem, x, y, z, solution, seconds, Explanation.of(problem, solution, settings), bound);
    }
}

package org.qpblu.cli;

import org.qpblu.Status;
import org.qpblu.cli.system.Failures;

/** The exit statuses of the process. */
final class ExitStatus {
    static final int DONE = 0;
    static final int STOPPED = 1;
    static final int BAD_INPUT = 2;
    static final int INFEASIBLE = 3;
    static final int UNBOUNDED = 4;

    private ExitStatus() {}

    static int of(Status status) {
        return switch (status) {
            case OPTIMAL, LOCAL_OPTIMUM -> DONE;
            case INFEASIBLE -> INFEASIBLE;
            case UNBOUNDED -> UNBOUNDED;
            case TIME_LIMIT, ITERATION_LIMIT, CANCELLED, NUMERICAL_FAILURE -> STOPPED;
        };
    }

    static int of(Throwable failure) {
        return Failures.isBadInput(failure) ? BAD_INPUT : STOPPED;
    }

    /** The status of several solves: bad input, else a stop without an answer, else the first without an optimum. */
    static int worse(int first, int second) {
        return first == DONE || second == BAD_INPUT || (second == STOPPED && first != BAD_INPUT) ? second : first;
    }
}

package org.qpblu.io;

import java.util.List;
import org.qpblu.Problem;

/**
 * A problem whose rows may have quadratic terms. The module {@code qpblu-sqp} solves it.
 *
 * @param problem all but those terms
 * @param terms what is added to the rows of Ax; terms at one position add up
 */
public record Qcqp(Problem problem, List<Term> terms) {
    /** The term {@code coefficient * x[first] * x[second]} of a row. */
    public record Term(int row, int first, int second, double coefficient) {}

    /** Checks that the terms fit the problem, and copies their list. */
    public Qcqp {
        terms = List.copyOf(terms);
        for (Term term : terms) {
            if (Math.min(term.row, Math.min(term.first, term.second)) < 0
                    || term.row >= problem.rows()
                    || Math.max(term.first, term.second) >= problem.variables()
                    || !Double.isFinite(term.coefficient)) {
                throw new IllegalArgumentException(term + " is not finite, or lies outside the problem's "
                        + problem.rows() + " rows and " + problem.variables() + " variables");
            }
        }
    }
}

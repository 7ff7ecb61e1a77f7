package org.qpblu.io.common;

import java.util.function.IntFunction;
import org.qpblu.Domain;
import org.qpblu.Problem;
import org.qpblu.io.text.Diagnostics;

/** The domains of variables as files state them. */
public final class Domains {
    private Domains() {}

    /**
     * Returns the domains on whose meaning solvers agree: a binary variable with other bounds is an integer one.
     *
     * @throws IllegalArgumentException for a binary variable whose bounds lie outside 0 and 1
     */
    public static Domain[] toWrite(Problem problem) {
        double[] lower = problem.lower();
        double[] upper = problem.upper();
        Domain[] domains = new Domain[lower.length];
        for (int j = 0; j < lower.length; j++) {
            Domain given = problem.domain(j);
            if (given == Domain.BINARY && (lower[j] > 1 || upper[j] < 0)) {
                throw new IllegalArgumentException("no file can state the bounds " + lower[j] + " and " + upper[j]
                        + " of the binary variable " + Diagnostics.quote(problem.variableName(j)));
            }
            boolean binary = given == Domain.BINARY && lower[j] == 0 && upper[j] == 1;
            domains[j] = binary ? given : of(given.isInteger(), given.isSemi(), lower[j], upper[j]);
        }
        return domains;
    }

    /** A semi-continuous variable whose bounds hold 0 is an ordinary one. */
    static Domain of(boolean integer, boolean semi, double lower, double upper) {
        if (semi && (lower > 0 || upper < 0)) {
            return integer ? Domain.SEMI_INTEGER : Domain.SEMI_CONTINUOUS;
        }
        return integer ? Domain.INTEGER : Domain.CONTINUOUS;
    }

    /** Gives the first variables of a builder their domains. */
    public static Problem.Builder assign(Problem.Builder problem, int count, IntFunction<Domain> domains) {
        for (int j = 0; j < count; j++) {
            Domain domain = domains.apply(j);
            if (domain != Domain.CONTINUOUS) {
                problem.domain(domain, j);
            }
        }
        return problem;
    }
}

package org.qpblu.cli.answer;

import java.util.stream.IntStream;
import org.qpblu.Domain;
import org.qpblu.Problem;

/** The continuous problems by which a claim about one with integer or semi-continuous variables is judged. */
final class Integrality {
    private Integrality() {}

    /** The problem whose variables take any value between the least and the largest of their domains. */
    static Problem relaxed(Problem problem) {
        double[] lower = problem.lower();
        double[] upper = problem.upper();
        for (int j = 0; j < lower.length; j++) {
            if (problem.domain(j).isSemi()) {
                lower[j] = Math.min(lower[j], 0);
                upper[j] = Math.max(upper[j], 0);
            }
        }
        return problem.toBuilder()
                .bounds(lower, upper)
                .domain(Domain.CONTINUOUS, IntStream.range(0, lower.length).toArray())
                .build();
    }

    /** The largest distance of a variable from a whole number or, if it may be zero, from both zero and its bounds. */
    static Conditions.Worst error(Problem problem, double[] x) {
        double[] lower = problem.lower();
        double[] upper = problem.upper();
        Conditions.Worst worst = new Conditions.Worst(0, "");
        for (int j = 0; j < x.length; j++) {
            Domain domain = problem.domain(j);
            double nearest = domain == Domain.BINARY ? (x[j] < 0.5 ? 0 : 1) : Math.rint(x[j]);
            double error = domain.isInteger() ? Math.abs(x[j] - nearest) : 0;
            if (domain.isSemi() && (lower[j] > 0 || upper[j] < 0)) {
                // As a share of the gap between zero and the bounds, which has no units.
                double end = lower[j] > 0 ? lower[j] : upper[j];
                error = Math.max(error, Math.min(x[j] / end, 1 - x[j] / end));
            }
            if (error > worst.error()) {
                worst = new Conditions.Worst(error, "variable " + problem.variableName(j));
            }
        }
        return worst;
    }
}

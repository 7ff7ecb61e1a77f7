package org.qpblu.cli.answer;

import java.util.LinkedHashMap;
import java.util.Map;
import org.qpblu.Problem;
import org.qpblu.Status;
import org.qpblu.cli.system.Terminal;

/**
 * The judgement of a claim, from the problem's own data. It tests first-order conditions, so for a nonconvex problem
 * it cannot tell a minimizer from a saddle point.
 *
 * @param error the largest error that was measured, or NaN if nothing could be measured
 * @param objective the objective at the point, or NaN if no point was judged
 * @param findings labelled lines for the user
 */
public record Check(Verdict verdict, double error, double objective, Map<String, String> findings) {
    /** How a claim stood up. */
    public enum Verdict {
        /** The optimality conditions hold within the tolerance, or the certificate is valid. */
        SOLVED,
        /** The point is feasible, but there are no multipliers to prove more. */
        FEASIBLE,
        /** An optimum misses the tolerance but not by much, or a certificate is absent or proves nothing. */
        INEXACT,
        /** The point is not what it is said to be. */
        WRONG,
        /** No answer was claimed. */
        UNSOLVED
    }

    /** An optimum that misses this as well as the tolerance is wrong; a certificate that meets it is valid. */
    private static final double LOOSE = 1e-6;

    /** Other tools print the objective with as few as six digits. */
    private static final double SAME_OBJECTIVE = 1e-5;

    /** Judges a claim. One without a status is taken as the claim of an optimum. */
    public static Check of(Problem problem, Claim claim, double tolerance) {
        Conditions conditions = new Conditions(problem);
        double loose = Math.max(LOOSE, tolerance);
        double[] x = claim.x();
        if (claim.status().equals(Status.INFEASIBLE.label())) {
            double[] y = claim.y();
            return certificate(y == null ? Double.NaN : conditions.infeasibility(y), loose);
        }
        if (claim.status().equals(Status.UNBOUNDED.label())) {
            double[] ray = claim.ray();
            return certificate(x == null || ray == null ? Double.NaN : conditions.unboundedness(x, ray), loose);
        }
        boolean optimum = claim.status().isEmpty()
                || claim.status().equals(Status.OPTIMAL.label())
                || claim.status().equals(Status.LOCAL_OPTIMUM.label());
        if (x == null) {
            return new Check(
                    optimum ? Verdict.WRONG : Verdict.UNSOLVED, Double.NaN, Double.NaN, Map.of("point", "not given"));
        }

        Map<String, String> findings = new LinkedHashMap<>();
        double objective = conditions.objective(x);
        double stated = claim.figure("objective");
        double scale = Math.max(1, Math.max(Math.abs(objective), Math.abs(problem.offset())));
        boolean misstated = Math.abs(stated - objective) > SAME_OBJECTIVE * scale;
        findings.put("objective", objective + (misstated ? ", but the answer says " + stated : ""));
        double error = note(findings, "primal error", conditions.primal(x));
        double[] y = problem.rows() == 0 ? new double[0] : claim.y();
        if (y == null) {
            findings.put("multipliers", "not given, so only feasibility is checked");
        } else {
            double[] z = claim.z() == null ? conditions.impliedZ(x, y) : claim.z();
            error = Math.max(error, note(findings, "dual error", conditions.dual(x, y, z)));
            error = Math.max(error, note(findings, "gap", new Conditions.Worst(conditions.gap(x, y, z), "")));
        }

        if (!optimum) {
            return new Check(Verdict.UNSOLVED, error, objective, findings);
        }
        if (misstated || !(error <= loose)) {
            return new Check(Verdict.WRONG, error, objective, findings);
        }
        return new Check(
                error > tolerance ? Verdict.INEXACT : y == null ? Verdict.FEASIBLE : Verdict.SOLVED,
                error,
                objective,
                findings);
    }

    private static Check certificate(double error, double tolerance) {
        String finding = Double.isFinite(error) ? Terminal.format("error %.1e", error) : "absent, or proves nothing";
        return new Check(
                error <= tolerance ? Verdict.SOLVED : Verdict.INEXACT,
                error,
                Double.NaN,
                Map.of("certificate", finding));
    }

    private static double note(Map<String, String> findings, String label, Conditions.Worst worst) {
        findings.put(
                label,
                Terminal.format("%.1e", worst.error()) + (worst.place().isEmpty() ? "" : " at " + worst.place()));
        return worst.error();
    }
}

package org.qpblu.cli.answer;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.qpblu.Problem;
import org.qpblu.Status;
import org.qpblu.cli.system.Terminal;
import org.qpblu.io.Qcqp;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.sqp.NonlinearStatus;

/**
 * The judgement of a claim, from the problem's own data. It tests first-order conditions, and convexity where the claim
 * is {@code optimal}. So it cannot tell a local minimizer from a saddle point.
 *
 * @param error the largest of the primal error, the dual error and the gap, or the error of a certificate; NaN if
 *     nothing could be measured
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
        /** An optimum misses the tolerance but not by much, or the claim is not proven. */
        INEXACT,
        /** The point is not what it is said to be. */
        WRONG,
        /** No answer was claimed. */
        UNSOLVED
    }

    /** An optimum that misses this as well as the tolerance is wrong. */
    private static final double LOOSE = 1e-6;

    /** Other tools print the objective with as few as six digits. */
    private static final double SAME_OBJECTIVE = 1e-5;

    /** Judges a claim. One without a status is taken as the claim of an optimum. */
    public static Check of(Problem problem, Claim claim, double tolerance) {
        return of(new Qcqp(problem, List.of()), claim, tolerance);
    }

    /** The same where rows may be quadratic. If any is, a certificate proves nothing. */
    public static Check of(Qcqp qcqp, Claim claim, double tolerance) {
        Problem problem = qcqp.problem();
        if (!problem.isContinuous()) {
            return ofIntegers(qcqp, claim, tolerance);
        }
        return ofContinuous(qcqp, claim, problem.rows() == 0 ? new double[0] : claim.y(), tolerance);
    }

    /** Without multipliers y, only the feasibility of a point is judged. */
    private static Check ofContinuous(Qcqp qcqp, Claim claim, double @Nullable [] y, double tolerance) {
        Problem problem = qcqp.problem();
        boolean linear = qcqp.terms().isEmpty();
        double[] x = claim.x();
        if (claim.status().equals(Status.INFEASIBLE.label())) {
            return certificate(y == null || !linear ? Double.NaN : new Proofs(new Equations(problem)).infeasibility(y));
        }
        if (claim.status().equals(Status.UNBOUNDED.label())) {
            double[] ray = claim.ray();
            return x == null || ray == null || !linear ? certificate(Double.NaN) : ray(problem, x, ray, tolerance);
        }
        if (x == null) {
            Verdict verdict = claimsOptimum(claim) ? Verdict.WRONG : Verdict.UNSOLVED;
            return new Check(verdict, Double.NaN, Double.NaN, Map.of("point", "not given"));
        }
        if (linear) {
            return point(problem, claim, x, y, Curvature::isConvex, tolerance);
        }
        double[] weights = y == null ? new double[problem.rows()] : y;
        QuadraticRows rows = new QuadraticRows(qcqp);
        return point(
                rows.subproblem(x, weights), claim, x, y, equations -> rows.hasConvexLagrangian(weights), tolerance);
    }

    /** Only a search confirms an optimum. So a point is at best feasible, and a certificate is the relaxation's. */
    private static Check ofIntegers(Qcqp qcqp, Claim claim, double tolerance) {
        Problem relaxed = Integrality.relaxed(qcqp.problem());
        double[] x = claim.x();
        if (x == null || claim.status().equals(Status.INFEASIBLE.label())) {
            return of(new Qcqp(relaxed, qcqp.terms()), claim, tolerance);
        }
        Check check = ofContinuous(new Qcqp(relaxed, qcqp.terms()), claim, null, tolerance);
        Map<String, String> findings = new LinkedHashMap<>(check.findings);
        findings.remove("multipliers");
        double error = note(findings, "integrality", Integrality.error(qcqp.problem(), x));
        findings.put("optimality", "not checked, since that takes branch and bound");
        Verdict verdict = check.verdict;
        if (error > tolerance && verdict != Verdict.UNSOLVED && verdict != Verdict.WRONG) {
            verdict = error > LOOSE ? Verdict.WRONG : Verdict.INEXACT;
        }
        return new Check(verdict, Math.max(error, check.error), check.objective, findings);
    }

    private static boolean claimsOptimum(Claim claim) {
        return claim.status().isEmpty()
                || claim.status().equals(Status.OPTIMAL.label())
                || claim.status().equals(Status.LOCAL_OPTIMUM.label())
                || claim.status().equals(NonlinearStatus.FIRST_ORDER_POINT.label());
    }

    private static Check point(
            Problem problem,
            Claim claim,
            double[] x,
            double @Nullable [] y,
            Predicate<Equations> convex,
            double tolerance) {
        Conditions conditions = new Conditions(problem);
        Map<String, String> findings = new LinkedHashMap<>();
        double objective = conditions.objective(x);
        double stated = claim.figure("objective");
        double scale = Math.max(1, Math.max(Math.abs(objective), Math.abs(problem.offset())));
        boolean misstated = Math.abs(stated - objective) > SAME_OBJECTIVE * scale;
        findings.put("objective", objective + (misstated ? ", but the answer says " + stated : ""));
        double error = note(findings, "primal error", conditions.primal(x));
        Equations equations = new Equations(problem);
        UnitFreeError unitFree;
        if (y == null) {
            findings.put("multipliers", "not given, so only feasibility is checked");
            unitFree = feasibility(problem, x);
        } else {
            double[] z = claim.z() == null ? conditions.impliedZ(x, y) : claim.z();
            error = Math.max(error, note(findings, "dual error", conditions.dual(x, y, z)));
            error = Math.max(error, note(findings, "gap", new Conditions.Worst(conditions.gap(x, y, z), "")));
            unitFree = new UnitFreeError(equations, equations.unknowns(x, y, z), conditions.objectiveSize(x));
        }
        boolean exact = note(findings, "unit-free error", unitFree.measure(tolerance)) <= tolerance;

        Verdict verdict;
        if (!claimsOptimum(claim)) {
            verdict = Verdict.UNSOLVED;
        } else if (misstated || !(error <= Math.max(LOOSE, tolerance)) || (!exact && unitFree.isGross())) {
            verdict = Verdict.WRONG;
        } else if (error > tolerance || !exact) {
            verdict = Verdict.INEXACT;
        } else if (y == null) {
            verdict = Verdict.FEASIBLE;
        } else if (claim.status().equals(Status.OPTIMAL.label()) && !convex.test(equations)) {
            String shape = problem.isMaximization() ? "concave" : "convex";
            findings.put(
                    "convexity", "not " + shape + " on the equalities, so the point is only known to be stationary");
            // A gap says that the claim rests on a bound, which is not checked, as with integer variables.
            verdict = Double.isNaN(claim.figure("gap")) ? Verdict.INEXACT : Verdict.FEASIBLE;
        } else {
            verdict = Verdict.SOLVED;
        }
        return new Check(verdict, error, objective, findings);
    }

    /** A point is feasible if it is optimal, with zero multipliers, once the objective is taken away. */
    private static UnitFreeError feasibility(Problem problem, double[] x) {
        int n = problem.variables();
        Equations equations = new Equations(problem.toBuilder()
                .hessian(SymmetricMatrix.zero(n))
                .linear(new double[n])
                .build());
        return new UnitFreeError(equations, Arrays.copyOf(x, equations.order), 0);
    }

    private static Check ray(Problem problem, double[] x, double[] ray, double tolerance) {
        Check direction = certificate(new Proofs(new Equations(problem)).unboundedness(x, ray));
        Map<String, String> findings = new LinkedHashMap<>(direction.findings());
        double error = note(findings, "unit-free error", feasibility(problem, x).measure(tolerance));
        Verdict verdict = error <= tolerance ? direction.verdict() : Verdict.INEXACT;
        return new Check(verdict, Math.max(error, direction.error()), Double.NaN, findings);
    }

    private static Check certificate(double error) {
        String finding = Double.isFinite(error) ? Terminal.format("error %.1e", error) : "absent, or proves nothing";
        return new Check(
                error <= Sums.VANISHED ? Verdict.SOLVED : Verdict.INEXACT,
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

package org.qpblu;

import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serial;
import java.io.Serializable;
import java.util.Objects;
import java.util.Set;
import org.qpblu.check.Answer;
import org.qpblu.check.OptimalityCheck;
import org.qpblu.control.Termination;
import org.qpblu.solve.Session;

/**
 * The immutable result of one solve. At an optimum Hx + c = A'y + z. When minimizing, a multiplier is nonnegative on a
 * lower bound, nonpositive on an upper bound and exactly zero off the working set; maximizing reverses the signs.
 */
@SuppressWarnings("serial") // Its stored form is serialized, and never its fields.
public final class Solution implements Serializable {
    /** What a solve took over from the one before. */
    public enum Reuse {
        /** The scale factors of rows and variables. */
        SCALING,
        /** The working set, from the last solve or from the caller. */
        WORKING_SET,
        /** The ordering and symbolic analysis of the KKT matrix. */
        ANALYSIS,
        /** The numerical factors and their block-LU updates. */
        FACTORS
    }

    private static final double[] NO_RAY = {};

    private final Status status;
    private final double objective;
    private final double bound;
    private final boolean provenStrict;
    private final double hessianShift;
    private final double[] x;
    private final double[] y;
    private final double[] z;
    private final double[] ray;
    private final WorkingSet workingSet;
    private final Residuals residuals;
    private final double unitFreeError;
    private final Statistics statistics;
    private final Set<Reuse> reused;

    Solution(Session session) {
        this(session, session.method().answer(), session.method().activity());
    }

    Solution(Session session, Answer answer, byte[] activity) {
        this(
                SessionConversion.status(session.end(), session),
                answer,
                session.method().check(),
                session.method().objective(),
                session.method().bound(),
                session.end() == Termination.DONE && session.method().isProvenStrict(),
                session.method().hessianShift(),
                activity,
                new Statistics(session.counter(), session.seconds()),
                SessionConversion.reused(session));
    }

    Solution(
            Status status,
            Answer answer,
            OptimalityCheck check,
            double objective,
            double bound,
            boolean provenStrict,
            double hessianShift,
            byte[] activity,
            Statistics statistics,
            Set<Reuse> reused) {
        this.status = status;
        this.objective = objective;
        this.bound = bound;
        this.provenStrict = provenStrict;
        this.hessianShift = hessianShift;
        this.statistics = statistics;
        this.reused = reused;
        x = answer.x().clone();
        y = answer.y().clone();
        z = answer.z().clone();
        ray = status == Status.UNBOUNDED ? answer.ray().clone() : NO_RAY;
        workingSet = SessionConversion.workingSet(activity, x.length);
        residuals = new Residuals(check.primal(), check.dual(), check.gap());
        unitFreeError = check.error();
    }

    Solution(StoredForms.SolutionForm form, Status status, Statistics statistics, Set<Reuse> reused) {
        this.status = status;
        this.statistics = statistics;
        this.reused = reused;
        objective = form.objective();
        bound = Objects.requireNonNullElse(form.bound(), Double.NaN);
        provenStrict = form.provenStrict();
        hessianShift = form.hessianShift();
        x = form.x().clone();
        y = form.y().clone();
        z = form.z().clone();
        ray = form.ray().clone();
        workingSet = form.workingSet();
        residuals = new Residuals(form.primal(), form.dual(), form.gap());
        unitFreeError = form.unitFreeError();
    }

    /** How the solve ended. */
    public Status status() {
        return status;
    }

    /**
     * The objective at {@link #x()}, with the offset and with any penalty or regularization term. With integer
     * variables it is infinitely bad if no integer point has been found.
     */
    public double objective() {
        return objective;
    }

    /** With integer or semi-continuous variables, what no point can be better than, whatever the status; else NaN. */
    public double bound() {
        return bound;
    }

    /**
     * Whether the point is proven to be a strict optimum: no other point near it is as good, and for a convex problem
     * no other point at all. The proof is positive curvature along every direction that keeps the constraints with
     * nonzero multipliers active. False means only that there is no proof.
     */
    public boolean isProvenStrict() {
        return provenStrict;
    }

    /**
     * What {@link Settings#convexify()} added to each diagonal entry of H; negative when maximizing. Unless it is 0,
     * everything here, the status too, is about the problem with that H.
     */
    public double hessianShift() {
        return hessianShift;
    }

    /** A copy of the point. After a limit or a failure it is the last one reached, which may be infeasible. */
    public double[] x() {
        return x.clone();
    }

    /**
     * A copy of the row multipliers. When the problem is infeasible they are a certificate: with z = -A'y, the sum of
     * each multiplier times its bound (the lower if it is positive, the upper if negative) is positive.
     */
    public double[] y() {
        return y.clone();
    }

    /** A copy of the bound multipliers. */
    public double[] z() {
        return z.clone();
    }

    /** A copy of the direction of endless improvement; empty unless the status is {@link Status#UNBOUNDED}. */
    public double[] ray() {
        return ray.clone();
    }

    /** The final working set, which can start another solve. */
    public WorkingSet workingSet() {
        return workingSet;
    }

    /** The residuals of the optimality conditions, on the unscaled problem. */
    public Residuals residuals() {
        return residuals;
    }

    /**
     * The error in the optimality conditions by a measure that no change of units alters, and that a point cannot
     * shrink by being huge. At an optimum it is within the tolerance, as the {@link #residuals()} are.
     */
    public double unitFreeError() {
        return unitFreeError;
    }

    /** What the solve cost. */
    public Statistics statistics() {
        return statistics;
    }

    /** What this solve began with from earlier ones; empty for a first, cold solve. */
    public Set<Reuse> reused() {
        return reused;
    }

    @Override
    public String toString() {
        return status.label() + ", objective " + objective + ", " + statistics.iterations() + " iterations";
    }

    @Serial
    private Object writeReplace() {
        return StoredForms.SolutionForm.of(this);
    }

    @Serial
    private void readObject(ObjectInputStream in) throws InvalidObjectException {
        throw StoredForms.bypassed("a solution");
    }
}

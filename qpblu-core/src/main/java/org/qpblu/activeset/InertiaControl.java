package org.qpblu.activeset;

import org.qpblu.control.Termination;
import org.qpblu.control.Trouble;
import org.qpblu.kkt.KktSystem;

/** Keeps the invariant of the method: factors of a nonsingular KKT matrix with a positive definite reduced Hessian. */
public final class InertiaControl {
    /** Fresh factors whose refined solves leave a larger residual need stricter pivoting. */
    private static final double POOR = 1e-11;

    /** With a larger residual than this, the point means nothing. */
    private static final double USELESS = 1e-4;

    private final WorkingState point;
    private final KktSystem kkt;
    private boolean convex = true;
    private boolean mayHold = true;

    public InertiaControl(WorkingState point) {
        this.point = point;
        kkt = point.kkt;
    }

    /** Says whether H is known to be positive semidefinite, in which case nonsingularity is enough. */
    public void setConvex(boolean isConvex) {
        if (convex && !isConvex) {
            // Their inertia has not been checked.
            kkt.discardFactors();
        }
        convex = isConvex;
        mayHold = true;
    }

    /** Says whether negative curvature gets temporary bounds, whose pivots can cost much fill, or is a breakdown. */
    public void allowHolding(boolean allowed) {
        mayHold = allowed;
    }

    /** What {@link #setConvex} last said. */
    public boolean isConvex() {
        return convex;
    }

    /** Factors the working set after repairing it. The point is not touched. */
    public Termination factor() {
        KktSystem.Result outcome = kkt.factor(!convex);
        return outcome == KktSystem.Result.INDEFINITE && mayHold ? factorHolding() : translate(outcome);
    }

    /** Like {@link #factor}, for a working set that is likely to need temporary bounds against negative curvature. */
    public Termination factorHolding() {
        return translate(kkt.factorHolding());
    }

    private static Termination translate(KktSystem.Result outcome) {
        return switch (outcome) {
            case READY -> Termination.DONE;
            case CANCELLED -> Termination.LIMIT;
            case INDEFINITE -> Termination.BREAKDOWN;
        };
    }

    /** Factors if there are no factors, puts every held entry into its range, and solves for the rest. */
    public Termination solveOnWorkingSet() {
        boolean poor = false;
        while (true) {
            boolean fresh = poor || kkt.isDue();
            if (fresh) {
                Termination outcome = factor();
                if (outcome != Termination.DONE) {
                    return outcome;
                }
                if (kkt.removed() > 0) {
                    point.snapToBounds();
                }
            }
            point.solveOnWorkingSet();
            if (point.error() <= POOR || (fresh && !kkt.report(Trouble.POOR_FACTORS))) {
                return point.error() <= USELESS ? Termination.DONE : Termination.BREAKDOWN;
            }
            poor = true;
        }
    }

    /** Like {@link #solveOnWorkingSet}, where only updates of the working set have followed the last such solve. */
    Termination solveForChanges() {
        if (!kkt.isDue()) {
            point.minimizer.solveForChanges();
            if (point.error() <= POOR) {
                return Termination.DONE;
            }
        }
        return solveOnWorkingSet();
    }

    /** Like {@link #solveOnWorkingSet}, from a start that may hold entries at absurd values. */
    public Termination start() {
        Termination outcome = solveOnWorkingSet();
        if (!outcome.isStopped() && convex && kkt.isValid() && point.minimizer.hasFarHeld()) {
            point.zeroDrift();
            outcome = solveOnWorkingSet();
            point.snapToBounds();
        }
        return outcome;
    }

    /** Refactors and corrects the point. A repair holds what it removes where it is, so the point stays. */
    public Termination refactor() {
        while (true) {
            Termination outcome = factor();
            if (outcome != Termination.DONE) {
                return outcome;
            }
            point.refresh(false);
            if (point.error() <= POOR || !kkt.report(Trouble.POOR_FACTORS)) {
                return point.error() <= USELESS ? Termination.DONE : Termination.BREAKDOWN;
            }
        }
    }
}

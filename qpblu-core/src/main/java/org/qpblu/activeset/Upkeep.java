package org.qpblu.activeset;

import org.qpblu.kkt.KktSystem;

/** Keeps the invariant of the method: factors of a nonsingular KKT matrix with a positive definite reduced Hessian. */
public final class Upkeep {
    /** Fresh factors whose refined solves leave a larger residual need stricter pivoting. */
    private static final double POOR = 1e-11;

    /** With a larger residual than this, the point means nothing. */
    private static final double USELESS = 1e-4;

    private final Iterate point;
    private final KktSystem kkt;
    private boolean convex = true;

    Upkeep(Iterate point) {
        this.point = point;
        kkt = point.kkt;
    }

    /** Says whether H is known to be positive semidefinite, in which case nonsingularity is enough. */
    public void setConvex(boolean isConvex) {
        convex = isConvex;
    }

    /** What {@link #setConvex} last said. */
    public boolean isConvex() {
        return convex;
    }

    /** Factors the working set after repairing it. The point is not touched. */
    public Outcome factor() {
        KktSystem.Outcome outcome = kkt.factor(!convex);
        return outcome == KktSystem.Outcome.INDEFINITE ? factorHolding() : translate(outcome);
    }

    /** Like {@link #factor}, for a working set that is likely to need temporary bounds against negative curvature. */
    public Outcome factorHolding() {
        return translate(kkt.factorHolding());
    }

    private static Outcome translate(KktSystem.Outcome outcome) {
        return switch (outcome) {
            case READY -> Outcome.DONE;
            case CANCELLED -> Outcome.STOPPED;
            case INDEFINITE -> Outcome.FAILED;
        };
    }

    /** Factors if there are no factors, puts every held entry into its range, and solves for the rest. */
    public Outcome jump() {
        while (true) {
            boolean fresh = kkt.isDue();
            if (fresh) {
                Outcome outcome = factor();
                if (outcome != Outcome.DONE) {
                    return outcome;
                }
                if (kkt.removed() > 0) {
                    point.tidy();
                }
            }
            point.jump();
            if (point.error() <= POOR || (fresh && !kkt.tighten())) {
                return point.error() <= USELESS ? Outcome.DONE : Outcome.FAILED;
            }
            kkt.invalidate();
        }
    }

    /** Like {@link #jump}, from a start that may hold entries at absurd values. */
    public Outcome start() {
        Outcome outcome = jump();
        if (outcome != Outcome.STOPPED && convex && kkt.isValid() && point.followers.hasFarHeld()) {
            point.zeroFreelyHeld();
            outcome = jump();
            point.tidy();
        }
        return outcome;
    }

    /** Refactors and corrects the point. A repair holds what it removes where it is, so the point stays. */
    public Outcome refactor() {
        while (true) {
            Outcome outcome = factor();
            if (outcome != Outcome.DONE) {
                return outcome;
            }
            point.refresh(false);
            if (point.error() <= POOR || !kkt.tighten()) {
                return point.error() <= USELESS ? Outcome.DONE : Outcome.FAILED;
            }
        }
    }
}

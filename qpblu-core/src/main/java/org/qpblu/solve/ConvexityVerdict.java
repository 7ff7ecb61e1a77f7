package org.qpblu.solve;

import org.jspecify.annotations.Nullable;
import org.qpblu.activeset.WorkingState;
import org.qpblu.control.Limits;
import org.qpblu.control.Options;
import org.qpblu.data.ScaledQp;
import org.qpblu.data.UserData;
import org.qpblu.kkt.Convexity;
import org.qpblu.kkt.Convexity.Verdict;
import org.qpblu.precise.PreciseSolver;

/** Keeps the verdict on convexity from solve to solve, since one that rests on an inertia costs a factorization. */
final class ConvexityVerdict implements AutoCloseable {
    private final WorkingState point;
    private final Verifier verifier;
    private final UserData data;
    private final ScaledQp qp;
    private final Limits limits;
    private final Convexity convexity;
    private final boolean assumed;

    /** The constraints that were hard equalities when a verdict other than convex was reached. */
    private boolean[] equalities = {};

    private @Nullable Verdict verdict;

    ConvexityVerdict(UserData data, WorkingState point, Verifier verifier, Options options, Limits limits) {
        this.data = data;
        this.point = point;
        this.verifier = verifier;
        this.limits = limits;
        qp = point.qp;
        assumed = options.assumeConvex();
        convexity = new Convexity(qp, options.kernelOptions().threads(), point.counter, limits::mustStop);
    }

    /** Notes a change of A or new terms of H, or else a new H. */
    void forget(boolean newHessian) {
        verdict = null;
        if (newHessian) {
            convexity.forget();
        }
    }

    /** Takes the result of another method's test, which is NaN if there has been none. */
    void accept(double slack) {
        if (!Double.isNaN(slack)) {
            convexity.accept(slack);
        }
    }

    /** Whether H is positive semidefinite to rounding. */
    boolean isSemidefinite() {
        return convexity.isConvex() && (!convexity.isBarelyConvex() || convexity.isConvexWithin(0));
    }

    /** The verdict on the scaled problem as it is now. */
    Verdict verdict() {
        if (assumed) {
            return Verdict.CONVEX;
        }
        if (verdict != null && (verdict == Verdict.CONVEX || !replaceEqualities())) {
            return verdict;
        }
        verdict = null;
        if (qp.isProximal() && !convexity.isConvex()) {
            // The proximal terms of the last solve would make the equalities look soft.
            qp.removeProximalTerms();
        }
        Verdict found = convexity.verdict();
        if (found == Verdict.CONVEX_ON_EQUALITIES && hidesNegativeCurvature()) {
            found = Verdict.UNPROVEN;
        }
        if (found != Verdict.CONVEX) {
            replaceEqualities();
        }
        verdict = limits.reached() == null ? found : null;
        return found;
    }

    private boolean hidesNegativeCurvature() {
        ScaledQp scaled = qp.fitted(data);
        boolean doubtful = convexity.isDoubtful();
        if (!qp.scaling.isFitted()) {
            try (Convexity again = new Convexity(scaled, 1, point.counter, limits::mustStop)) {
                if (again.verdict() == Verdict.UNPROVEN) {
                    return true;
                }
                doubtful = again.isDoubtful();
            }
        }
        return doubtful
                && Recovery.isSmall(qp)
                && new PreciseSolver(scaled, point, point.counter, verifier, false)
                        .findsNegativeCurvature(this::isHardEquality, Recovery.WORK_TO_IMPROVE);
    }

    /**
     * Whether the last answer is a global minimizer. An H that is convex only within the slack for short decimals can
     * take from the objective what that slack gives between the point and the furthest bounds.
     */
    boolean coversBounds() {
        return !convexity.isBarelyConvex()
                || convexity.isConvexWithin(data.harmlessSlack(
                        verifier.answer().x(), verifier.check().objectiveSize()));
    }

    private boolean isHardEquality(int k) {
        return qp.lower[k] == qp.upper[k]
                && qp.weight[k] == Double.POSITIVE_INFINITY
                && (k < qp.n || data.dualRegularization == 0);
    }

    /** Lists the equalities afresh, and returns whether they differ from those before. */
    private boolean replaceEqualities() {
        if (equalities.length != qp.size) {
            equalities = new boolean[qp.size];
        }
        boolean changed = false;
        for (int k = 0; k < qp.size; k++) {
            boolean hard = isHardEquality(k);
            changed |= hard != equalities[k];
            equalities[k] = hard;
        }
        return changed;
    }

    @Override
    public void close() {
        convexity.close();
    }
}

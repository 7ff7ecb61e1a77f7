package org.qpblu;

import org.jspecify.annotations.Nullable;
import org.qpblu.kkt.Convexity;
import org.qpblu.kkt.Convexity.Verdict;
import org.qpblu.kkt.KktSystem;
import org.qpblu.precise.PreciseSolver;
import org.qpblu.prepare.Model;
import org.qpblu.prepare.Source;
import org.qpblu.spi.KernelOptions;

/** Keeps the verdict on convexity from solve to solve, since one that rests on an inertia costs a factorization. */
final class LastVerdict {
    /** The share of the objective that a barely convex H may be able to gain elsewhere. */
    private static final double MOST_LOSS = 1e-6;

    private final Parts parts;
    private final Source source;
    private final Model model;
    private final KktSystem kkt;
    private final Monitor monitor;
    private final Convexity convexity;

    /** The constraints that were hard equalities when a verdict other than convex was reached. */
    private boolean[] equalities = {};

    private @Nullable Verdict verdict;

    LastVerdict(Parts parts, Convexity convexity) {
        this.parts = parts;
        this.convexity = convexity;
        source = parts.source();
        model = parts.model();
        kkt = parts.kkt();
        monitor = parts.monitor();
    }

    /** Notes a change of H, of its updates or of A. */
    void forget() {
        verdict = null;
    }

    /** The verdict on the model as it is now. */
    Verdict get() {
        if (verdict != null && (verdict == Verdict.CONVEX || !replaceEqualities())) {
            return verdict;
        }
        verdict = null;
        if (model.isProximal() && !convexity.isConvex()) {
            // The proximal terms of the last solve would make the equalities look soft.
            model.loadRegularization(source);
            kkt.invalidate();
        }
        Verdict found = convexity.verdict();
        if (found == Verdict.CONVEX_ON_EQUALITIES && hidesNegativeCurvature()) {
            found = Verdict.UNPROVEN;
        }
        if (found != Verdict.CONVEX) {
            replaceEqualities();
        }
        verdict = monitor.stop() == null ? found : null;
        return found;
    }

    private boolean hidesNegativeCurvature() {
        Model scaled = model.scaled(source);
        boolean doubtful = convexity.isDoubtful();
        if (!model.scaling.isFitted()) {
            try (Convexity again = new Convexity(scaled, KernelOptions.defaults(), parts.effort(), monitor)) {
                if (again.verdict() == Verdict.UNPROVEN) {
                    return true;
                }
                doubtful = again.isDoubtful();
            }
        }
        return doubtful
                && Recovery.isSmall(model)
                && new PreciseSolver(scaled, parts.point(), parts.effort(), parts.verifier(), false)
                        .findsNegativeCurvature(this::isHardEquality, Recovery.WORK_TO_IMPROVE);
    }

    /**
     * Whether the last answer is a global minimizer. An H that is convex only within the slack for short decimals can
     * take from the objective what that slack gives between the point and the furthest bounds.
     */
    boolean coversBounds() {
        if (!convexity.isBarelyConvex()) {
            return true;
        }
        double[] x = parts.verifier().answer().x();
        double curvature = 0;
        for (int j = 0; j < source.n; j++) {
            double down = Double.isFinite(source.lower[j]) ? x[j] - source.lower[j] : 0;
            double up = Double.isFinite(source.upper[j]) ? source.upper[j] - x[j] : 0;
            curvature += source.curvature(j) * Math.pow(Math.max(down, up), 2) / 2;
        }
        return curvature == 0
                || convexity.isConvexWithin(MOST_LOSS * parts.verifier().check().objectiveSize() / curvature);
    }

    private boolean isHardEquality(int k) {
        return model.lower[k] == model.upper[k]
                && model.weight[k] == Double.POSITIVE_INFINITY
                && (k < model.n || source.dualRegularization == 0);
    }

    /** Lists the equalities afresh, and returns whether they differ from those before. */
    private boolean replaceEqualities() {
        if (equalities.length != model.size) {
            equalities = new boolean[model.size];
        }
        boolean changed = false;
        for (int k = 0; k < model.size; k++) {
            boolean hard = isHardEquality(k);
            changed |= hard != equalities[k];
            equalities[k] = hard;
        }
        return changed;
    }
}

package org.qpblu;

import org.jspecify.annotations.Nullable;
import org.qpblu.kkt.Convexity;
import org.qpblu.kkt.Convexity.Verdict;
import org.qpblu.kkt.KktSystem;
import org.qpblu.prepare.Model;
import org.qpblu.prepare.Source;

/** Keeps the verdict on convexity from solve to solve, since one that rests on an inertia costs a factorization. */
final class LastVerdict {
    private final Source source;
    private final Model model;
    private final KktSystem kkt;
    private final Monitor monitor;
    private final Convexity convexity;

    /** The constraints that were hard equalities when a verdict other than convex was reached. */
    private boolean[] equalities = {};

    private @Nullable Verdict verdict;

    LastVerdict(Parts parts, Convexity convexity) {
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
        if (found != Verdict.CONVEX) {
            replaceEqualities();
        }
        verdict = monitor.stop() == null ? found : null;
        return found;
    }

    /** Lists the equalities afresh, and returns whether they differ from those before. */
    private boolean replaceEqualities() {
        if (equalities.length != model.size) {
            equalities = new boolean[model.size];
        }
        boolean changed = false;
        for (int k = 0; k < model.size; k++) {
            boolean hard = model.lower[k] == model.upper[k]
                    && model.weight[k] == Double.POSITIVE_INFINITY
                    && (k < model.n || source.dualRegularization == 0);
            changed |= hard != equalities[k];
            equalities[k] = hard;
        }
        return changed;
    }
}

package org.qpblu;

import java.util.Arrays;
import org.qpblu.activeset.ActiveSet;
import org.qpblu.activeset.Iterate;
import org.qpblu.activeset.Outcome;
import org.qpblu.activeset.Upkeep;
import org.qpblu.arrays.Dense;
import org.qpblu.kkt.KktSystem;
import org.qpblu.prepare.Model;

/** One descent without convexity. Only primal steps are safe, so it is a matter of finding a good feasible point. */
final class IndefiniteStrategy {
    /** A start is pushed downhill by this share of its size before it is projected, which keeps its working set. */
    private static final double PUSH = 1e-2;

    /** Degenerate steps let the point drift out of its ranges. So often a projection may bring it back. */
    private static final int MOST_PROJECTIONS = 3;

    private final Parts parts;
    private final Model model;
    private final KktSystem kkt;
    private final Iterate point;
    private final Strategy convex;
    private final ActiveSet method;
    private final Upkeep upkeep;
    private final Finish finish;
    private final Snapshot start;

    IndefiniteStrategy(Parts parts, Strategy convex, ActiveSet method, Finish finish) {
        this.parts = parts;
        this.convex = convex;
        this.method = method;
        this.finish = finish;
        model = parts.model();
        kkt = parts.kkt();
        point = parts.point();
        upkeep = method.upkeep();
        start = new Snapshot(point);
    }

    /** Descends from the feasible point that is nearest to the origin. */
    Outcome fromNothing() {
        point.removeCaps();
        point.clear();
        Outcome outcome = fromProjection(new double[model.n], false);
        return outcome == Outcome.FAILED ? byProjections() : outcome;
    }

    /**
     * Descends from the iterate. If that is feasible, the objective never rises above its own.
     *
     * @param trusted whether the working set is likely to have the right inertia as it is
     */
    Outcome fromPlaced(boolean trusted) {
        if (upkeep.isConvex()) {
            kkt.invalidate();
            upkeep.setConvex(false);
        }
        point.evaluate();
        start.take();
        Outcome outcome = reachFeasibility(trusted);
        if (outcome == Outcome.DONE && point.isFeasible()) {
            outcome = finish.byDescent();
        } else if (outcome != Outcome.STOPPED) {
            start.restore();
            outcome = Outcome.FAILED;
        }
        return outcome == Outcome.FAILED ? byProjections() : outcome;
    }

    private Outcome byProjections() {
        Outcome outcome = Outcome.FAILED;
        for (int count = 0; count < MOST_PROJECTIONS && outcome == Outcome.FAILED; count++) {
            double[] x = pushedDownhill();
            if (!Arrays.stream(x).allMatch(Double::isFinite)) {
                break;
            }
            outcome = fromProjection(x, true);
        }
        return outcome;
    }

    private Outcome reachFeasibility(boolean trusted) {
        boolean feasible = point.isFeasible();
        Outcome outcome = Outcome.DONE;
        if (!trusted) {
            outcome = upkeep.factorHolding();
            point.tidy();
        }
        outcome = outcome == Outcome.DONE ? upkeep.jump() : outcome;
        if (outcome != Outcome.DONE || point.isFeasible()) {
            return outcome;
        }
        if (feasible) {
            start.restorePoint();
            return outcome;
        }
        return method.addViolated();
    }

    private double[] pushedDownhill() {
        double[] x = Arrays.copyOf(point.values(), model.size);
        Arrays.fill(x, model.n, model.size, 0);
        double[] gradient = new double[model.size];
        model.apply(x, gradient);
        double slope = Dense.largest(gradient, 0, model.n);
        if (slope > Double.MIN_NORMAL) {
            double size = Math.max(1, Dense.largest(x, 0, model.n));
            Arrays.setAll(x, k -> x[k] - PUSH * size * (gradient[k] / slope));
        }
        return x;
    }

    /** A convex problem finds the feasible point nearest to x, or proves that there is none. */
    private Outcome fromProjection(double[] x, boolean warm) {
        model.projectFrom(parts.source(), x);
        kkt.invalidate();
        finish.setChecked(false);
        Outcome outcome = convex.project(warm);
        finish.setChecked(true);
        model.load(parts.source());
        kkt.invalidate();
        upkeep.setConvex(false);
        if (outcome == Outcome.DONE) {
            outcome = warm ? upkeep.factor() : upkeep.factorHolding();
        }
        if (outcome != Outcome.DONE) {
            return outcome;
        }
        point.evaluate();
        return finish.byDescent();
    }
}

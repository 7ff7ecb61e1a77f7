package org.qpblu.sqp;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.qpblu.sqp.KktSystem.Inertia;

/**
 * The regularized Newton step on the active set that the point and its multipliers suggest. H gains a multiple rho of
 * the identity if the inertia or the trust region calls for it. The step is given only if it solves the whole
 * regularized subproblem, as it does without inequalities, and with them once the active set has settled.
 */
final class NewtonSubproblem implements Subproblem {
    /** The inertia correction is that of Waechter and Biegler. */
    private static final double FIRST_RHO = 1e-4;

    private static final double LEAST_RHO = 1e-20;
    private static final double MOST_RHO = 1e30;
    private static final double RHO_DECAY = 3;
    private static final double RHO_GROWTH = 8;
    private static final double FIRST_RHO_GROWTH = 100;

    /** The delta that stands in for zero when the rows are dependent. */
    private static final double LEAST_DELTA = 1e-10;

    /** A step that is longer than the region by more than this factor is bent by a larger rho before it is cut. */
    private static final double OVERSHOOT = 2;

    private static final int MOST_BENDS = 4;

    /** A step for an indefinite H is extended by at most this multiple of itself. */
    private static final double MOST_EXTENSION = 2;

    /** A step may cross a bound by this share of the terms. */
    private static final double CROSSING = 1e-12;

    private final ScaledProgram program;
    private final Budget budget;
    private final KktSystem kkt;
    private final double[] noRows;
    private ActiveSet set = new ActiveSet(new boolean[0], new boolean[0]);
    private @Nullable Model loaded;
    private @Nullable Step whole;
    private boolean hasHardRows;
    private boolean indefinite;
    private double rho;
    private double delta;
    private double lastRho;

    NewtonSubproblem(ScaledProgram program, Budget budget) {
        this.program = program;
        this.budget = budget;
        kkt = new KktSystem(budget);
        noRows = new double[program.m];
    }

    /** The rho of the last model, if that has negative curvature on the active set; otherwise 0. */
    double convexification() {
        return indefinite ? rho : 0;
    }

    @Override
    public @Nullable Step solve(Model model, TrustRegion region) {
        if (!model.equals(loaded)) {
            load(model);
            whole = correctInertia() ? newtonStep(model) : null;
            lastRho = rho > 0 && whole != null ? rho : lastRho;
        }
        double[] x = model.at().x();
        for (int bends = 0; whole != null && bends < MOST_BENDS; bends++) {
            if (TrustRegion.length(x, whole.d()) <= region.radius()) {
                break;
            }
            double[] part = hasHardRows ? tangential(model) : whole.d();
            if (!region.isTested()) {
                region.admit(TrustRegion.length(x, Vectors.minus(whole.d(), part)));
            }
            double excess = TrustRegion.length(x, part) / region.radius();
            if (!(excess > OVERSHOOT) || model.stored().isDefinite()) {
                break;
            }
            rho += (excess - 1) * secularRate(x, part);
            whole = correctInertia() ? newtonStep(model) : null;
        }
        if (whole == null || !meetsRows(model, whole) || !meetsBounds(model, whole)) {
            return null;
        }
        return region.truncate(x, indefinite && model.delta() == 0 ? extended(model, whole, region) : whole);
    }

    /** Rho makes the step shorter than the model would have it. This goes on along it, while the true model falls. */
    private Step extended(Model model, Step step, TrustRegion region) {
        double[] x = model.at().x();
        double[] t = hasHardRows ? tangential(model) : step.d();
        double[] ht = model.hessian().times(t);
        double slope = model.weight() * Vectors.dot(model.at().gradient(), t) + Vectors.dot(step.d(), ht);
        double curvature = Vectors.dot(t, ht);
        double room = (region.radius() - TrustRegion.length(x, step.d())) / TrustRegion.length(x, t);
        double factor = Math.min(Math.min(room, MOST_EXTENSION), curvature > 0 ? -slope / curvature : room);
        if (!(slope < 0 && factor > 0)) {
            return step;
        }
        Step longer = new Step(Vectors.plus(step.d(), factor, t), step.y(), 1);
        return meetsRows(model, longer) && meetsBounds(model, longer) ? longer : step;
    }

    private void load(Model model) {
        // The rho of the Lagrangian says nothing about that of restoration.
        lastRho = loaded != null && loaded.weight() == model.weight() ? lastRho : 0;
        loaded = model;
        set = ActiveSet.suggested(program, model.at(), model.weight(), model.guess());
        hasHardRows = model.delta() == 0 && set.hasRows();
        indefinite = false;
        rho = 0;
        delta = model.delta();
        kkt.load(model.stored(), model.at(), set);
    }

    /** Raises rho, and a delta of zero, until the step is a minimizer. */
    private boolean correctInertia() {
        while (rho < MOST_RHO && !budget.isSpent()) {
            Inertia inertia = kkt.factor(rho, delta);
            if (inertia == Inertia.CORRECT) {
                return true;
            }
            indefinite |= inertia == Inertia.INDEFINITE;
            if (inertia == Inertia.SINGULAR && hasHardRows && delta == 0) {
                delta = LEAST_DELTA;
            } else if (rho == 0) {
                rho = lastRho == 0 ? FIRST_RHO : Math.max(LEAST_RHO, lastRho / RHO_DECAY);
            } else {
                rho *= lastRho == 0 ? FIRST_RHO_GROWTH : RHO_GROWTH;
            }
        }
        return false;
    }

    /** The part of the step that the gradient causes. A large rho takes it to zero, and leaves what the rows need. */
    private double[] tangential(Model model) {
        return Arrays.copyOf(kkt.solve(Vectors.times(-model.weight(), model.at().gradient()), noRows), program.n);
    }

    /** The rise of rho that halves the step, by Newton's method on 1 / |d| (More and Sorensen). */
    private double secularRate(double[] x, double[] d) {
        double[] weighted = new double[d.length];
        for (int j = 0; j < d.length; j++) {
            weighted[j] = d[j] * TrustRegion.weight(x[j]);
        }
        return Math.abs(Vectors.dot(weighted, d) / Vectors.dot(weighted, kkt.solve(weighted, noRows)));
    }

    /** Solves for d and for the change of the multipliers, which is small near a solution. */
    private @Nullable Step newtonStep(Model model) {
        Linearization at = model.at();
        double[] y = new double[program.m];
        double[] change = new double[program.m];
        for (int i = 0; i < y.length; i++) {
            if (set.active()[i]) {
                y[i] = model.guess()[i];
                change[i] = program.rowBounds().named(i, y[i]) - at.c()[i] - model.delta() * (y[i] - model.center()[i]);
            }
        }
        double[] solution = kkt.solve(Vectors.times(-1, at.lagrangianGradient(model.weight(), y)), change);
        for (int i = 0; i < y.length; i++) {
            y[i] -= solution[program.n + i];
        }
        return Vectors.firstNotFinite(solution) < 0 ? new Step(Arrays.copyOf(solution, program.n), y, 1) : null;
    }

    /** Whether the other rows hold, the multipliers have their signs, and dependent rows were about consistent. */
    private boolean meetsRows(Model model, Step step) {
        Linearization at = model.at();
        Ranges rows = program.rowBounds();
        double[] shortfall = rows.shortfall(model.shifted(at.rowsAfter(step.d())));
        double[] terms = at.rowTerms();
        double left = 0;
        for (int i = 0; i < program.m; i++) {
            double miss = Math.max(0, Math.abs(shortfall[i]) - CROSSING * terms[i]);
            if (set.active()[i] ? !rows.isFixed(i) && step.y()[i] * model.guess()[i] < 0 : miss > 0) {
                return false;
            }
            left += miss;
        }
        return delta == model.delta() || left <= at.h() / 2;
    }

    /** Whether the free variables stay within their bounds, and the held ones are still pushed against theirs. */
    private boolean meetsBounds(Model model, Step step) {
        Ranges bounds = program.bounds();
        if (!bounds.hasInequalities()) {
            return true;
        }
        double[] slopes = model.at().lagrangianGradient(model.weight(), step.y());
        Vectors.add(slopes, 1, model.hessian().times(step.d()));
        for (int j = 0; j < program.n; j++) {
            double x = model.at().x()[j] + step.d()[j];
            boolean within = Math.abs(bounds.nearest(j, x) - x) <= CROSSING * Math.abs(x);
            if (!(set.held()[j] ? bounds.holds(j, x, slopes[j]) : within)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public @Nullable Step correct(Model model, Step step, double[] error) {
        return step.plus(kkt.solve(new double[program.n], Vectors.times(-1, error)));
    }

    @Override
    public void close() {
        kkt.close();
    }
}

package org.qpblu.sqp;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.qpblu.sqp.KktSystem.Inertia;

/**
 * The regularized Newton step on the working set that the point and its multipliers suggest (S. Arreckx and D. Orban,
 * "A Regularized Factorization-Free Method for Equality-Constrained Optimization"). It is given only if it solves the
 * whole regularized subproblem, as it does without inequalities, and with them once the active set has settled.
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

    /** A step may cross a bound by this share of the terms. */
    private static final double CROSSING = 1e-12;

    private final ScaledProgram program;
    private final Budget budget;
    private final KktSystem kkt;
    private final boolean[] held;
    private final boolean[] active;
    private @Nullable Model loaded;
    private @Nullable Step whole;
    private boolean hasHardRows;
    private double rho;
    private double delta;
    private double lastRho;

    NewtonSubproblem(ScaledProgram program, Budget budget) {
        this.program = program;
        this.budget = budget;
        kkt = new KktSystem(budget);
        held = new boolean[program.n];
        active = new boolean[program.m];
    }

    /** The multiple of the identity that the last model needed. */
    double rho() {
        return rho;
    }

    @Override
    public @Nullable Step solve(Model model, TrustRegion region) {
        if (!model.equals(loaded)) {
            load(model);
            rho = 0;
            whole = correctInertia(model) ? newtonStep(model, model.at().c()) : null;
            lastRho = rho > 0 && whole != null ? rho : lastRho;
        }
        double[] x = model.at().x();
        boolean bends = !hasHardRows && !stored(model).isDefinite();
        for (int bend = 0; whole != null && bends && bend < MOST_BENDS; bend++) {
            double excess = TrustRegion.length(x, whole.d()) / region.radius();
            if (excess <= OVERSHOOT) {
                break;
            }
            rho += (excess - 1) * secularRate(x, whole.d());
            whole = correctInertia(model) ? newtonStep(model, model.at().c()) : null;
        }
        return whole != null && solvesAll(model, whole) ? region.truncate(x, whole) : null;
    }

    /** The multipliers that leave the least of the gradient on the working set, or null. */
    double @Nullable [] leastSquaresMultipliers(Linearization at) {
        Model model = new Model(new Iterate(at, new double[program.m]), Curvature.Stored.diagonal(program.n, 1));
        load(model);
        rho = 0;
        Step step = hasHardRows && correctInertia(model)
                ? newtonStep(model, program.rowBounds().nearest(at.c()))
                : null;
        return step == null ? null : step.y();
    }

    private static Curvature.Stored stored(Model model) {
        return (Curvature.Stored) model.hessian();
    }

    private void load(Model model) {
        loaded = model;
        Linearization at = model.at();
        Ranges rows = program.rowBounds();
        double[] slopes = at.lagrangianGradient(model.weight(), model.guess());
        for (int j = 0; j < held.length; j++) {
            held[j] = program.bounds().holds(j, at.x()[j], slopes[j]);
        }
        hasHardRows = false;
        for (int i = 0; i < active.length; i++) {
            double y = model.guess()[i];
            active[i] = rows.isFixed(i) || (y != 0 && Double.isFinite(rows.named(i, y)));
            hasHardRows |= active[i] && model.delta() == 0;
        }
        delta = model.delta();
        kkt.load(stored(model), at.jacobian(), held, active);
    }

    /** Raises rho, and a delta of zero, until the step is a minimizer. */
    private boolean correctInertia(Model model) {
        while (rho < MOST_RHO && !budget.isSpent()) {
            Inertia inertia = kkt.factor(model.at().x(), rho, program.m, delta);
            if (inertia == Inertia.CORRECT) {
                return true;
            }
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

    /** The rise of rho that halves the step, by Newton's method on 1 / |d| (More and Sorensen). */
    private double secularRate(double[] x, double[] d) {
        double[] weighted = new double[d.length];
        for (int j = 0; j < d.length; j++) {
            weighted[j] = d[j] / Math.pow(TrustRegion.size(x[j]), 2);
        }
        return Math.abs(Vectors.dot(weighted, d) / Vectors.dot(weighted, kkt.solve(weighted)));
    }

    /** Solves for d and for the change of the multipliers, which is small near a solution. */
    private @Nullable Step newtonStep(Model model, double[] c) {
        int n = program.n;
        double[] y = new double[program.m];
        double[] right = new double[n + program.m];
        for (int i = 0; i < y.length; i++) {
            if (active[i]) {
                y[i] = model.guess()[i];
                right[n + i] = program.rowBounds().named(i, y[i]) - c[i] - model.delta() * (y[i] - model.center()[i]);
            }
        }
        double[] slopes = model.at().lagrangianGradient(model.weight(), y);
        for (int j = 0; j < n; j++) {
            right[j] = held[j] ? 0 : -slopes[j];
        }
        double[] solution = kkt.solve(right);
        for (int i = 0; i < y.length; i++) {
            y[i] -= solution[n + i];
        }
        return Vectors.firstNotFinite(solution) < 0 ? new Step(Arrays.copyOf(solution, n), y, 1) : null;
    }

    /** Whether the step meets the constraints outside the working set, and the multipliers have their signs. */
    private boolean solvesAll(Model model, Step step) {
        Linearization at = model.at();
        Ranges rows = program.rowBounds();
        Ranges bounds = program.bounds();
        double[] after = at.rowsAfter(step.d());
        double[] shortfall = rows.shortfall(model.shifted(after));
        double[] terms = at.rowTerms();
        double left = 0;
        double allowed = at.h() / 2;
        for (int i = 0; i < active.length; i++) {
            left += Math.abs(shortfall[i]);
            allowed += CROSSING * terms[i];
            boolean wrong = active[i]
                    ? !rows.isFixed(i) && step.y()[i] * model.guess()[i] < 0
                    : Math.abs(shortfall[i]) > CROSSING * terms[i];
            if (wrong) {
                return false;
            }
        }
        if (delta != model.delta() && left > allowed) {
            return false;
        }
        if (!bounds.hasInequalities()) {
            return true;
        }
        double[] slopes = at.lagrangianGradient(model.weight(), step.y());
        Vectors.add(slopes, 1, model.hessian().times(step.d()));
        for (int j = 0; j < held.length; j++) {
            double x = at.x()[j] + step.d()[j];
            if (held[j]
                    ? !bounds.holds(j, x, slopes[j])
                    : Math.abs(bounds.nearest(j, x) - x) > CROSSING * Math.abs(x)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public @Nullable Step correct(Model model, Step step, double[] error) {
        double[] right = new double[program.n + program.m];
        for (int i = 0; i < active.length; i++) {
            right[program.n + i] = active[i] ? -error[i] : 0;
        }
        double[] d = Vectors.plus(step.d(), 1, kkt.solve(right));
        return Vectors.firstNotFinite(d) < 0 ? new Step(d, step.y(), step.share()) : null;
    }

    @Override
    public void close() {
        kkt.close();
    }
}

package org.qpblu.sqp;

import org.jspecify.annotations.Nullable;
import org.qpblu.sqp.Curvature.Stored;
import org.qpblu.sqp.KktSystem.Inertia;

/** Least-squares problems with the active rows of the Jacobian, which may be dependent. */
final class Projection implements AutoCloseable {
    /** The regularization that Arreckx and Orban give their first multipliers. */
    private static final double DELTA = 1e-8;

    private final ScaledProgram program;
    private final KktSystem kkt;

    Projection(ScaledProgram program, Budget budget) {
        this.program = program;
        kkt = new KktSystem(budget);
    }

    /** The multipliers that leave the least of the gradient, on the working set that the given ones suggest. */
    double[] multipliers(Linearization at, double[] guess) {
        ActiveSet set = ActiveSet.suggested(program, at, 1, guess);
        double[] y = new double[program.m];
        if (!set.hasRows()) {
            return y;
        }
        kkt.load(Stored.diagonal(program.n, 1), at, set);
        if (kkt.factor(0, DELTA) == Inertia.CORRECT) {
            double[] solution = kkt.solve(at.gradient(), y);
            for (int i = 0; i < y.length; i++) {
                double estimate = solution[program.n + i];
                y[i] = program.rowBounds().isFixed(i) || estimate * guess[i] > 0 ? estimate : 0;
            }
        }
        return y;
    }

    /** The step, plus the shortest one that takes the error off its active rows and mends those that it violates. */
    @Nullable
    Step correct(Linearization at, Step step, double[] error) {
        ActiveSet set = new ActiveSet(new boolean[program.n], new boolean[program.m]);
        Ranges box = program.bounds().from(at.x());
        for (int j = 0; j < program.n; j++) {
            set.held()[j] = box.holds(j, step.d()[j], 0);
        }
        double[] change = program.rowBounds().shortfall(Vectors.plus(at.rowsAfter(step.d()), 1, error));
        for (int i = 0; i < program.m; i++) {
            boolean working = program.rowBounds().isFixed(i) || step.y()[i] != 0;
            set.active()[i] = working || change[i] != 0;
            change[i] = working ? -error[i] : change[i];
        }
        kkt.load(Stored.diagonal(program.n, 0), at, set);
        return kkt.factor(1, DELTA) == Inertia.CORRECT ? step.plus(kkt.solve(new double[program.n], change)) : null;
    }

    @Override
    public void close() {
        kkt.close();
    }
}

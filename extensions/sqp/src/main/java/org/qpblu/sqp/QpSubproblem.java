package org.qpblu.sqp;

import org.jspecify.annotations.Nullable;
import org.qpblu.Problem;
import org.qpblu.Settings;
import org.qpblu.Solution;
import org.qpblu.Solver;
import org.qpblu.Statistics;
import org.qpblu.sqp.Curvature.Stored;
import org.qpblu.sqp.Curvature.Term;

/** Steps from one QP solver, which starts each subproblem from the last. The trust region is a box. */
final class QpSubproblem implements Subproblem {
    /** A step need not be as exact as the answer to a QP. */
    private static final Settings SETTINGS = Settings.defaults().withTolerance(1e-7);

    private final ScaledProgram program;
    private final Budget budget;
    private final boolean warm;
    private @Nullable Solver solver;
    private @Nullable Model loaded;

    QpSubproblem(ScaledProgram program, Budget budget, boolean warm) {
        this.program = program;
        this.budget = budget;
        this.warm = warm;
    }

    @Override
    public @Nullable Step solve(Model model, TrustRegion region) {
        return solve(model, region.box(program.bounds(), model.at().x()));
    }

    /** The solution within these bounds on the step. */
    @Nullable
    Step solve(Model model, Ranges box) {
        Solver qp = solver;
        if (qp == null) {
            Ranges rows = Ranges.free(program.m);
            qp = Solver.create(
                    Problem.builder(program.n)
                            .rows(model.at().jacobian(), rows.lower(), rows.upper())
                            .build(),
                    SETTINGS);
            solver = qp;
        }
        if (!model.equals(loaded)) {
            load(qp, model);
        }
        qp.setBounds(box.lower(), box.upper());
        return run(qp, model, model.at().c());
    }

    private void load(Solver qp, Model model) {
        loaded = model;
        Stored hessian = (Stored) model.hessian();
        qp.setHessian(hessian.sparse());
        for (Term term : hessian.terms()) {
            qp.updateHessian(term.sign(), term.v());
        }
        qp.setLinear(Vectors.times(model.weight(), model.at().gradient()));
        qp.setRowMatrix(model.at().jacobian());
        if (model.delta() > 0) {
            qp.setSoftRows(new double[program.m], Vectors.filled(program.m, 1 / model.delta()));
        }
    }

    @Override
    public @Nullable Step correct(Model model, Step step, double[] error) {
        return solver == null
                ? null
                : run(solver, model, Vectors.plus(model.at().c(), 1, error));
    }

    private @Nullable Step run(Solver qp, Model model, double[] c) {
        Ranges rows = program.rowBounds().from(model.shifted(c));
        for (int i = 0; i < program.m; i++) {
            if (rows.lower()[i] >= Ranges.INFINITE || rows.upper()[i] <= -Ranges.INFINITE) {
                return null;
            }
        }
        qp.setRowBounds(rows.lower(), rows.upper());
        qp.setSettings(SETTINGS.withTimeLimit(budget.secondsLeft()));
        if (!warm) {
            qp.startCold();
        }
        Solution solution = qp.solve();
        Statistics work = solution.statistics();
        budget.counts().qpIterations += work.iterations() + work.interiorIterations();
        budget.counts().factorizations += work.factorizations();
        return solution.status().isOptimum() ? new Step(solution.x(), solution.y(), 1) : null;
    }

    @Override
    public void close() {
        if (solver != null) {
            solver.close();
        }
    }
}

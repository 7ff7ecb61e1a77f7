package org.qpblu.sqp;

import org.jspecify.annotations.Nullable;
import org.qpblu.Problem;
import org.qpblu.Settings;
import org.qpblu.Solution;
import org.qpblu.Solver;
import org.qpblu.Statistics;
import org.qpblu.sqp.Curvature.Term;

/** One QP solver for a series of models, which all have a positive delta or all have none. */
final class QpSubproblem implements AutoCloseable {
    /** A step need not be as exact as the answer to a QP: the next one corrects it. */
    private static final Settings SETTINGS = Settings.defaults().withTolerance(1e-5);

    /** A QP that takes more iterations is crawling, and another subproblem will be cheaper than its end. */
    private static final long LEAST_ITERATIONS = 500;

    private static final long ITERATIONS_PER_CONSTRAINT = 3;

    private final ScaledProgram program;
    private final Budget budget;
    private final boolean warm;
    private @Nullable Solver solver;

    QpSubproblem(ScaledProgram program, Budget budget, boolean warm) {
        this.program = program;
        this.budget = budget;
        this.warm = warm;
    }

    /** The solution with rho added to H as in the Newton step, and with these bounds; null if none was found. */
    @Nullable
    Step solve(Model model, double rho, Ranges box) {
        Ranges rows = program.rowBounds().from(model.shifted(model.at().c()));
        if (Vectors.largest(rows.nearest(new double[program.m])) >= Ranges.INFINITE) {
            return null;
        }
        Solver qp = open(model);
        qp.setHessian(model.stored().shifted(rho, model.at().x()));
        for (Term term : model.stored().terms()) {
            qp.updateHessian(term.sign(), term.v());
        }
        qp.setLinear(Vectors.times(model.weight(), model.at().gradient()));
        qp.setRowMatrix(model.at().jacobian());
        qp.setRowBounds(rows.lower(), rows.upper());
        qp.setBounds(box.lower(), box.upper());
        if (model.delta() > 0) {
            // The same as dual regularization, but it leaves the solver all of its hot starts.
            qp.setSoftRows(new double[program.m], Vectors.filled(program.m, 1 / model.delta()));
        }
        qp.setSettings(SETTINGS.withTimeLimit(budget.secondsLeft())
                .withIterationLimit(LEAST_ITERATIONS + ITERATIONS_PER_CONSTRAINT * (program.n + program.m)));
        if (!warm) {
            qp.startCold();
        }
        Solution solution = qp.solve();
        Statistics work = solution.statistics();
        budget.counts().qpIterations += work.iterations() + work.interiorIterations();
        budget.counts().factorizations += work.factorizations();
        return solution.status().isOptimum() ? new Step(solution.x(), solution.y(), 1) : null;
    }

    private Solver open(Model model) {
        if (solver == null) {
            Ranges free = Ranges.free(program.m);
            Problem shape = Problem.builder(program.n)
                    .rows(model.at().jacobian(), free.lower(), free.upper())
                    .build();
            solver = Solver.create(shape, SETTINGS);
        }
        return solver;
    }

    @Override
    public void close() {
        if (solver != null) {
            solver.close();
        }
    }
}

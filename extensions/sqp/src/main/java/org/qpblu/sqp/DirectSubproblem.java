package org.qpblu.sqp;

import org.jspecify.annotations.Nullable;

/** Steps for a stored Hessian: the Newton step if it solves the subproblem, and otherwise that of the QP solver. */
final class DirectSubproblem implements Subproblem {
    /** A radius that no step has tested grows by this factor if the rows need more room. */
    private static final double FURTHER = 1e4;

    private final ScaledProgram program;
    private final NewtonSubproblem newton;
    private final QpSubproblem hard;
    private final QpSubproblem soft;
    private Subproblem source;
    private @Nullable Model solved;
    private @Nullable Step last;

    DirectSubproblem(ScaledProgram program, Budget budget, boolean warm) {
        this.program = program;
        newton = new NewtonSubproblem(program, budget);
        hard = new QpSubproblem(program, budget, warm);
        soft = new QpSubproblem(program, budget, warm);
        source = newton;
    }

    double @Nullable [] leastSquaresMultipliers(Linearization at) {
        return newton.leastSquaresMultipliers(at);
    }

    @Override
    public @Nullable Step solve(Model model, TrustRegion region) {
        Step previous = model.equals(solved) ? last : null;
        solved = model;
        if (previous == null || source == newton) {
            source = newton;
            last = newton.solve(model, region);
            if (last != null
                    || !(program.bounds().hasInequalities()
                            || program.rowBounds().hasInequalities())) {
                return last;
            }
        }
        double[] x = model.at().x();
        QpSubproblem qp = model.delta() > 0 ? soft : hard;
        source = qp;
        Step step;
        if (((Curvature.Stored) model.hessian()).isDefinite()) {
            // The step descends, so cutting it serves as well as a box, whose sides would swell the working set.
            step = previous != null
                    ? previous
                    : qp.solve(model, program.bounds().from(x));
        } else if (previous != null && previous.share() < 1) {
            step = previous;
        } else {
            step = qp.solve(model, region);
            if (step == null && previous == null && !region.isTested()) {
                region.admit(FURTHER * region.radius());
                step = qp.solve(model, region);
            }
            step = step == null ? previous : step;
        }
        last = step == null ? null : region.truncate(x, step);
        return last;
    }

    @Override
    public @Nullable Step correct(Model model, Step step, double[] error) {
        return source == newton || step.share() > 0.999 ? source.correct(model, step, error) : null;
    }

    @Override
    public void close() {
        newton.close();
        hard.close();
        soft.close();
    }
}

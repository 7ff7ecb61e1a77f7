package org.qpblu.sqp;

import org.jspecify.annotations.Nullable;

/**
 * Steps for a stored Hessian: the Newton step if it solves the subproblem, and otherwise that of the QP solver, in a
 * box. Its H is exact if it has no negative curvature on the expected active set, and else is shifted until that is so.
 * When the region shrinks, a step that descends is cut rather than solved for again. With dependent rows the negative
 * curvature may be that of one choice of multipliers only, so H loses it along a step that has failed.
 */
final class DirectSubproblem implements Subproblem {
    /** A step that is cut to a smaller share says little about the best one of that length. */
    private static final double LEAST_CUT = 0.1;

    /** A box that no step has tested widens by this factor if the rows need more room. */
    private static final double FURTHER = 1e4;

    /** When a step along negative curvature has failed, H is shifted by this multiple of that curvature. */
    private static final double STIFFER = 2;

    private final ScaledProgram program;
    private final NewtonSubproblem newton;
    private final Projection projection;
    private final QpSubproblem hard;
    private final QpSubproblem soft;
    private @Nullable Model solved;
    private @Nullable Step fromQp;
    private double stiffening;

    DirectSubproblem(ScaledProgram program, Budget budget, boolean warm) {
        this.program = program;
        newton = new NewtonSubproblem(program, budget);
        projection = new Projection(program, budget);
        hard = new QpSubproblem(program, budget, warm);
        soft = new QpSubproblem(program, budget, warm);
    }

    /** See {@link Projection#multipliers}. */
    double[] leastSquaresMultipliers(Linearization at, double[] guess) {
        return projection.multipliers(at, guess);
    }

    @Override
    public @Nullable Step solve(Model model, TrustRegion region) {
        boolean again = model.equals(solved);
        solved = model;
        stiffening = again ? stiffening : 0;
        double[] x = model.at().x();
        Step cut = again && fromQp != null ? region.truncate(x, fromQp) : null;
        fromQp = cut;
        if (cut == null) {
            Step step = newton.solve(model, region);
            boolean hasInequalities =
                    program.bounds().hasInequalities() || program.rowBounds().hasInequalities();
            if (!hasInequalities || (step != null && ((step.share() == 1 && !again) || mayBeCut(model, step)))) {
                return step;
            }
        } else if (mayBeCut(model, cut)) {
            return cut;
        }
        if (cut != null) {
            stiffening = Math.max(stiffening, STIFFER * negativeCurvature(model, cut.d()));
        }
        Step step = byQp(model, region);
        fromQp = step == null ? cut : region.truncate(x, step);
        return fromQp;
    }

    private @Nullable Step byQp(Model model, TrustRegion region) {
        QpSubproblem qp = model.delta() > 0 ? soft : hard;
        double[] x = model.at().x();
        if (model.stored().isDefinite()) {
            // The step can be cut, and the sides of a box would only swell the working set.
            return qp.solve(model, 0, program.bounds().from(x));
        }
        double rho = Math.max(stiffening, newton.convexification());
        Step step = qp.solve(model, rho, region.box(program.bounds(), x, 1));
        if (step == null && !region.isTested()) {
            step = qp.solve(model, rho, region.box(program.bounds(), x, FURTHER));
            region.admit(step == null ? 0 : TrustRegion.length(x, step.d()));
        }
        return step;
    }

    /** The shift that leaves H no curvature along d. */
    private static double negativeCurvature(Model model, double[] d) {
        double[] x = model.at().x();
        double square = Double.MIN_NORMAL;
        for (int j = 0; j < d.length; j++) {
            square += TrustRegion.weight(x[j]) * d[j] * d[j];
        }
        return -Vectors.dot(d, model.hessian().times(d)) / square;
    }

    /** Whether a penalty function falls at first along the step, so that cutting it must lead to success. */
    private boolean mayBeCut(Model model, Step step) {
        Linearization at = model.at();
        if (model.stored().isDefinite()) {
            return true;
        }
        double slope = model.delta() > 0
                ? Vectors.dot(
                        at.lagrangianGradient(model.weight(), model.multipliers(program.rowBounds(), at.c())), step.d())
                : Vectors.dot(at.gradient(), step.d()) - 2 * Vectors.largest(step.y()) * step.share() * at.h();
        return slope < 0 && step.share() >= LEAST_CUT;
    }

    @Override
    public @Nullable Step correct(Model model, Step step, double[] error) {
        return fromQp == null ? newton.correct(model, step, error) : projection.correct(model.at(), step, error);
    }

    @Override
    public void close() {
        newton.close();
        projection.close();
        hard.close();
        soft.close();
    }
}

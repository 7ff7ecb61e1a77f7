package org.qpblu.sqp;

import org.qpblu.sqp.NonlinearProgress.Phase;

/**
 * Stabilized SQP inside an augmented Lagrangian method, after S. Arreckx and D. Orban, "A Regularized
 * Factorization-Free Method for Equality-Constrained Optimization". Its subproblems are feasible and have unique
 * multipliers, whatever the rank of the Jacobian. Steps descend on the augmented Lagrangian. Whenever they have cut the
 * first-order residual, their multipliers become its center and delta falls with that residual, so that near a solution
 * each step does both.
 */
final class RegularizedMethod {
    private static final double FIRST_DELTA = 0.1;
    private static final double LEAST_DELTA = 1e-10;

    /** The share to which a residual must fall. */
    private static final double CONTRACTION = 0.5;

    /** Delta is cut by this factor if the violation lags behind. */
    private static final double CUT = 0.1;

    /** Where the violation lags and has a smaller slope than this, restoration is the surer way on. */
    private static final double FLAT = 1e-4;

    /** The method gives up when it has found no step for so many centers. */
    private static final int MOST_FAILURES = 10;

    private final ScaledProgram program;
    private final HessianModel hessians;
    private final Subproblem subproblem;
    private final Monitor monitor;

    RegularizedMethod(ScaledProgram program, HessianModel hessians, Subproblem subproblem, Monitor monitor) {
        this.program = program;
        this.hessians = hessians;
        this.subproblem = subproblem;
        this.monitor = monitor;
    }

    /** Iterates until the monitor stops it or no step is found, and returns the last point. */
    Iterate run(Iterate start) {
        Iterate last = start;
        boolean warm = Vectors.largest(start.y()) > 0;
        double delta = warm ? Math.max(LEAST_DELTA, Math.min(FIRST_DELTA, residual(start))) : FIRST_DELTA;

        while (!monitor.mustStop()) {
            last = iterate(last, delta);
            if (monitor.isSettled() || monitor.isFeasible(last.at())) {
                break;
            }
            Linearization restored =
                    new Restoration(program, hessians, subproblem, monitor).run(last.at(), monitor::isFeasible);
            last = new Iterate(restored, new double[program.m]);
            // The penalty was too weak to keep the steps near the feasible points, if there are any.
            delta *= CUT * CUT;
            if (!monitor.isFeasible(restored) || delta < LEAST_DELTA) {
                break;
            }
        }
        return last;
    }

    private Iterate iterate(Iterate start, double firstDelta) {
        PenaltyDescent descent = new PenaltyDescent(program, subproblem, monitor);
        double ceiling = Filter.ceiling(start.at().h());
        Model model = model(start, firstDelta, start.y());
        Model anchor = model;
        double reference = residual(start);
        double lastViolation = Double.POSITIVE_INFINITY;
        for (int failures = 0; failures < MOST_FAILURES && !monitor.mustStop() && !isLost(); ) {
            Model before = model;
            Model next = descent.step(model, reached -> follow(before, reached));
            if (next != null) {
                model = next;
                monitor.step(Phase.REGULARIZED, model.iterate());
            }
            double delta = model.delta();
            Iterate implied = new Iterate(
                    model.at(),
                    model.multipliers(program.rowBounds(), model.at().c()));
            monitor.consider(implied);
            double residual = residual(model.iterate());
            double violation = delta * Vectors.largest(Vectors.minus(implied.y(), model.center()));
            if (model.at().h() > ceiling && delta > LEAST_DELTA) {
                // With this delta the augmented Lagrangian may have no minimizer.
                anchor = anchor.regularized(cut(delta), anchor.center());
                model = anchor;
            } else if (residual < CONTRACTION * reference) {
                model = model.regularized(Math.min(delta, Math.max(cut(delta), residual)), model.guess());
                anchor = model;
                reference = residual;
                failures = 0;
            } else if (next == null
                    || Optimality.dualResidual(program, implied) <= Math.min(violation, CONTRACTION * reference)) {
                // The augmented Lagrangian has been minimized well enough.
                boolean trapped =
                        !monitor.isFeasible(model.at()) && Optimality.violationSlope(program, model.at()) < FLAT;
                if (violation > CONTRACTION * lastViolation && (trapped || delta == LEAST_DELTA)) {
                    break;
                }
                model = model(
                        implied,
                        violation > CONTRACTION * CONTRACTION * lastViolation ? cut(delta) : delta,
                        implied.y());
                anchor = model;
                lastViolation = violation;
                failures += next == null ? 1 : 0;
            }
        }
        return model.iterate();
    }

    /** An objective that is infinite before the rows are met is left to restoration too. */
    private boolean isLost() {
        return monitor.isStagnant(Phase.REGULARIZED) || monitor.objective() <= -Ranges.INFINITE;
    }

    private static double cut(double delta) {
        return Math.max(LEAST_DELTA, CUT * delta);
    }

    private Model follow(Model before, Iterate reached) {
        hessians.follow(before.at(), reached.at(), reached.y());
        return model(reached, before.delta(), before.center());
    }

    private Model model(Iterate iterate, double delta, double[] center) {
        return new Model(iterate.at(), 1, hessians.at(iterate.at(), 1, iterate.y()), delta, center, iterate.y());
    }

    /** The first-order residual in the scaled program. */
    private double residual(Iterate iterate) {
        double[] c = iterate.at().c();
        double[] primal = Vectors.minus(program.rowBounds().nearest(Vectors.minus(c, iterate.y())), c);
        return Vectors.largest(primal) + Optimality.dualResidual(program, iterate);
    }
}

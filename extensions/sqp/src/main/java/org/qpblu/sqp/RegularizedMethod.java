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

    /** Delta is cut by this factor if the augmented Lagrangian has been minimized, and the violation lags behind. */
    private static final double CUT = 0.1;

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
        PenaltyDescent descent = new PenaltyDescent(program, hessians, subproblem, monitor);
        Iterate here = start;
        double[] center = start.y();
        double delta = FIRST_DELTA;
        double reference = residual(start);
        double lastViolation = Double.POSITIVE_INFINITY;
        int failures = 0;
        while (!monitor.mustStop()) {
            Model model = new Model(here.at(), 1, hessians.at(here.at(), 1, here.y()), delta, center, here.y());
            Iterate next = descent.step(model);
            if (next != null) {
                hessians.follow(here.at(), next.at(), next.y());
                here = next;
                monitor.step(Phase.REGULARIZED, here);
            }
            Iterate implied = new Iterate(
                    here.at(), model.multipliers(program.rowBounds(), here.at().c()));
            monitor.consider(implied);
            double residual = residual(here);
            double violation = delta * Vectors.largest(Vectors.minus(implied.y(), center));
            if (residual < CONTRACTION * reference) {
                center = here.y();
                reference = residual;
                delta = Math.max(LEAST_DELTA, Math.min(delta, Math.max(CUT * delta, residual)));
                failures = 0;
            } else if (next == null || dualResidual(implied) <= Math.min(violation, CONTRACTION * reference)) {
                if (next == null && ++failures > 10
                        || (delta == LEAST_DELTA && violation > CONTRACTION * lastViolation)) {
                    break;
                }
                here = implied;
                center = implied.y();
                delta = violation > CONTRACTION * CONTRACTION * lastViolation
                        ? Math.max(LEAST_DELTA, CUT * delta)
                        : delta;
                lastViolation = violation;
            }
        }
        if (monitor.mustStop() || monitor.hasAnswer() || monitor.isFeasible(here.at())) {
            return here;
        }
        Restoration restoration = new Restoration(program, hessians, subproblem, monitor);
        return new Iterate(restoration.run(here.at(), point -> false), new double[program.m]);
    }

    /** The first-order residual in the scaled program. */
    private double residual(Iterate iterate) {
        double[] c = iterate.at().c();
        double[] primal = Vectors.minus(program.rowBounds().nearest(Vectors.minus(c, iterate.y())), c);
        return Vectors.largest(primal) + dualResidual(iterate);
    }

    /** The length of a projected gradient step on the Lagrangian. */
    private double dualResidual(Iterate iterate) {
        double[] downhill = Vectors.times(-1, iterate.at().lagrangianGradient(1, iterate.y()));
        return Vectors.largest(program.bounds().from(iterate.at().x()).nearest(downhill));
    }
}

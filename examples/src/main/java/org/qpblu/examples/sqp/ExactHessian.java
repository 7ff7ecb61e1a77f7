package org.qpblu.examples.sqp;

import org.qpblu.Solver;
import org.qpblu.matrix.SymmetricMatrix;

/** The Hessian of the Lagrangian as it is. The trust region keeps an indefinite QP bounded. */
final class ExactHessian implements HessianModel {
    private final NonlinearProgram program;
    private final Solver solver;
    private SymmetricMatrix current;

    ExactHessian(NonlinearProgram program, Solver solver, Linearization first) {
        this.program = program;
        this.solver = solver;
        current = program.hessian(first.point().x(), new double[first.jacobian().rows()]);
    }

    @Override
    public double[] times(double[] s) {
        return current.multiply(s);
    }

    @Override
    public void follow(Linearization before, Linearization after, double[] y) {
        current = program.hessian(after.point().x(), y);
    }

    /** Negative curvature of the Lagrangian says nothing about the violation, and would lead a restoration astray. */
    @Override
    public void install(boolean restoring) {
        solver.setHessian(restoring ? program.firstHessian() : current);
    }
}

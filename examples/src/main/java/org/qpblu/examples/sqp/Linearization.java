package org.qpblu.examples.sqp;

import org.qpblu.matrix.SparseMatrix;

/** The first derivatives g and J at a point. */
record Linearization(Point point, double[] gradient, SparseMatrix jacobian) {
    static Linearization at(NonlinearProgram program, Point point) {
        return new Linearization(point, program.gradient(point.x()), program.jacobian(point.x()));
    }

    /** Returns c + Jd. */
    double[] constraintsAfter(double[] step) {
        return Vectors.plus(point.constraints(), jacobian.multiply(step));
    }

    /** Returns g - J'y. */
    double[] lagrangianGradient(double[] y) {
        return Vectors.minus(gradient, jacobian.transpose().multiply(y));
    }
}

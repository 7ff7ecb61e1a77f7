package org.qpblu.examples.sqp;

/** A point within the bounds on x, with f, c and the l1 violation of the bounds on c. */
record Point(double[] x, double objective, double[] constraints, double violation) {
    /** Where f or c is not finite, the violation is infinite, so that the point is never accepted. */
    static Point at(NonlinearProgram program, double[] near) {
        double[] x = program.bounds().nearest(near);
        double objective = program.objective(x);
        double[] constraints = program.constraints(x);
        double violation = program.constraintBounds().violation(constraints);
        boolean defined = Double.isFinite(objective + violation);
        return new Point(x, objective, constraints, defined ? violation : Double.POSITIVE_INFINITY);
    }
}

package org.qpblu.sqp;

import org.qpblu.matrix.SparseMatrix;

/** Chooses the scales of f and of the rows from the first point. */
final class Scaling {
    /** A steeper function is scaled down to this slope. */
    private static final double STEEPEST = 100;

    /** A row whose slope and value are both smaller is scaled up to this size; an objective to 1. */
    private static final double SMALLEST_ROW = 1e-2;

    /** One point says little about the rest, so no scale is further from 1 than this. */
    private static final double FURTHEST = 1e8;

    private Scaling() {}

    /** Scales the program, and returns the point in the new scales. */
    static Linearization apply(ScaledProgram program, Linearization at) {
        SparseMatrix jacobian = at.jacobian();
        double[] slopes = new double[program.m];
        for (int k = 0; k < jacobian.nonzeros(); k++) {
            int i = jacobian.rowIndex(k);
            slopes[i] = Math.max(slopes[i], Math.abs(jacobian.value(k)));
        }
        double[] shortfall = program.rowBounds().shortfall(at.c());
        double[] rows = new double[program.m];
        for (int i = 0; i < rows.length; i++) {
            rows[i] = scale(slopes[i], Math.max(Math.abs(at.c()[i]), Math.abs(shortfall[i])), SMALLEST_ROW);
        }
        return program.scale(scale(Vectors.largest(at.gradient()), Math.abs(at.f()), 1), rows, at);
    }

    private static double scale(double slope, double value, double smallest) {
        double size = Math.max(slope, value);
        double scale = slope > STEEPEST ? STEEPEST / slope : size > 0 && size < smallest ? smallest / size : 1;
        return Math.scalb(1.0, Math.getExponent(Math.max(1 / FURTHEST, Math.min(FURTHEST, scale))));
    }
}

package org.qpblu.sdp.interior;

import org.qpblu.Residuals;
import org.qpblu.sdp.linear.Matrices;

/**
 * A point with X and S positive definite, and its errors on the caller's data as the DIMACS challenge measures them.
 */
public final class Iterate {
    /** The blocks of X. */
    public final double[][][] x;

    /** The multipliers. */
    public final double[] y;

    /** The blocks of S. */
    public final double[][][] s;

    /** h/2 X.X + C.X. */
    public final double objective;

    /** b'y - h/2 X.X. */
    public final double dualObjective;

    /** The relative errors. */
    public final Residuals errors;

    /** b - A(X). */
    final double[] primalResidual;

    /** hX + C - A'y - S. */
    final double[][][] dualResidual;

    /** X.S. */
    final double complementarity;

    Iterate(Data data, double[][][] x, double[] y, double[][][] s) {
        this.x = x;
        this.y = y;
        this.s = s;
        primalResidual = data.minusImage(data.b, x);
        dualResidual = new double[x.length][][];
        double[] negated = Matrices.scale(-1, y.clone());
        double largestCost = 0;
        for (int k = 0; k < x.length; k++) {
            double[][] slack = Matrices.add(1, data.c[k], data.blocks.get(k).combine(negated));
            dualResidual[k] = Matrices.add(-1, s[k], data.h == 0 ? slack : Matrices.add(data.h, x[k], slack));
            largestCost = Math.max(largestCost, Matrices.largest(data.c[k]));
        }
        double square = data.h == 0 ? 0 : data.h / 2 * Data.dot(x, x);
        objective = square + Data.dot(data.c, x);
        dualObjective = Matrices.dot(data.b, y) - square;
        complementarity = Data.dot(x, s);
        errors = new Residuals(
                Matrices.norm(primalResidual) / (1 + Matrices.largest(data.b)),
                Math.sqrt(Data.dot(dualResidual, dualResidual)) / (1 + largestCost),
                Math.max(Math.abs(objective - dualObjective), Math.abs(complementarity)) / size());
    }

    /** What the gap is relative to. */
    double size() {
        return 1 + Math.abs(objective) + Math.abs(dualObjective);
    }
}

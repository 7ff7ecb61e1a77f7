package org.qpblu.sqp;

import java.util.List;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.sqp.NonlinearProgram.Pattern;

/** A source of the Hessian of weight f - y'c, where the weight is 1, or 0 in restoration. */
interface HessianModel {
    /** Throws an {@link EvaluationException} if there is none at this point. */
    Curvature at(Linearization point, double weight, double[] y);

    /** Learns from a step, after which the multipliers of the Lagrangian are y. */
    default void follow(Linearization before, Linearization after, double[] y) {}

    /** Forgets what has been learned, and returns whether there was anything. */
    default boolean reset() {
        return false;
    }

    static HessianModel exact(ScaledProgram program, Pattern pattern) {
        Sparsity sparsity = Sparsity.ofHessian(pattern, program.n);
        return (point, weight, y) -> {
            double[] values = program.hessian(point.x(), weight, y, pattern.rows().length);
            return new Curvature.Stored(SymmetricMatrix.fromLowerTriangle(sparsity.matrix(values)), List.of(), false);
        };
    }

    static HessianModel products(ScaledProgram program) {
        return (point, weight, y) -> {
            Curvature curvature = new Curvature.Products(program, point.x(), weight, y);
            // A failure must show before the step to this point is taken.
            curvature.times(Vectors.filled(program.n, 1));
            return curvature;
        };
    }
}

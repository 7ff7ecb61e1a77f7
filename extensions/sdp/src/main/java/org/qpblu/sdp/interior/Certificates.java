package org.qpblu.sdp.interior;

import java.util.Arrays;
import org.qpblu.sdp.linear.Cholesky;
import org.qpblu.sdp.linear.Matrices;

/** Tests whether a diverging iterate proves infeasibility. Scaling a constraint, b or C does not change the verdict. */
final class Certificates {
    /** A certificate rules out every solution of up to this many times the size that the data suggest. */
    private static final double RADIUS = 1e10;

    private Certificates() {}

    /** Whether b'y > 0 and A'y is at most e I, so that a feasible X would have a trace of at least b'y / e. */
    static boolean provesInfeasible(Data data, Iterate point) {
        double gain = Matrices.dot(data.b, point.y);
        double terms = 0;
        for (int i = 0; i < data.b.length; i++) {
            terms += Math.abs(data.b[i] * point.y[i]);
        }
        // The dual objective of a program with an optimum does not run far above the primal one.
        if (!(gain > terms / RADIUS && point.dualObjective > point.objective)) {
            return false;
        }
        double allowed = gain / (RADIUS * data.reach(data.b));
        for (Block block : data.blocks) {
            double[][] rest = Matrices.add(-1, block.combine(point.y), block.identity(allowed));
            if (!(block.diagonal
                    ? Arrays.stream(rest[0]).allMatch(value -> value > 0)
                    : new Cholesky(block.order).factor(rest))) {
                return false;
            }
        }
        return true;
    }

    /** Whether C.X < 0 and A(X) is so small that a dual feasible y would be huge. */
    static boolean provesUnbounded(Data data, Iterate point) {
        if (data.h > 0 || !(point.objective < 0)) {
            return false;
        }
        double cost = Math.sqrt(Data.dot(data.c, data.c));
        double image = data.reach(data.minusImage(new double[data.b.length], point.x));
        return -point.objective > RADIUS * image * cost
                && -point.objective > cost * Math.sqrt(Data.dot(point.x, point.x)) / RADIUS;
    }
}

package org.qpblu.factor;

import java.util.Arrays;
import org.qpblu.arrays.Dense;
import org.qpblu.arrays.Room;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.KktMatrix;

/** A solve with a known answer, which shows whether the factors are those of a singular matrix. */
final class TestSolve {
    /** A larger error suggests that a kernel has factored a singular matrix unawares. */
    private static final double ERROR = 1e-5;

    private static final double RESIDUAL = 1e-11;

    private double[] probe = Room.NO_REALS;
    private int[] dependent = {};
    private double[] response = Room.NO_REALS;

    boolean passes(KktMatrix matrix, Factorization factors) {
        prepare(matrix.order());
        return returnsProbe(matrix, factors);
    }

    /** The test for factors that have left out the dependent indices of a singular matrix. */
    boolean passesDeflated(KktMatrix matrix, Factorization factors) {
        prepare(matrix.order());
        dependent = Room.atLeast(dependent, matrix.order());
        int count = factors.dependent(dependent);
        for (int d = 0; d < count; d++) {
            probe[dependent[d]] = 0;
        }
        boolean passes = returnsProbe(matrix, factors);
        for (int d = 0; d < count; d++) {
            probe[dependent[d]] = Dense.irregular(dependent[d]);
        }
        return passes;
    }

    private void prepare(int order) {
        if (probe.length < order) {
            probe = Room.atLeast(probe, order);
            response = Room.atLeast(response, order);
            Arrays.setAll(probe, Dense::irregular);
        }
    }

    private boolean returnsProbe(KktMatrix matrix, Factorization factors) {
        int order = matrix.order();
        matrix.multiply(probe, response);
        boolean accurate = factors.solve(response);
        for (int i = 0; accurate && i < order; i++) {
            accurate = Math.abs(response[i] - probe[i]) <= ERROR;
        }
        return accurate;
    }

    /** After a failed test with a matrix known to be nonsingular: whether the matrix is only ill-conditioned. */
    boolean leftSmallResidual(KktMatrix matrix) {
        int order = matrix.order();
        double[] product = new double[order];
        for (int i = 0; i < order; i++) {
            response[i] -= probe[i];
        }
        matrix.multiply(response, product);
        return Arrays.stream(product).allMatch(miss -> Math.abs(miss) <= RESIDUAL);
    }
}

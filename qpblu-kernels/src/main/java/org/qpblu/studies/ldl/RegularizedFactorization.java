package org.qpblu.studies.ldl;

import java.util.function.BooleanSupplier;
import org.qpblu.arrays.Dense;
import org.qpblu.arrays.Room;
import org.qpblu.ldl.LdlFactorization;
import org.qpblu.ordering.Equilibration;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;

/**
 * Makes the matrix quasi-definite by a small shift of its diagonal, factors that without pivoting, and removes the
 * shift by iterative refinement.
 *
 * <p>If refinement converges, no matrix between the two is singular, so they have the same inertia. A matrix on which
 * it fails, such as a singular one, is {@link Result#UNSUITED}.
 */
final class RegularizedFactorization implements Factorization {
    /** About the root of the rounding unit, where the error of the shift equals that of the elimination. */
    private static final double SHIFT = 1e-8;

    private static final int SCALING_PASSES = 4;
    private static final int USUAL_STEPS = 30;

    /** Refinement ends when the next correction would be this small beside the solution. */
    private static final double SETTLED = 1e-16;

    /** It has failed if the corrections stop shrinking while they are larger than this. */
    private static final double USABLE = 1e-7;

    private final LdlFactorization shifted;
    private final int steps;
    private final KktMatrix copy = new KktMatrix();
    private boolean refines;

    /** Rows and columns divided by these have entries of size 1 at most. */
    private double[] scales = Room.NO_REALS;

    private double[] given = Room.NO_REALS;
    private double[] correction = Room.NO_REALS;
    private double[] probe = Room.NO_REALS;

    RegularizedFactorization(KernelOptions options) {
        shifted = new LdlFactorization(options);
        steps = options.refinementSteps().orElse(USUAL_STEPS);
    }

    @Override
    public void analyse(KktMatrix matrix) {
        load(matrix);
        shifted.analyse(copy);
    }

    private void load(KktMatrix matrix) {
        copy.copyFrom(matrix);
        copy.markQuasiDefinite();
    }

    @Override
    public Result factor(KktMatrix matrix, BooleanSupplier cancelled) {
        refines = !matrix.isQuasiDefinite();
        if (!refines) {
            return shifted.factor(matrix, cancelled);
        }
        int order = matrix.order();
        given = Room.atLeast(given, order);
        correction = Room.atLeast(correction, order);
        probe = Room.atLeast(probe, order);
        load(matrix);
        scales = Room.atLeast(scales, order);
        Equilibration.fit(copy, SCALING_PASSES, scales, correction);
        for (int j = 0; j < order; j++) {
            given[j] = copy.values()[copy.columnStarts()[j]];
            copy.setDiagonal(j, given[j] + (j < copy.variables() ? SHIFT : -SHIFT) * scales[j] * scales[j]);
        }
        Result result = shifted.factor(copy, cancelled);
        for (int j = 0; j < order; j++) {
            copy.setDiagonal(j, given[j]);
            probe[j] = Dense.irregular(j) * scales[j];
        }
        return result != Result.FACTORED || refine(probe, USUAL_STEPS) ? result : Result.UNSUITED;
    }

    @Override
    public String objection() {
        return "refinement cannot remove the shift of its diagonal";
    }

    @Override
    public boolean solve(double[] b) {
        return refines && steps > 0 ? refine(b, steps) : shifted.solve(b);
    }

    private boolean refine(double[] x, int limit) {
        int order = copy.order();
        System.arraycopy(x, 0, given, 0, order);
        shifted.solve(x);
        double last = norm(x);
        for (int step = 0; step < limit && last != 0; step++) {
            copy.multiply(x, correction);
            for (int i = 0; i < order; i++) {
                correction[i] = given[i] - correction[i];
            }
            shifted.solve(correction);
            double size = norm(correction);
            if (!(size < last / 2)) {
                break;
            }
            for (int i = 0; i < order; i++) {
                x[i] += correction[i];
            }
            if (size * (size / last) <= SETTLED * norm(x)) {
                return true;
            }
            last = size;
        }
        return last <= USABLE * norm(x);
    }

    private double norm(double[] x) {
        double largest = 0;
        for (int i = 0; i < copy.order(); i++) {
            largest = Math.max(largest, Math.abs(x[i]) * scales[i]);
        }
        return largest;
    }

    @Override
    public int negativeEigenvalues() {
        return refines ? copy.order() - copy.variables() : shifted.negativeEigenvalues();
    }

    @Override
    public long nonzeros() {
        // A solve usually takes two steps of refinement.
        return refines ? 3 * shifted.nonzeros() + 4L * copy.nonzeros() : shifted.nonzeros();
    }

    @Override
    public double work() {
        return shifted.work() + (refines ? nonzeros() + 8.0 * SCALING_PASSES * copy.nonzeros() : 0);
    }

    @Override
    public void close() {
        shifted.close();
    }
}

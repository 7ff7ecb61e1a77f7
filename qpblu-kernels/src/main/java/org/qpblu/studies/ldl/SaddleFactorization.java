package org.qpblu.studies.ldl;

import java.util.function.BooleanSupplier;
import org.qpblu.ldl.LdlFactorization;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;

/**
 * Fixes every pivot before it factors: Lungten, Schilders and Scott, "Preordering saddle-point systems for sparse LDL'
 * factorization without pivoting". Each row is paired with a variable of a triangular basis of A, and the pairs are
 * ordered as single nodes. Any leading part of that order has rows of full rank, so all its pivots exist if H is
 * positive definite. Where one does not, because H is not, that front is left to threshold pivoting.
 */
final class SaddleFactorization extends LdlFactorization {
    /** A planned pivot is refused only if it is so small beside its column that refinement could not make up for it. */
    private static final double LOOSE_THRESHOLD = 1e-6;

    private final Trapezoid trapezoid = new Trapezoid();
    private final PlannedPivoting pivoting;
    private int unsupported;

    SaddleFactorization(KernelOptions options) {
        super(options.withMatching(false));
        pivoting = new PlannedPivoting(front(), rule(options, LOOSE_THRESHOLD));
        follow(pivoting);
    }

    @Override
    public void analyse(KktMatrix matrix) {
        trapezoid.find(matrix);
        pivoting.follow(trapezoid.mates, matrix.variables());
        unsupported = 0;
        super.analyse(matrix);
    }

    @Override
    public Result factor(KktMatrix matrix, BooleanSupplier cancelled) {
        if (cancelled.getAsBoolean()) {
            return Result.CANCELLED;
        }
        unsupported = trapezoid.unsupportedRows(matrix);
        return unsupported > 0 ? Result.UNSUITED : super.factor(matrix, cancelled);
    }

    @Override
    public String objection() {
        return "no permutation gives the constraints a triangular basis (" + unsupported + " rows are left over)";
    }

    @Override
    public long nonzeros() {
        return unsupported > 0 ? 0 : super.nonzeros();
    }

    /** A refusal costs no ordering, and asking for its cost must not start one. */
    @Override
    public double work() {
        return unsupported > 0 ? trapezoid.work() : trapezoid.work() + super.work();
    }
}

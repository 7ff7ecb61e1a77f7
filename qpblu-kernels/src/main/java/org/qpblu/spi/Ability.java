package org.qpblu.spi;

/** What a kernel can do beyond factoring and solving. */
public enum Ability {
    /** Its factorizations are {@link SplitFactorization}s, which keeps the block factors Y and Z sparse. */
    SEPARATE_SOLVES,
    /** Its factorizations are {@link SymmetricFactorization}s, so that only Y is stored. */
    SYMMETRIC,
    /** It reports {@link Factorization#negativeEigenvalues()}, which spares {@code ldl} finding them again. */
    INERTIA,
    /** It finds singularity reliably and reports {@link Factorization#dependent}, which spares a trial solve. */
    RANK,
    /**
     * After a singular result its solves still work, as those of the matrix without the dependent rows and columns.
     * They ignore the dependent entries of a right-hand side and return zeros there.
     *
     * <p>Pivots that also heed {@link KktMatrix#isInertiaControlled()} keep a start with an indefinite H from being cut
     * back to a vertex.
     */
    DEFLATION,
    /**
     * It solves by iteration, so the matrix may be too large for any direct kernel.
     *
     * <p>It is given regularized matrices, and no trial solve.
     */
    ITERATIVE,
    /** It accepts a {@link KktMatrix#operator()}, and so solves without a stored H. */
    OPERATOR
}

package org.qpblu.spi;

/** What a kernel can do beyond factoring and solving. */
public enum Ability {
    /** Its factorizations are {@link SplitFactorization}s. */
    SEPARATE_SOLVES,
    /** Its factorizations are {@link SymmetricFactorization}s. */
    SYMMETRIC,
    /** It reports {@link Factorization#negativeEigenvalues()}. */
    INERTIA,
    /** It finds singularity reliably and reports {@link Factorization#dependent}. */
    RANK,
    /**
     * After a singular result its solves still work, as those of the matrix without the dependent rows and columns.
     * They ignore the dependent entries of a right-hand side and return zeros there.
     */
    DEFLATION,
    /** It solves by iteration, so the matrix may be too large for any direct kernel. */
    ITERATIVE,
    /** It accepts a {@link KktMatrix#operator()}. */
    OPERATOR
}

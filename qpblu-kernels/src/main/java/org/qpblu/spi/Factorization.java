package org.qpblu.spi;

import java.util.function.BooleanSupplier;

/**
 * The factors of one KKT matrix after another, in three stages: analyse a pattern, factor values, solve.
 *
 * <p>Solves allocate nothing, and factoring allocates only to grow its workspace. Arrays and vectors passed to a
 * solve may be longer than the order of the matrix; the excess is left alone.
 *
 * <p>A matrix may have order 0. Only {@link #factor} and {@link #solve} are required. {@link #nonzeros()}, {@link
 * #work()} and {@link #spared()} let the solver judge when to refactor, and a matrix that is {@link Result#UNSUITED}
 * goes to {@code ldl}.
 */
public interface Factorization extends AutoCloseable {
    /** How a call of {@link #factor} ended. */
    enum Result {
        /** The factors are ready for solves. */
        FACTORED,
        /** The matrix is singular to working accuracy. */
        SINGULAR,
        /** The matrix is outside the structure that this kernel handles. */
        UNSUITED,
        /** The caller asked to stop. */
        CANCELLED
    }

    /**
     * Announces a new pattern. It is called before the first {@link #factor}, and again whenever the pattern
     * differs from the last. The values are those that will be factored next.
     */
    default void analyse(KktMatrix matrix) {}

    /** Factors a matrix of the last analysed pattern, asking {@code cancelled} at least every 0.1 s or so. */
    Result factor(KktMatrix matrix, BooleanSupplier cancelled);

    /** After {@link Result#UNSUITED}, what is wrong with the matrix, such as "two blocks share a variable". */
    default String objection() {
        return "the matrix is outside its structure";
    }

    /**
     * Overwrites {@code b} with the solution of K x = b. Returns false if an iteration did not converge, and leaves
     * its best attempt in {@code b}.
     */
    boolean solve(double[] b);

    /** The iterations of a Krylov method that all solves so far have taken. */
    default long iterations() {
        return 0;
    }

    /** The calls of {@link #factor} so far that needed no new factors, because those of an earlier matrix served. */
    default long spared() {
        return 0;
    }

    /** The number of negative eigenvalues, or -1 without {@link Ability#INERTIA}. */
    default int negativeEigenvalues() {
        return -1;
    }

    /**
     * After {@link Result#SINGULAR}, writes indices such that deleting those rows and the same columns leaves a
     * nonsingular matrix of the same rank. Returns how many there are, or -1 without {@link Ability#RANK}.
     */
    default int dependent(int[] indices) {
        return -1;
    }

    /** The number of entries that a dense solve reads, or 0 if it is unknown. */
    default long nonzeros() {
        return 0;
    }

    /**
     * The cost of analysing and factoring the last matrix, counted and not timed, in units of one entry read by a
     * solve; 0 if it is unknown. After {@link #analyse} alone it is a forecast.
     */
    default double work() {
        return 0;
    }

    /** Frees what the garbage collector would not. */
    @Override
    default void close() {}
}

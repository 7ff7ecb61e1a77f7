package org.qpblu.bindings;

import java.util.function.BooleanSupplier;
import org.qpblu.arrays.Room;
import org.qpblu.lu.Columns;
import org.qpblu.spi.KernelOptions;

/** Factors with UMFPACK. Only the symbolic analysis stays in native memory. */
final class UmfpackFactorization extends ExtractedLu {
    private final double[] control = new double[Umfpack.UMFPACK_CONTROL];
    private final long[] symbolic = new long[1];
    private final Factor l = new Factor();
    private final Factor u = new Factor();

    UmfpackFactorization(KernelOptions options) {
        super(options);
        Umfpack.umfpack_di_defaults(control);
        // The matrix arrives scaled.
        control[Umfpack.UMFPACK_SCALE] = Umfpack.UMFPACK_SCALE_NONE;
        control[Umfpack.UMFPACK_ORDERING] = switch (options.ordering()) {
            case AUTO, MINIMUM_DEGREE -> Umfpack.UMFPACK_ORDERING_AMD;
            case NESTED_DISSECTION -> Umfpack.UMFPACK_ORDERING_METIS;
            case NATURAL -> Umfpack.UMFPACK_ORDERING_NONE;
        };
    }

    @Override
    protected Result eliminate(Columns a, boolean quasiDefinite, BooleanSupplier cancelled) {
        int n = a.count();
        control[Umfpack.UMFPACK_PIVOT_TOLERANCE] = threshold(false);
        control[Umfpack.UMFPACK_SYM_PIVOT_TOLERANCE] = threshold(quasiDefinite);
        // An ordering for diagonal pivots is no use under a threshold that rejects most of them.
        control[Umfpack.UMFPACK_STRATEGY] =
                quasiDefinite ? Umfpack.UMFPACK_STRATEGY_SYMMETRIC : Umfpack.UMFPACK_STRATEGY_UNSYMMETRIC;
        if (isNewPattern(a, quasiDefinite) || symbolic[0] == 0) {
            close();
            check(Umfpack.umfpack_di_symbolic(n, n, a.starts(), a.indices(), a.values(), symbolic, control, null));
        }
        if (cancelled.getAsBoolean()) {
            return Result.CANCELLED;
        }
        long[] numeric = new long[1];
        try {
            int status = Umfpack.umfpack_di_numeric(
                    a.starts(), a.indices(), a.values(), symbolic[0], numeric, control, null);
            if (status == Umfpack.UMFPACK_WARNING_SINGULAR_MATRIX) {
                return Result.SINGULAR;
            }
            check(status);
            return extract(n, numeric[0]);
        } finally {
            Umfpack.umfpack_di_free_numeric(numeric);
        }
    }

    private Result extract(int n, long numeric) {
        int[] lowerSize = new int[1];
        int[] upperSize = new int[1];
        check(Umfpack.umfpack_di_get_lunz(lowerSize, upperSize, new int[1], new int[1], new int[1], numeric));
        l.reserve(n, lowerSize[0]);
        u.reserve(n, upperSize[0]);
        int[] p = new int[n];
        int[] q = new int[n];
        double[] d = new double[n];
        check(Umfpack.umfpack_di_get_numeric(
                l.starts, l.indices, l.values, u.starts, u.indices, u.values, p, q, d, null, null, numeric));
        lower.setTransposed(l.withoutDiagonal(n, scratch));
        upper.setTransposed(u.withoutDiagonal(n, scratch));
        return adopt(p, q, d);
    }

    private static void check(int status) {
        if (status == Umfpack.UMFPACK_ERROR_OUT_OF_MEMORY) {
            throw new OutOfMemoryError("UMFPACK ran out of memory");
        }
        if (status != Umfpack.UMFPACK_OK) {
            throw new IllegalStateException("UMFPACK failed with status " + status);
        }
    }

    @Override
    public void close() {
        Umfpack.umfpack_di_free_symbolic(symbolic);
    }

    /** The rows of L or the columns of U, as UMFPACK writes them. */
    private static final class Factor {
        int[] starts = Room.NO_INTS;
        int[] indices = Room.NO_INTS;
        double[] values = Room.NO_REALS;

        void reserve(int n, int entries) {
            starts = Room.atLeast(starts, n + 1L);
            indices = Room.atLeast(indices, entries);
            values = Room.atLeast(values, entries);
        }

        Columns withoutDiagonal(int n, Columns result) {
            result.reset(n);
            for (int k = 0; k < n; k++) {
                for (int e = starts[k]; e < starts[k + 1] && indices[e] < k; e++) {
                    result.add(indices[e], values[e]);
                }
                result.endColumn();
            }
            return result;
        }
    }
}

package org.qpblu.bindings;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The part of umfpack.h, versions 5 and 6, that is used. Handles are passed as 64-bit integers. */
@SuppressWarnings("checkstyle:methodname")
final class Umfpack {
    static final int UMFPACK_CONTROL = 20;
    static final int UMFPACK_PIVOT_TOLERANCE = 3;
    static final int UMFPACK_STRATEGY = 5;
    static final int UMFPACK_ORDERING = 10;
    static final int UMFPACK_SYM_PIVOT_TOLERANCE = 15;
    static final int UMFPACK_SCALE = 16;

    static final int UMFPACK_STRATEGY_UNSYMMETRIC = 1;
    static final int UMFPACK_STRATEGY_SYMMETRIC = 3;
    static final int UMFPACK_ORDERING_AMD = 1;
    static final int UMFPACK_ORDERING_METIS = 3;
    static final int UMFPACK_ORDERING_NONE = 5;
    static final int UMFPACK_SCALE_NONE = 0;

    static final int UMFPACK_OK = 0;
    static final int UMFPACK_WARNING_SINGULAR_MATRIX = 1;
    static final int UMFPACK_ERROR_OUT_OF_MEMORY = -1;

    static final SharedLibrary LIBRARY = new SharedLibrary(
            "umfpack",
            "libumfpack",
            "\\.so\\.[56](\\..*)?",
            "UMFPACK 5 or 6",
            "Install Debian's libumfpack5 or conda-forge's libumfpack");

    private Umfpack() {}

    static synchronized void load() throws UnavailableException {
        Path file = LIBRARY.find(List.of());
        SharedLibrary.bind(Umfpack.class, file);
        // Its defaults must be where the header says.
        double[] control = new double[4 * UMFPACK_CONTROL];
        umfpack_di_defaults(control);
        if (control[UMFPACK_PIVOT_TOLERANCE] != 0.1
                || control[UMFPACK_SYM_PIVOT_TOLERANCE] != 0.001
                || control[UMFPACK_ORDERING] != UMFPACK_ORDERING_AMD) {
            throw LIBRARY.refusal("an unknown layout in " + file);
        }
    }

    static native void umfpack_di_defaults(double[] control);

    static native int umfpack_di_symbolic(
            int rows,
            int columns,
            int[] ap,
            int[] ai,
            double[] ax,
            long[] symbolic,
            double[] control,
            double @Nullable [] info);

    static native int umfpack_di_numeric(
            int[] ap, int[] ai, double[] ax, long symbolic, long[] numeric, double[] control, double @Nullable [] info);

    static native int umfpack_di_get_lunz(
            int[] lnz, int[] unz, int[] rows, int[] columns, int[] diagonals, long numeric);

    @SuppressWarnings("checkstyle:parameternumber")
    static native int umfpack_di_get_numeric(
            int[] lp,
            int[] lj,
            double[] lx,
            int[] up,
            int[] ui,
            double[] ux,
            int[] p,
            int[] q,
            double[] dx,
            int @Nullable [] reciprocal,
            double @Nullable [] rs,
            long numeric);

    /** Frees a handle, which may be null, and sets it to null. */
    static native void umfpack_di_free_symbolic(long[] symbolic);

    /** Frees a handle, which may be null, and sets it to null. */
    static native void umfpack_di_free_numeric(long[] numeric);
}

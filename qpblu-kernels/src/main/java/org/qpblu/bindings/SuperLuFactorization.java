package org.qpblu.bindings;

import com.sun.jna.Pointer;
import java.util.function.BooleanSupplier;
import org.qpblu.lu.Columns;
import org.qpblu.ordering.Transversal;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KernelOptions.Ordering;

/** Factors with SuperLU. No native memory outlives a call. */
final class SuperLuFactorization extends ExtractedLu {
    private final Transversal transversal = new Transversal();
    /** The place of each column in the fill-reducing order; empty until the pattern is known to be nonsingular. */
    private int[] placeOfColumn = {};

    SuperLuFactorization(KernelOptions options) {
        super(options);
    }

    @Override
    protected Result eliminate(Columns a, boolean quasiDefinite, BooleanSupplier cancelled) {
        int n = a.count();
        if (isNewPattern(a, quasiDefinite)) {
            placeOfColumn = new int[0];
        }
        // SuperLU writes out of bounds when a column has no candidate for a pivot.
        if (placeOfColumn.length == 0 && !transversal.find(n, a.starts(), a.indices())) {
            return Result.SINGULAR;
        }
        try (Arena arena = new Arena()) {
            Pointer matrix = arena.zeros(SuperLu.STRUCTURE_BYTES);
            Pointer values = arena.copyOf(a.values(), a.size());
            Pointer rows = arena.copyOf(a.indices(), a.size());
            Pointer starts = arena.copyOf(a.starts(), n + 1);
            SuperLu.dCreate_CompCol_Matrix(
                    matrix, n, n, a.size(), values, rows, starts, SuperLu.SLU_NC, SuperLu.SLU_D, SuperLu.SLU_GE);
            try {
                if (placeOfColumn.length == 0) {
                    placeOfColumn = order(a, matrix, quasiDefinite);
                }
                return cancelled.getAsBoolean() ? Result.CANCELLED : decompose(matrix, quasiDefinite, arena);
            } finally {
                SuperLu.Destroy_SuperMatrix_Store(matrix);
            }
        }
    }

    private int[] order(Columns a, Pointer matrix, boolean quasiDefinite) {
        if (quasiDefinite) {
            // SuperLU's own symmetric ordering takes quadratic time on a dense row.
            return inverse(ColumnOrder.forDiagonalPivoting(a, options.ordering()));
        }
        int[] places = new int[a.count()];
        SuperLu.get_perm_c(options.ordering() == Ordering.NATURAL ? SuperLu.NATURAL : SuperLu.COLAMD, matrix, places);
        return places;
    }

    private Result decompose(Pointer matrix, boolean quasiDefinite, Arena arena) {
        int n = placeOfColumn.length;
        Pointer settings = arena.zeros(SuperLu.STRUCTURE_BYTES);
        Pointer permuted = arena.zeros(SuperLu.STRUCTURE_BYTES);
        Pointer statistics = arena.zeros(SuperLu.STRUCTURE_BYTES);
        Pointer global = arena.zeros(SuperLu.STRUCTURE_BYTES);
        Pointer l = arena.zeros(SuperLu.STRUCTURE_BYTES);
        Pointer u = arena.zeros(SuperLu.STRUCTURE_BYTES);
        int[] permC = placeOfColumn.clone();
        int[] permR = new int[n];
        int[] tree = new int[n];
        int[] info = new int[1];
        SuperLu.set_default_options(settings);
        settings.setDouble(SuperLu.OPTIONS_DIAG_PIVOT_THRESH, threshold(quasiDefinite));
        if (quasiDefinite) {
            settings.setInt(SuperLu.OPTIONS_SYMMETRIC_MODE, SuperLu.YES);
        }
        int relax = SuperLu.sp_ienv(SuperLu.RELAXATION);
        int panel = SuperLu.sp_ienv(SuperLu.PANEL_SIZE);
        SuperLu.sp_preorder(settings, matrix, permC, tree, permuted);
        SuperLu.StatInit(statistics);
        SuperLu.dgstrf(settings, permuted, relax, panel, tree, null, 0, permC, permR, l, u, global, statistics, info);
        SuperLu.StatFree(statistics);
        SuperLu.Destroy_CompCol_Permuted(permuted);
        // Up to n, info is the column of a zero pivot. Beyond, it counts bytes, and may have overflowed.
        if (info[0] < 0 || info[0] > n) {
            throw new OutOfMemoryError("SuperLU ran out of memory");
        }
        try {
            if (info[0] > 0) {
                return Result.SINGULAR;
            }
            double[] d = extract(n, l.getPointer(SuperLu.MATRIX_STORE), u.getPointer(SuperLu.MATRIX_STORE));
            return adopt(inverse(permR), inverse(permC), d);
        } finally {
            SuperLu.Destroy_SuperNode_Matrix(l);
            SuperLu.Destroy_CompCol_Matrix(u);
        }
    }

    /**
     * Copies the factors and returns the diagonal of U. The columns of a supernode share one list of rows, and hold
     * the entries of U in their diagonal block as well as those of L.
     */
    private double[] extract(int n, Pointer l, Pointer u) {
        int supernodes = l.getInt(SuperLu.SC_NSUPER) + 1;
        int[] firstColumn = l.getPointer(SuperLu.SC_SUP_TO_COL).getIntArray(0, supernodes + 1);
        int[] rowStarts = l.getPointer(SuperLu.SC_ROWIND_COLPTR).getIntArray(0, n + 1);
        int[] rows = l.getPointer(SuperLu.SC_ROWIND).getIntArray(0, rowStarts[n]);
        int[] valueStarts = l.getPointer(SuperLu.SC_NZVAL_COLPTR).getIntArray(0, n + 1);
        double[] values = l.getPointer(SuperLu.SC_NZVAL).getDoubleArray(0, valueStarts[n]);
        int[] upperStarts = u.getPointer(SuperLu.NC_COLPTR).getIntArray(0, n + 1);
        int[] upperRows = u.getPointer(SuperLu.NC_ROWIND).getIntArray(0, upperStarts[n]);
        double[] upperValues = u.getPointer(SuperLu.NC_NZVAL).getDoubleArray(0, upperStarts[n]);
        double[] d = new double[n];
        lower.reset(n);
        scratch.reset(n);
        for (int s = 0; s < supernodes; s++) {
            for (int j = firstColumn[s]; j < firstColumn[s + 1]; j++) {
                for (int e = upperStarts[j]; e < upperStarts[j + 1]; e++) {
                    if (upperValues[e] != 0) {
                        scratch.add(upperRows[e], upperValues[e]);
                    }
                }
                for (int e = valueStarts[j], r = rowStarts[firstColumn[s]]; e < valueStarts[j + 1]; e++, r++) {
                    if (rows[r] == j) {
                        d[j] = values[e];
                    } else if (values[e] != 0) {
                        (rows[r] > j ? lower : scratch).add(rows[r], values[e]);
                    }
                }
                lower.endColumn();
                scratch.endColumn();
            }
        }
        upper.setTransposed(scratch);
        return d;
    }

    private static int[] inverse(int[] permutation) {
        int[] result = new int[permutation.length];
        for (int k = 0; k < permutation.length; k++) {
            result[permutation[k]] = k;
        }
        return result;
    }
}

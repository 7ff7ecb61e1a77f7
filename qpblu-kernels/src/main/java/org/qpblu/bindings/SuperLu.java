package org.qpblu.bindings;

import com.sun.jna.Pointer;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The part of slu_ddefs.h, versions 5 and 7, that is used. A field is named by its offset in bytes. */
@SuppressWarnings("checkstyle:methodname")
final class SuperLu {
    /** Enough for each of SuperMatrix, superlu_options_t, SuperLUStat_t and GlobalLU_t. */
    static final int STRUCTURE_BYTES = 512;

    static final int OPTIONS_COL_PERM = 8;
    static final int OPTIONS_DIAG_PIVOT_THRESH = 24;
    static final int OPTIONS_SYMMETRIC_MODE = 32;
    static final int MATRIX_STORE = 24;
    static final int NC_NZVAL = 8;
    static final int NC_ROWIND = 16;
    static final int NC_COLPTR = 24;
    static final int SC_NSUPER = 4;
    static final int SC_NZVAL = 8;
    static final int SC_NZVAL_COLPTR = 16;
    static final int SC_ROWIND = 24;
    static final int SC_ROWIND_COLPTR = 32;
    static final int SC_SUP_TO_COL = 48;

    static final int SLU_NC = 0;
    static final int SLU_D = 1;
    static final int SLU_GE = 0;
    static final int NATURAL = 0;
    static final int COLAMD = 3;
    static final int YES = 1;

    /** Questions for sp_ienv. */
    static final int PANEL_SIZE = 1;

    static final int RELAXATION = 2;

    static final SharedLibrary LIBRARY = new SharedLibrary(
            "superlu",
            "libsuperlu",
            "\\.so\\.[57](\\..*)?",
            "SuperLU 5 or 7 with 32-bit integers",
            "Install Debian's libsuperlu5 or conda-forge's superlu");

    private SuperLu() {}

    static synchronized void load() throws UnavailableException {
        Path file = LIBRARY.find(List.of());
        SharedLibrary.bind(SuperLu.class, file);
        // The library exports no version, but its defaults must be where the header says.
        try (Arena arena = new Arena()) {
            Pointer options = arena.zeros(STRUCTURE_BYTES);
            set_default_options(options);
            if (options.getInt(OPTIONS_COL_PERM) != COLAMD || options.getDouble(OPTIONS_DIAG_PIVOT_THRESH) != 1) {
                throw LIBRARY.refusal("an unknown layout in " + file);
            }
            // A build with 64-bit integers has the same file name, and keeps the values of a matrix further on.
            Pointer matrix = arena.zeros(STRUCTURE_BYTES);
            Pointer any = arena.zeros(STRUCTURE_BYTES);
            dCreate_SuperNode_Matrix(matrix, 0, 0, 0, any, any, any, any, any, any, SLU_NC, SLU_D, SLU_GE);
            boolean narrow = any.equals(matrix.getPointer(MATRIX_STORE).getPointer(SC_NZVAL));
            Destroy_SuperMatrix_Store(matrix);
            if (!narrow) {
                throw LIBRARY.refusal("64-bit integers in " + file);
            }
        }
    }

    static native void set_default_options(Pointer options);

    static native int sp_ienv(int question);

    static native void dCreate_CompCol_Matrix(
            Pointer a,
            int m,
            int n,
            int nnz,
            Pointer values,
            Pointer rows,
            Pointer starts,
            int storage,
            int type,
            int shape);

    @SuppressWarnings("checkstyle:parameternumber")
    static native void dCreate_SuperNode_Matrix(
            Pointer l,
            int m,
            int n,
            int nnz,
            Pointer values,
            Pointer valueStarts,
            Pointer rows,
            Pointer rowStarts,
            Pointer supernodeOfColumn,
            Pointer firstColumns,
            int storage,
            int type,
            int shape);

    static native void get_perm_c(int method, Pointer a, int[] permC);

    static native void sp_preorder(Pointer options, Pointer a, int[] permC, int[] etree, Pointer permuted);

    @SuppressWarnings("checkstyle:parameternumber")
    static native void dgstrf(
            Pointer options,
            Pointer permuted,
            int relax,
            int panelSize,
            int[] etree,
            @Nullable Pointer work,
            int workBytes,
            int[] permC,
            int[] permR,
            Pointer l,
            Pointer u,
            Pointer global,
            Pointer statistics,
            int[] info);

    static native void StatInit(Pointer statistics);

    static native void StatFree(Pointer statistics);

    static native void Destroy_SuperMatrix_Store(Pointer a);

    static native void Destroy_CompCol_Permuted(Pointer a);

    static native void Destroy_CompCol_Matrix(Pointer a);

    static native void Destroy_SuperNode_Matrix(Pointer a);
}

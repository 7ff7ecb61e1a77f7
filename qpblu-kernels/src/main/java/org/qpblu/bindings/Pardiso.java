package org.qpblu.bindings;

import com.sun.jna.Library;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The part of mkl_pardiso.h and mkl_service.h that is used, with 32-bit integers. */
@SuppressWarnings("checkstyle:methodname")
final class Pardiso {
    static final int MKL_INTERFACE_LP64 = 0;
    static final int MKL_INTERFACE_ILP64 = 1;

    static final SharedLibrary LIBRARY = new SharedLibrary(
            "pardiso",
            "libmkl_rt",
            "\\.so\\.[23](\\..*)?",
            "oneMKL's libmkl_rt.so.2 or libmkl_rt.so.3",
            "Install conda-forge's mkl, set MKLROOT, or run \"mvn -N -Pmkl validate\" in a QPBLU checkout");

    /** RTLD_LAZY, RTLD_GLOBAL and RTLD_NODELETE: JNA would unload a library to which nothing refers. */
    private static final int GLOBAL_AND_KEPT = 0x1101;

    /** RTLD_NOLOAD. */
    private static final int IF_LOADED = 4;

    private Pardiso() {}

    static synchronized void load() throws UnavailableException {
        Path file = LIBRARY.find(folders());
        shareOpenMp(file.resolveSibling("libiomp5.so"));
        SharedLibrary.bind(Pardiso.class, file);
        if ((MKL_Set_Interface_Layer(MKL_INTERFACE_LP64) & MKL_INTERFACE_ILP64) != 0) {
            throw new UnavailableException("needs 32-bit integers, but this process uses MKL with 64-bit ones", null);
        }
    }

    /**
     * MKL finds its own parts beside itself, but OpenMP only on the library path or already loaded. Intel's ends the
     * process if it starts after LLVM's, which conda's BLAS brings in. So that one, if it is loaded, serves MKL too.
     */
    private static void shareOpenMp(Path intel) {
        try {
            NativeLibrary.getInstance("libomp.so", Map.of(Library.OPTION_OPEN_FLAGS, GLOBAL_AND_KEPT | IF_LOADED));
        } catch (UnsatisfiedLinkError absent) {
            // Then Intel's is the only one.
        }
        if (Files.isRegularFile(intel)) {
            NativeLibrary.getInstance(intel.toString(), Map.of(Library.OPTION_OPEN_FLAGS, GLOBAL_AND_KEPT));
        }
    }

    /** Where to look before the library path. */
    private static List<Path> folders() {
        List<Path> folders = new ArrayList<>();
        String root = System.getenv("MKLROOT");
        if (root != null) {
            folders.add(Path.of(root, "lib"));
            folders.add(Path.of(root, "lib", "intel64"));
        }
        folders.add(Path.of(System.getProperty("user.home"), ".qpblu", "mkl"));
        return folders;
    }

    /** Returns the interface that is in force, which is the first that was asked for. */
    static native int MKL_Set_Interface_Layer(int code);

    /** Returns the previous setting of this thread. */
    static native int MKL_Set_Num_Threads_Local(int threads);

    @SuppressWarnings("checkstyle:parameternumber")
    static native void pardiso(
            Pointer handle,
            int[] maxfct,
            int[] mnum,
            int[] mtype,
            int[] phase,
            int[] n,
            Pointer a,
            Pointer ia,
            Pointer ja,
            @Nullable Pointer perm,
            int[] nrhs,
            int[] iparm,
            int[] msglvl,
            Pointer b,
            Pointer x,
            int[] error);
}

package org.qpblu.bindings;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The part of mkl_pardiso.h and mkl_service.h that is used, with 32-bit integers. */
@SuppressWarnings("checkstyle:methodname")
final class Pardiso {
    static final int MKL_INTERFACE_LP64 = 0;
    static final int MKL_INTERFACE_ILP64 = 1;

    private static final String FILE = "libmkl_rt.so.2";
    private static final String REMEDY =
            "Install oneMKL and set MKLROOT, or run this in a QPBLU checkout: mvn -N -Pmkl validate";

    private Pardiso() {}

    static synchronized void load() throws UnavailableException {
        String file = FILE;
        for (Path folder : folders()) {
            if (Files.isRegularFile(folder.resolve(FILE))) {
                file = folder.resolve(FILE).toAbsolutePath().toString();
                // MKL finds its own parts beside itself, but OpenMP only on the library path or already loaded.
                Path openMp = folder.resolve("libiomp5.so").toAbsolutePath();
                if (Files.isRegularFile(openMp)) {
                    NativeLibrary.getInstance(openMp.toString());
                }
                break;
            }
        }
        SharedLibrary.bind(Pardiso.class, file, REMEDY);
        if ((MKL_Set_Interface_Layer(MKL_INTERFACE_LP64) & MKL_INTERFACE_ILP64) != 0) {
            throw new UnavailableException("needs 32-bit integers, but this process uses MKL with 64-bit ones", null);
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

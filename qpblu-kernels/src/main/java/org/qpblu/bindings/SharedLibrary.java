package org.qpblu.bindings;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.util.Map;

/** Opens native libraries by their versioned file names, so that a version with another layout is never called. */
final class SharedLibrary {
    /** RTLD_NOW without RTLD_GLOBAL: one library's BLAS or METIS must not stand in for another's. */
    private static final int PRIVATE_SYMBOLS = 2;

    private SharedLibrary() {}

    /** Binds the native methods of a class to a library. The remedy says how to get it. */
    static void bind(Class<?> methods, String file, String remedy) throws UnavailableException {
        if (!Platform.isLinux() || Native.POINTER_SIZE != Long.BYTES) {
            throw new UnavailableException("runs only on 64-bit Linux", null);
        }
        NativeLibrary library;
        try {
            library = NativeLibrary.getInstance(file, Map.of(Library.OPTION_OPEN_FLAGS, PRIVATE_SYMBOLS));
        } catch (UnsatisfiedLinkError e) {
            throw new UnavailableException("needs " + file + ", which was not found. " + remedy, e);
        }
        Native.register(methods, library);
    }

    /** The refusal of a library whose data is not where its headers put it. */
    static UnavailableException unknownLayout(String file, String known) {
        return new UnavailableException("found a " + file + " whose layout is unknown. It needs " + known, null);
    }
}

package org.qpblu.bindings;

import com.sun.jna.Pointer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One DMUMPS_STRUC_C of dmumps_c.h. Its arrays are numbered from 1, as in the MUMPS users' guide. */
@SuppressWarnings("checkstyle:methodname")
final class Mumps {
    /** Room for the structure of any version, so that one of another layout is started, and refused, without harm. */
    static final int BYTES = 1 << 15;

    // The offsets of the fields that every version has in the same place.
    static final int SYM = 0;
    static final int PAR = 4;
    static final int JOB = 8;
    static final int COMM_FORTRAN = 12;
    static final int ICNTL = 16;
    static final int CNTL = 2256;
    static final int N = 5416;
    static final int NNZ = 5432;
    static final int IRN = 5440;
    static final int JCN = 5448;
    static final int A = 5456;
    static final int PERM_IN = 5552;

    static final List<Layout> LAYOUTS = List.of(
            new Layout("5.5.", 5600, 5616, 5640, 5648, 5684, 6048, 6688, 7016, 7072),
            new Layout("5.8.", 5640, 5656, 5688, 5696, 5748, 6120, 6760, 7088, 7144));

    /** The file of conda-forge has no version in its name. */
    static final SharedLibrary LIBRARY = new SharedLibrary(
            "mumps",
            "libdmumps_seq",
            "(-5\\.[58](\\.\\d+)?)?\\.so",
            "sequential MUMPS 5.5 or 5.8 with 32-bit integers",
            "Install Debian's libmumps-seq-5.5 or conda-forge's mumps-seq");

    private static final int START = -1;
    private static final int END = -2;
    private static final int SYMMETRIC_INDEFINITE = 2;
    private static final int HOST_WORKS = 1;
    private static final int COMM_WORLD = -987654;

    /** ICNTL(1) to ICNTL(4) are the output streams and the level of printing. */
    private static final int PRINT_CONTROLS = 4;

    final Pointer fields;
    final Layout layout;

    /** The offsets of the fields that move from version to version. */
    record Layout(
            String version,
            int rhs,
            int rhsSparse,
            int irhsSparse,
            int irhsPtr,
            int nzRhs,
            int infog,
            int rinfog,
            int pivnulList,
            int versionNumber) {}

    /** Starts a silent instance, which must be ended before the arena is closed. */
    Mumps(Arena arena) {
        fields = start(arena);
        layout = layoutOf(fields).orElseThrow();
    }

    static void load() throws UnavailableException {
        Path file = LIBRARY.find(List.of());
        SharedLibrary.bind(Mumps.class, file);
        try (Arena arena = new Arena()) {
            Pointer probe = start(arena);
            if (layoutOf(probe).isEmpty()) {
                String text = new String(probe.getByteArray(0, BYTES), StandardCharsets.ISO_8859_1);
                Matcher version = Pattern.compile("\\d+\\.\\d+\\.\\d+").matcher(text);
                throw LIBRARY.refusal(
                        (version.find() ? "MUMPS " + version.group() : "an unknown layout") + " in " + file);
            }
            call(probe, END);
        }
    }

    private static Pointer start(Arena arena) {
        Pointer fields = arena.zeros(BYTES);
        fields.setInt(SYM, SYMMETRIC_INDEFINITE);
        fields.setInt(PAR, HOST_WORKS);
        fields.setInt(COMM_FORTRAN, COMM_WORLD);
        call(fields, START);
        fields.write(ICNTL, new int[PRINT_CONTROLS], 0, PRINT_CONTROLS);
        return fields;
    }

    /** The version follows all the fields that are used, so finding it in its place vouches for theirs. */
    private static Optional<Layout> layoutOf(Pointer fields) {
        return LAYOUTS.stream()
                .filter(layout -> fields.getString(layout.versionNumber).startsWith(layout.version))
                .findFirst();
    }

    /** All instances share the library's global variables. */
    private static synchronized void call(Pointer fields, int job) {
        fields.setInt(JOB, job);
        dmumps_c(fields);
    }

    /** Runs a job and returns INFOG(1), which is negative after an error. */
    int run(int job) {
        call(fields, job);
        return infog(1);
    }

    void end() {
        run(END);
    }

    int icntl(int k) {
        return fields.getInt(ICNTL + Integer.BYTES * (k - 1L));
    }

    void setIcntl(int k, int value) {
        fields.setInt(ICNTL + Integer.BYTES * (k - 1L), value);
    }

    void setCntl(int k, double value) {
        fields.setDouble(CNTL + Double.BYTES * (k - 1L), value);
    }

    int infog(int k) {
        return fields.getInt(layout.infog + Integer.BYTES * (k - 1L));
    }

    double rinfog(int k) {
        return fields.getDouble(layout.rinfog + Double.BYTES * (k - 1L));
    }

    private static native void dmumps_c(Pointer instance);
}

package org.qpblu.bindings;

import com.sun.jna.Pointer;

/** One DMUMPS_STRUC_C of dmumps_c.h, version 5.5. Its arrays are numbered from 1, as in the MUMPS users' guide. */
@SuppressWarnings("checkstyle:methodname")
final class Mumps {
    /** The size of the structure, and the offsets of its fields. */
    static final int BYTES = 8360;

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
    static final int RHS = 5600;
    static final int RHS_SPARSE = 5616;
    static final int IRHS_SPARSE = 5640;
    static final int IRHS_PTR = 5648;
    static final int NZ_RHS = 5684;
    static final int INFOG = 6048;
    static final int RINFOG = 6688;
    static final int PIVNUL_LIST = 7016;
    static final int VERSION_NUMBER = 7072;

    private static final int START = -1;
    private static final int END = -2;
    private static final int SYMMETRIC_INDEFINITE = 2;
    private static final int HOST_WORKS = 1;
    private static final int COMM_WORLD = -987654;

    /** ICNTL(1) to ICNTL(4) are the output streams and the level of printing. */
    private static final int PRINT_CONTROLS = 4;

    private static final String FILE = "libdmumps_seq-5.5.so";

    final Pointer fields;

    /** Starts a silent instance, which must be ended before the arena is closed. */
    Mumps(Arena arena) {
        // The room to spare lets a library of another layout be started, and refused, without harm.
        fields = arena.zeros(2L * BYTES);
        fields.setInt(SYM, SYMMETRIC_INDEFINITE);
        fields.setInt(PAR, HOST_WORKS);
        fields.setInt(COMM_FORTRAN, COMM_WORLD);
        run(START);
        for (int k = 1; k <= PRINT_CONTROLS; k++) {
            setIcntl(k, 0);
        }
    }

    static void load() throws UnavailableException {
        SharedLibrary.bind(Mumps.class, FILE, "On Debian: apt install libmumps-seq-5.5");
        try (Arena arena = new Arena()) {
            Mumps instance = new Mumps(arena);
            if (!instance.fields.getString(VERSION_NUMBER).startsWith("5.5.")) {
                throw SharedLibrary.unknownLayout(FILE, "MUMPS 5.5 with 32-bit integers");
            }
            instance.end();
        }
    }

    /** Runs a job and returns INFOG(1), which is negative after an error. */
    int run(int job) {
        fields.setInt(JOB, job);
        // All instances share the library's global variables.
        synchronized (Mumps.class) {
            dmumps_c(fields);
        }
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
        return fields.getInt(INFOG + Integer.BYTES * (k - 1L));
    }

    double rinfog(int k) {
        return fields.getDouble(RINFOG + Double.BYTES * (k - 1L));
    }

    private static native void dmumps_c(Pointer instance);
}

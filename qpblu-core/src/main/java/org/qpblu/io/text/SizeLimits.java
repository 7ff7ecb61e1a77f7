package org.qpblu.io.text;

/** The sizes past which a file is refused, far above those of real files. */
public final class SizeLimits {
    /** Bytes in a file after decompression, unless the options say otherwise. */
    public static final long BYTES = 16L << 30;

    /** Bytes in a line. Some writers put a whole objective on one line. */
    static final int LINE_BYTES = 64 << 20;

    /** Fields in a line of a format that is split at blanks. */
    static final int FIELDS = 1 << 22;

    /** Bytes in a name. */
    public static final int NAME_BYTES = 4096;

    /** Rows, columns, or steps of a sequence. */
    public static final int DIMENSION = 100_000_000;

    /** Entries of a matrix, and lines of a file. */
    public static final int ENTRIES = 1_000_000_000;

    /** A lower estimate of the heap that a problem needs for each row or column while it is built. */
    private static final int BYTES_PER_DIMENSION = 128;

    private SizeLimits() {}

    /** The most rows or columns that a header may declare: a few bytes must not be able to exhaust the heap. */
    public static int declaredDimension() {
        return (int) Math.min(DIMENSION, Runtime.getRuntime().maxMemory() / BYTES_PER_DIMENSION);
    }
}

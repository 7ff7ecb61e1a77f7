package org.qpblu.sdp.interior;

import java.util.Locale;

/** Refuses work that the heap cannot hold, before any of it is done. */
public final class Heap {
    /** Collectors keep about a third of the heap for young objects. */
    private static final double BYTES_PER_NUMBER = 1.5 * Double.BYTES;

    private Heap() {}

    static boolean holds(double numbers) {
        return numbers * BYTES_PER_NUMBER <= Runtime.getRuntime().maxMemory();
    }

    /** Throws an {@link IllegalArgumentException} that names the subject, unless so many numbers fit. */
    public static void require(double numbers, String subject) {
        double needed = Math.ceil(numbers * BYTES_PER_NUMBER / (1 << 20));
        long heap = Runtime.getRuntime().maxMemory() >> 20;
        if (!holds(numbers)) {
            throw new IllegalArgumentException(String.format(
                    Locale.ROOT,
                    "%s needs about %.0f MiB of memory, but the heap has %d MiB; raise it with the JVM's option -Xmx",
                    subject,
                    needed,
                    heap));
        }
    }
}

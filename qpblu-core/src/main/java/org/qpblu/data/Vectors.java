package org.qpblu.data;

import java.util.Arrays;

/** Builds a vector from the entries of others. */
public final class Vectors {
    private Vectors() {}

    /** Entry k is {@code values[offset + origin[k]]}, or {@code fresh} where the origin is negative. */
    public static double[] moved(double[] values, int offset, int[] origin, double fresh) {
        return Arrays.stream(origin)
                .mapToDouble(old -> old < 0 ? fresh : values[offset + old])
                .toArray();
    }

    public static double[] joined(double[] first, double[] second) {
        double[] both = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        return both;
    }

    public static double[] padded(double[] values, int count, double padding) {
        double[] longer = Arrays.copyOf(values, values.length + count);
        Arrays.fill(longer, values.length, longer.length, padding);
        return longer;
    }
}

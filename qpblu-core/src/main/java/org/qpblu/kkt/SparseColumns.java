package org.qpblu.kkt;

import java.util.Arrays;
import org.qpblu.matrix.SparseVector;

/** The columns of Y or Z, packed into one pool. A deleted column leaves a hole until the pool is cleared. */
final class SparseColumns {
    private int[] start = new int[16];
    private int[] end = new int[16];
    private int[] index = new int[0];
    private double[] value = new double[0];
    private int count;
    private int used;
    private int nonzeros;

    int nonzeros() {
        return nonzeros;
    }

    /** The entries of the pool in use, with the holes. */
    int storage() {
        return used;
    }

    void clear() {
        count = 0;
        used = 0;
        nonzeros = 0;
    }

    void append(SparseVector column) {
        int length = column.count();
        if (count == start.length) {
            start = Arrays.copyOf(start, 2 * count);
            end = Arrays.copyOf(end, 2 * count);
        }
        if (used + length > index.length) {
            index = Arrays.copyOf(index, 2 * (used + length) + 64);
            value = Arrays.copyOf(value, index.length);
        }
        int[] positions = column.indices();
        double[] entries = column.values();
        System.arraycopy(positions, 0, index, used, length);
        for (int e = 0; e < length; e++) {
            value[used + e] = entries[positions[e]];
        }
        start[count] = used;
        used += length;
        end[count++] = used;
        nonzeros += length;
    }

    void delete(int column) {
        nonzeros -= end[column] - start[column];
        count--;
        System.arraycopy(start, column + 1, start, column, count - column);
        System.arraycopy(end, column + 1, end, column, count - column);
    }

    /** Subtracts from {@code result[b]} the inner product of column b and {@code t}. */
    void subtractTransposedProduct(double[] t, double[] result) {
        for (int b = 0; b < count; b++) {
            double even = 0;
            double odd = 0;
            int e = start[b];
            for (int stop = end[b] - 1; e < stop; e += 2) {
                even += value[e] * t[index[e]];
                odd += value[e + 1] * t[index[e + 1]];
            }
            if (e < end[b]) {
                even += value[e] * t[index[e]];
            }
            result[b] -= even + odd;
        }
    }

    /** Subtracts this matrix times {@code z} from {@code t}, whose nonzeros lie below {@code length}. */
    void subtractProduct(double[] z, SparseVector t, int length) {
        int touched = 0;
        for (int b = 0; b < count; b++) {
            touched += z[b] != 0 ? end[b] - start[b] : 0;
        }
        boolean scan = touched > length / 2;
        double[] entries = t.values();
        for (int b = 0; b < count; b++) {
            double multiple = -z[b];
            if (multiple == 0) {
                continue;
            }
            if (scan) {
                for (int e = start[b], stop = end[b]; e < stop; e++) {
                    entries[index[e]] += multiple * value[e];
                }
            } else {
                for (int e = start[b], stop = end[b]; e < stop; e++) {
                    t.add(index[e], multiple * value[e]);
                }
            }
        }
        if (scan) {
            t.reindex(length);
        }
    }
}

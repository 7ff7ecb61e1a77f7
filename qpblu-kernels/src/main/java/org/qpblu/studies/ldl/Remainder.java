package org.qpblu.studies.ldl;

import java.util.Arrays;
import org.qpblu.arrays.Room;
import org.qpblu.dense.Front;
import org.qpblu.ldl.DenseFactorization;
import org.qpblu.ldl.Factors;
import org.qpblu.ldl.FrontalElimination;
import org.qpblu.spi.KktMatrix;

/**
 * The Schur complement that is left to factor, held entry by entry, so that the next pivot can be chosen from its
 * pattern and its values. Both triangles are stored, in no order and without zeros. Their updates are rounded alike,
 * so they stay equal.
 */
final class Remainder {
    /** Column j has {@code degrees[j]} entries off the diagonal; the degree of an eliminated index is negative. */
    int[] degrees = Room.NO_INTS;

    int[][] rows = new int[0][];
    double[][] values = new double[0][];
    double[] diagonal = Room.NO_REALS;

    /** For each index, the size of the terms that have formed its column. */
    double[] magnitudes = Room.NO_REALS;

    /** The indices whose columns the last elimination has changed. */
    int[] touched = Room.NO_INTS;

    int touchedCount;

    /** The number of entries read so far. */
    double work;

    private final Factors factors;
    private long entries;

    /** The columns u and v of the pivot, by place in {@link #touched}, and the place of each index or -1. */
    private double[] u = Room.NO_REALS;

    private double[] v = Room.NO_REALS;
    private int[] places = Room.NO_INTS;
    private int[] seen = Room.NO_INTS;

    /** The inverse [a b; b c] of the pivot. */
    private double inverseA;

    private double inverseB;
    private double inverseC;

    Remainder(Factors factors) {
        this.factors = factors;
    }

    /** Becomes the whole of a matrix, and empties the factors. */
    void load(KktMatrix matrix) {
        int order = matrix.order();
        makeRoom(order);
        factors.reset(order);
        magnitudes = FrontalElimination.columnSizes(matrix, magnitudes);
        entries = 0;
        work = 4.0 * matrix.nonzeros();
        int[] starts = matrix.columnStarts();
        for (int j = 0; j < order; j++) {
            diagonal[j] = matrix.values()[starts[j]];
            for (int p = starts[j] + 1; p < starts[j + 1]; p++) {
                append(j, matrix.rowIndices()[p], matrix.values()[p]);
                append(matrix.rowIndices()[p], j, matrix.values()[p]);
            }
        }
    }

    private void makeRoom(int order) {
        degrees = Room.filled(degrees, order, 0);
        places = Room.filled(places, order, -1);
        diagonal = Room.atLeast(diagonal, order);
        touched = Room.atLeast(touched, order);
        seen = Room.atLeast(seen, order);
        u = Room.atLeast(u, order);
        v = Room.atLeast(v, order);
        touchedCount = 0;
        int old = rows.length;
        if (old < order) {
            rows = Arrays.copyOf(rows, degrees.length);
            values = Arrays.copyOf(values, degrees.length);
            Arrays.fill(rows, old, rows.length, Room.NO_INTS);
            Arrays.fill(values, old, rows.length, Room.NO_REALS);
        }
    }

    private void append(int j, int row, double value) {
        if (value != 0) {
            int at = degrees[j]++;
            if (at == rows[j].length) {
                rows[j] = Room.extended(rows[j], at + 4L);
                values[j] = Room.extended(values[j], at + 4L);
            }
            rows[j][at] = row;
            values[j][at] = value;
            entries++;
        }
    }

    /** The number of indices that are left. */
    int size() {
        return factors.size - factors.count;
    }

    /** Whether no entry off the diagonal is zero. */
    boolean isFull() {
        return entries == size() * (size() - 1L);
    }

    /** The largest magnitude in column j, off the diagonal and outside the row {@code except}. */
    double largest(int j, int except) {
        double largest = 0;
        for (int p = 0; p < degrees[j]; p++) {
            double size = Math.abs(values[j][p]);
            largest = size > largest && rows[j][p] != except ? size : largest;
        }
        work += degrees[j];
        return largest;
    }

    /** Removes a dependent index as if its row and column were not there. */
    void discard(int i) {
        gather(i, i);
        factors.addColumn(i, 0);
        update(i, i, 0, 0, 0);
    }

    /** Eliminates a 1x1 pivot. */
    void eliminate(int i) {
        gather(i, i);
        double inverse = 1 / diagonal[i];
        addColumn(i, inverse, inverse, 0);
        update(i, i, inverse, 0, 0);
    }

    /** Eliminates the 2x2 pivot of i and j, whose entry is b. */
    void eliminate(int i, int j, double b) {
        gather(i, j);
        double determinant = diagonal[i] * diagonal[j] - b * b;
        double first = diagonal[j] / determinant;
        double coupling = -b / determinant;
        double second = diagonal[i] / determinant;
        addColumn(i, first, first, coupling);
        addColumn(j, second, coupling, second);
        factors.couple(factors.count - 2, coupling);
        update(i, j, first, coupling, second);
    }

    /** Moves columns i and j to u and v; for a 1x1 pivot i = j and v is zero. */
    private void gather(int i, int j) {
        touchedCount = 0;
        gather(i, j, u);
        if (j != i) {
            gather(j, i, v);
        }
    }

    private void gather(int j, int except, double[] target) {
        for (int p = 0; p < degrees[j]; p++) {
            int row = rows[j][p];
            if (row != except) {
                if (places[row] < 0) {
                    places[row] = touchedCount;
                    u[touchedCount] = 0;
                    v[touchedCount] = 0;
                    seen[touchedCount] = -1;
                    touched[touchedCount++] = row;
                }
                target[places[row]] = values[j][p];
            }
        }
        entries -= degrees[j];
        degrees[j] = -1;
    }

    /** Gives L the nonzeros of a combination of u and v. */
    private void addColumn(int name, double diagonalOfInverse, double ofU, double ofV) {
        factors.reserve(touchedCount, touchedCount);
        factors.addColumn(name, diagonalOfInverse);
        for (int t = 0; t < touchedCount; t++) {
            double multiplier = ofU * u[t] + ofV * v[t];
            if (multiplier != 0) {
                factors.addEntry(touched[t], multiplier);
            }
        }
    }

    /** Subtracts [u v] [a b; b c] [u v]', and takes the rows i and j out. */
    private void update(int i, int j, double a, double b, double c) {
        inverseA = a;
        inverseB = b;
        inverseC = c;
        double besideU = 0;
        double besideV = 0;
        for (int t = 0; t < touchedCount; t++) {
            besideU = Math.max(besideU, Math.abs(u[t]));
            besideV = Math.max(besideV, Math.abs(v[t]));
        }
        double growthU = Math.abs(a) * besideU + Math.abs(b) * besideV;
        double growthV = Math.abs(b) * besideU + Math.abs(c) * besideV;
        for (int t = 0; t < touchedCount; t++) {
            int k = touched[t];
            magnitudes[k] = Math.max(magnitudes[k], Math.abs(u[t]) * growthU + Math.abs(v[t]) * growthV);
            diagonal[k] -= term(t, t);
            updateColumn(t, i, j);
        }
        for (int t = 0; t < touchedCount; t++) {
            places[touched[t]] = -1;
        }
    }

    private double term(int s, int t) {
        return inverseA * (u[s] * u[t]) + inverseB * (u[s] * v[t] + v[s] * u[t]) + inverseC * (v[s] * v[t]);
    }

    private void updateColumn(int t, int i, int j) {
        int k = touched[t];
        int[] names = rows[k];
        double[] column = values[k];
        int length = degrees[k];
        int kept = 0;
        int found = 1;
        seen[t] = t;
        for (int p = 0; p < length; p++) {
            int row = names[p];
            int s = places[row];
            double value = column[p];
            if (s >= 0) {
                value -= term(s, t);
                seen[s] = t;
                found++;
            }
            if (value != 0 && row != i && row != j) {
                names[kept] = row;
                column[kept++] = value;
            }
        }
        degrees[k] = kept;
        entries -= length - kept;
        for (int s = 0; found < touchedCount && s < touchedCount; s++) {
            if (seen[s] != t) {
                append(k, touched[s], -term(s, t));
            }
        }
        work += 10 + length + touchedCount;
    }

    /** Copies what is left to a front, in which the least index will be the first candidate. */
    void copyTo(Front front) {
        int size = size();
        front.reset(size, 0);
        for (int j = 0, place = size; j < factors.size; j++) {
            places[j] = degrees[j] < 0 ? -1 : --place;
        }
        for (int j = 0; j < factors.size; j++) {
            int place = places[j];
            if (place >= 0) {
                double[] column = front.column(place);
                front.names()[place] = j;
                front.magnitudes()[place] = magnitudes[j];
                column[place] = diagonal[j];
                for (int p = 0; p < degrees[j]; p++) {
                    if (rows[j][p] > j) {
                        column[places[rows[j][p]]] = values[j][p];
                    }
                }
            }
        }
        work += DenseFactorization.cost(size);
    }
}

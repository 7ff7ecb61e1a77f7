package org.qpblu.data;

import java.util.Arrays;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.matrix.Triplets;

/** Builds a matrix from the entries of others, and multiplies without allocating. */
public final class Matrices {
    private Matrices() {}

    /** The entries of one matrix, and those of a block whose corner is at the given row and column. */
    public static Triplets joined(SparseMatrix first, SparseMatrix block, int firstRow, int firstColumn) {
        Triplets entries = entries(first);
        add(entries, block, firstRow, firstColumn);
        return entries;
    }

    public static Triplets entries(SparseMatrix matrix) {
        Triplets entries = new Triplets();
        add(entries, matrix, 0, 0);
        return entries;
    }

    /** Adds Hx, in one pass over the triangle. */
    public static void addProduct(SymmetricMatrix h, double[] x, double[] product) {
        SparseMatrix lower = h.lowerTriangle();
        for (int j = 0; j < h.order(); j++) {
            double xj = x[j];
            double across = 0;
            for (int e = lower.columnStart(j), end = lower.columnStart(j + 1); e < end; e++) {
                int i = lower.rowIndex(e);
                across += lower.value(e) * x[i];
                product[i] += i == j ? 0 : lower.value(e) * xj;
            }
            product[j] += across;
        }
    }

    /** H with {@code delta} added to its first {@code count} diagonal entries. */
    public static SymmetricMatrix plusLeadingDiagonal(SymmetricMatrix h, int count, double delta) {
        Triplets entries = entries(h.lowerTriangle());
        for (int j = 0; j < count; j++) {
            entries.add(j, j, delta);
        }
        return SymmetricMatrix.fromLowerTriangle(entries.toMatrix(h.order(), h.order()));
    }

    private static void add(Triplets entries, SparseMatrix block, int firstRow, int firstColumn) {
        for (int j = 0; j < block.columns(); j++) {
            for (int e = block.columnStart(j); e < block.columnStart(j + 1); e++) {
                entries.add(firstRow + block.rowIndex(e), firstColumn + j, block.value(e));
            }
        }
    }

    /** The listed rows and columns. Either list may end in negative indices, which stand for empty ones. */
    public static SparseMatrix submatrix(SparseMatrix matrix, int[] rows, int[] columns) {
        int[] place = new int[matrix.rows()];
        Arrays.fill(place, -1);
        for (int i = 0; i < rows.length && rows[i] >= 0; i++) {
            place[rows[i]] = i;
        }
        Triplets kept = new Triplets();
        for (int j = 0; j < columns.length && columns[j] >= 0; j++) {
            for (int e = matrix.columnStart(columns[j]); e < matrix.columnStart(columns[j] + 1); e++) {
                if (place[matrix.rowIndex(e)] >= 0) {
                    kept.add(place[matrix.rowIndex(e)], j, matrix.value(e));
                }
            }
        }
        return kept.toMatrix(rows.length, columns.length);
    }
}

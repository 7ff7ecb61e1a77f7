package org.qpblu.io.common;

import org.qpblu.io.common.Entries.Entry;
import org.qpblu.io.text.BadInputException;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/** The readings of a list of entries as a symmetric matrix. */
public final class Hessians {
    /** Mirror entries that differ by less than this, relative to their size or the diagonal's, differ by rounding. */
    static final double ROUNDING = 1e-12;

    private Hessians() {}

    /** Returns the sum of two matrices, given by one triangle and by both. */
    public static SymmetricMatrix of(Entries triangle, Entries whole, int order) throws BadInputException {
        Entries lower = new Entries(whole.diagnostics);
        addTriangle(triangle, triangle.toMatrix(order, order), lower);
        addWhole(whole, whole.toMatrix(order, order), lower);
        return SymmetricMatrix.fromLowerTriangle(lower.sum(order, order));
    }

    /** Returns a matrix that is given by both triangles. */
    public static SymmetricMatrix ofWhole(Entries whole, int order) throws BadInputException {
        return of(new Entries(whole.diagnostics), whole, order);
    }

    /**
     * Adds entries of which each stands for itself and its mirror image. A list in which every entry has an equal
     * mirror image is a whole matrix under the wrong heading, and is read as one.
     */
    private static void addTriangle(Entries entries, SparseMatrix given, Entries lower) throws BadInputException {
        Entry mirrored = entries.stream()
                .filter(e -> e.row() != e.column() && e.value() != 0 && given.get(e.column(), e.row()) != 0)
                .findFirst()
                .orElse(null);
        if (mirrored != null && entries.stream().allMatch(e -> isSymmetricAt(given, e.row(), e.column()))) {
            entries.diagnostics.warn(
                    mirrored.line(), "both triangles of H are given, not one; they agree, so each pair counts once");
            addWhole(entries, given, lower);
            return;
        } else if (mirrored != null) {
            entries.diagnostics.warn(
                    mirrored.line(),
                    "an entry of H is given in both triangles where one is expected; the values are added");
        }
        for (Entry e : entries) {
            add(e, e.value(), lower);
        }
    }

    /** Adds both triangles of a matrix, which must be symmetric but for rounding. */
    private static void addWhole(Entries entries, SparseMatrix given, Entries lower) throws BadInputException {
        for (Entry e : entries) {
            double value = given.get(e.row(), e.column());
            double mirror = given.get(e.column(), e.row());
            if (!isSymmetricAt(given, e.row(), e.column())) {
                throw entries.diagnostics.error(
                        e.line(),
                        "H is given in full, but is not symmetric: this entry is " + value + " and its mirror image is "
                                + mirror);
            } else if (value != mirror || e.row() >= e.column()) {
                add(e, value == mirror ? e.value() : e.value() / 2, lower);
            }
        }
    }

    private static void add(Entry e, double value, Entries lower) throws BadInputException {
        lower.add(Math.max(e.row(), e.column()), Math.min(e.row(), e.column()), value, e.line());
    }

    private static boolean isSymmetricAt(SparseMatrix h, int i, int j) {
        double entry = h.get(i, j);
        double diagonal = Math.sqrt(Math.abs(h.get(i, i))) * Math.sqrt(Math.abs(h.get(j, j)));
        return Math.abs(entry - h.get(j, i)) <= ROUNDING * Math.max(Math.abs(entry), diagonal);
    }
}

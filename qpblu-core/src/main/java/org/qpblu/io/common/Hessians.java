package org.qpblu.io.common;

import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Diagnostics;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/** The readings of a list of entries as a symmetric matrix. Each adds to a list for the lower triangle. */
public final class Hessians {
    /** Mirror entries that differ by less than this, relative to their size or the diagonal's, differ by rounding. */
    private static final double ROUNDING = 1e-12;

    private final Diagnostics diagnostics;
    private final int order;
    private final Entries lower;

    public Hessians(Diagnostics diagnostics, int order) {
        this.diagnostics = diagnostics;
        this.order = order;
        lower = new Entries(diagnostics);
    }

    /**
     * Adds entries of which each stands for itself and its mirror image. A list in which every entry has an equal
     * mirror image is a whole matrix under the wrong heading, and is read as one.
     */
    public void addTriangle(Entries entries) throws BadInputException {
        SparseMatrix given = entries.toMatrix(order, order);
        int mirrored = -1;
        boolean whole = true;
        for (int k = 0; k < entries.size(); k++) {
            int i = entries.row(k);
            int j = entries.column(k);
            if (i != j) {
                double mirror = given.get(j, i);
                mirrored = mirrored < 0 && mirror != 0 && entries.value(k) != 0 ? k : mirrored;
                whole = whole && isSymmetricAt(given, i, j);
            }
        }
        if (mirrored >= 0) {
            diagnostics.warn(
                    entries.line(mirrored),
                    whole
                            ? "both triangles of H are given, not one; they agree, so each pair counts once"
                            : "an entry of H is given in both triangles where one is expected; the values are added");
        }
        if (mirrored >= 0 && whole) {
            addSymmetricPart(given, entries);
            return;
        }
        for (int k = 0; k < entries.size(); k++) {
            add(entries.row(k), entries.column(k), entries.value(k), entries.line(k));
        }
    }

    /** Adds both triangles of a matrix, which must be symmetric but for rounding. */
    public void addWhole(Entries entries) throws BadInputException {
        SparseMatrix given = entries.toMatrix(order, order);
        for (int k = 0; k < entries.size(); k++) {
            int i = entries.row(k);
            int j = entries.column(k);
            if (!isSymmetricAt(given, i, j)) {
                throw diagnostics.error(
                        entries.line(k),
                        "H is given in full, but is not symmetric: this entry is " + given.get(i, j)
                                + " and its mirror image is " + given.get(j, i));
            }
        }
        addSymmetricPart(given, entries);
    }

    public SymmetricMatrix toMatrix() throws BadInputException {
        return SymmetricMatrix.fromLowerTriangle(lower.sum(order, order));
    }

    private void addSymmetricPart(SparseMatrix given, Entries entries) throws BadInputException {
        for (int k = 0; k < entries.size(); k++) {
            int i = entries.row(k);
            int j = entries.column(k);
            if (given.get(i, j) != given.get(j, i)) {
                add(i, j, entries.value(k) / 2, entries.line(k));
            } else if (i >= j) {
                add(i, j, entries.value(k), entries.line(k));
            }
        }
    }

    private void add(int i, int j, double value, int line) throws BadInputException {
        lower.add(Math.max(i, j), Math.min(i, j), value, line);
    }

    private static boolean isSymmetricAt(SparseMatrix h, int i, int j) {
        double entry = h.get(i, j);
        double diagonal = Math.sqrt(Math.abs(h.get(i, i))) * Math.sqrt(Math.abs(h.get(j, j)));
        return Math.abs(entry - h.get(j, i)) <= ROUNDING * Math.max(Math.abs(entry), diagonal);
    }
}

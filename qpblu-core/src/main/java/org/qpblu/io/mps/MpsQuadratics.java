package org.qpblu.io.mps;

import java.util.ArrayList;
import java.util.List;
import org.qpblu.io.common.Entries;
import org.qpblu.io.common.Hessians;
import org.qpblu.io.common.QuadraticTerms;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Diagnostics;
import org.qpblu.io.text.Line;
import org.qpblu.matrix.SymmetricMatrix;

/**
 * The quadratic sections of an MPS file. Those of the objective give H in x'Hx/2, and so does Mosek's QSECTION for a
 * row. The QCMATRIX of CPLEX and Gurobi gives Q in x'Qx.
 */
final class MpsQuadratics {
    private final Diagnostics diagnostics;
    private final MpsRows rows;
    private final MpsBounds bounds;
    private final Entries triangle;
    private final Entries whole;
    private final QuadraticTerms terms;

    /** The headings that name a row, and were taken to be the objective's. */
    private final List<Line> objectiveHeadings = new ArrayList<>();

    /** The row of A that the section is about, or -1 for the objective. */
    private int row = -1;

    /** The first term of an unchecked QCMATRIX, or -1. */
    private int matrixStart = -1;

    MpsQuadratics(Diagnostics diagnostics, MpsRows rows, MpsBounds bounds, QuadraticTerms terms) {
        this.diagnostics = diagnostics;
        this.rows = rows;
        this.bounds = bounds;
        this.terms = terms;
        triangle = new Entries(diagnostics);
        whole = new Entries(diagnostics);
    }

    /**
     * Begins a section.
     *
     * @param named whether the heading names a row
     * @param early whether the records must wait for ROWS or COLUMNS
     */
    void enter(MpsSection section, Line heading, boolean named, boolean early) throws BadInputException {
        leave();
        boolean matrix = section == MpsSection.QCMATRIX;
        if (named && !early && (matrix || section == MpsSection.QSECTION)) {
            row = rows.numberInA(rows.find(heading, 1));
        }
        if (row >= 0) {
            matrixStart = matrix ? terms.size() : -1;
        } else if (matrix) {
            throw misplaced(heading);
        } else {
            if (triangle.size() + whole.size() > 0) {
                heading.warn("there is more than one quadratic section; their matrices are added");
            }
            if (named) {
                objectiveHeadings.add(heading.copy());
            }
        }
    }

    /** Ends a section, if one is open. */
    void leave() throws BadInputException {
        if (matrixStart >= 0) {
            terms.requireSymmetry(matrixStart, diagnostics);
        }
        matrixStart = -1;
        row = -1;
    }

    void read(Line line, MpsSection section) throws BadInputException {
        if (line.count() < 3 || line.count() % 2 == 0) {
            throw line.error("a " + section + " line has two columns and a value, but this is "
                    + Diagnostics.quote(line.rest(0)));
        }
        int j = bounds.quadraticColumn(line, 0);
        for (int k = 1; k < line.count(); k += 2) {
            int i = bounds.quadraticColumn(line, k);
            double value = line.finite(k + 1);
            if (row < 0) {
                (section == MpsSection.QMATRIX ? whole : triangle).add(i, j, value, line.number());
            } else {
                terms.add(row, i, j, i == j && section == MpsSection.QSECTION ? value / 2 : value, line.number());
            }
        }
    }

    /** Returns H, given the number of the objective among all rows. */
    SymmetricMatrix hessian(int objective, int order) throws BadInputException {
        for (Line heading : objectiveHeadings) {
            heading.split();
            int named = heading.is(0, "QSECTION")
                    ? rows.find(heading, 1)
                    : rows.names().find(heading, 1);
            if (named >= 0 && named != objective) {
                throw misplaced(heading);
            }
        }
        return Hessians.of(triangle, whole, order);
    }

    private static BadInputException misplaced(Line heading) {
        return heading.error("quadratic constraints need a QCMATRIX or QSECTION that names an L, G or E row and"
                + " follows ROWS and COLUMNS, but this is " + Diagnostics.quote(heading.rest(0)));
    }
}

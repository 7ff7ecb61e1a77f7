package org.qpblu.io.mps;

import org.jspecify.annotations.Nullable;
import org.qpblu.io.text.Line;

/** The sections of an MPS file, in an order in which each needs only those before it. */
public enum MpsSection {
    NAME,
    OBJSENSE,
    OBJSENS,
    OBJSEN,
    OBJNAME,
    ROWS,
    COLUMNS,
    RHS,
    RANGES,
    BOUNDS,
    QUADOBJ,
    QUADS,
    HESSIAN,
    QSECTION,
    QMATRIX,
    QCMATRIX,
    ENDATA,
    CSECTION("cones"),
    SOS("special ordered sets"),
    SETS("special ordered sets"),
    INDICATORS("indicator constraints"),
    GENCONS("general constraints"),
    PWLOBJ("piecewise-linear objectives"),
    LAZYCONS("lazy constraints"),
    USERCUTS("user cuts");

    private static final MpsSection[] ALL = values();

    /** What the section holds if that is not supported, else nothing. */
    final String unsupported;

    MpsSection() {
        this("");
    }

    MpsSection(String unsupported) {
        this.unsupported = unsupported;
    }

    /** Returns the section that the line's first field names. */
    public static @Nullable MpsSection named(Line line) {
        for (MpsSection section : ALL) {
            if (line.is(0, section.name())) {
                return section;
            }
        }
        return null;
    }

    boolean isQuadratic() {
        return compareTo(QUADOBJ) >= 0 && compareTo(QCMATRIX) <= 0;
    }

    /** Tells whether the section's records name rows or columns that other sections declare. */
    boolean refersToNames() {
        return compareTo(COLUMNS) >= 0;
    }
}

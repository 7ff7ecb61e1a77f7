package org.qpblu.io.mps;

import java.util.Arrays;
import org.qpblu.io.text.BadInputException;
import org.qpblu.io.text.Characters;
import org.qpblu.io.text.Encoding;
import org.qpblu.io.text.Line;

/** Picks the first of the named sets in an RHS, RANGES or BOUNDS section. */
final class MpsSet {
    private final String warning;
    private byte[] first = {};
    private boolean chosen = true;

    MpsSet(String section) {
        warning = "only the first ".concat(section).concat(" set is used; a line of the set %s is ignored");
    }

    /** Tells whether a record is in the first set. With a field of -1 it has no name, and continues the last set. */
    boolean accepts(Line line, int field) throws BadInputException {
        if (field >= 0) {
            if (!Encoding.isAscii(line.bytes(), line.start(field), line.end(field))
                    && line.text(field).codePoints().anyMatch(Characters::isInvisible)) {
                // It would start another set, or hold fields of its record, and either way values would be lost.
                throw line.error("the name of the set " + line.quoted(field) + " has an invisible character");
            }
            if (first.length == 0) {
                first = Arrays.copyOfRange(line.bytes(), line.start(field), line.end(field));
            }
            chosen = Arrays.equals(first, 0, first.length, line.bytes(), line.start(field), line.end(field));
        }
        if (!chosen) {
            line.warn(warning, field < 0 ? "" : line.text(field));
        }
        return chosen;
    }
}

package org.qpblu.io.mps;

import org.qpblu.io.text.Line;

/**
 * Finds the names with blanks that fixed MPS allows. A record is first split at blanks, like one of free MPS. Pieces
 * within one of the six fixed fields are joined if every record so far has kept to those fields, and the result is a
 * whole record.
 */
final class FixedColumns {
    /** The fields are columns 2-3, 5-12, 15-22, 25-36, 40-47 and 50-61, counted from 1. */
    private static final char[] LAYOUT = " 00 11111111  22222222  333333333333   44444444  555555555555".toCharArray();

    private static final int TYPE = 1;
    private static final int FIRST_NAME = 1 << 1;
    private static final int SECOND_NAME = 1 << 2;
    private static final int FIRST_VALUE = 1 << 3;
    private static final int SECOND_PAIR = 1 << 4 | 1 << 5;
    private static final int NAMES = FIRST_NAME | SECOND_NAME | 1 << 4;

    private boolean aligned = true;

    /** Tells whether the first field of the record is blank in the fixed layout. */
    boolean lacksFirstName(Line line) {
        return aligned && fieldAt(line.start(0) - line.start()) == 2;
    }

    void joinNames(Line line, MpsSection section) {
        if (!aligned) {
            return;
        }
        int filled = 0;
        int divided = 0;
        for (int k = 0; k < line.count(); k++) {
            int field = fieldAt(line.start(k) - line.start());
            if (field < 0 || field != fieldAt(line.end(k) - 1 - line.start())) {
                aligned = false;
                return;
            }
            divided |= filled & 1 << field;
            filled |= 1 << field;
        }
        if (divided == 0) {
            return;
        }
        aligned = (divided & ~NAMES) == 0 && isWholeRecord(line, section, filled);
        for (int k = line.count() - 2; aligned && k >= 0; k--) {
            if (fieldAt(line.start(k) - line.start()) == fieldAt(line.start(k + 1) - line.start())) {
                line.join(k);
            }
        }
    }

    private static boolean isWholeRecord(Line line, MpsSection section, int filled) {
        int rest = filled & ~FIRST_NAME;
        int pair = SECOND_NAME | FIRST_VALUE;
        return switch (section) {
            case ROWS -> rest == TYPE;
            case BOUNDS -> rest == (TYPE | pair) || (rest == (TYPE | SECOND_NAME) && !MpsBounds.takesValue(line));
            default -> rest == pair || rest == (pair | SECOND_PAIR);
        };
    }

    private static int fieldAt(int column) {
        return column < LAYOUT.length ? LAYOUT[column] - '0' : -1;
    }
}

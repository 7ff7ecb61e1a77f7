package org.qpblu.check;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.qpblu.data.UserData;
import org.qpblu.matrix.SparseMatrix;

/** The rows without entries, which count as met if their bound is a {@link UserData#isRoundedZero rounded zero}. */
final class EmptyRows {
    private final UserData data;
    private final boolean[] filled;
    private @Nullable SparseMatrix listed;
    private long listedEdits;

    EmptyRows(UserData data) {
        this.data = data;
        filled = new boolean[data.m];
    }

    /** The violation of row i that this excuses; 0 for any other row. */
    @SuppressWarnings("ReferenceEquality")
    double excused(int i) {
        double violation = Math.max(data.lower[data.n + i], -data.upper[data.n + i]);
        if (!(violation > 0 && data.isRoundedZero(violation))) {
            return 0;
        }
        if (listed != data.rows || listedEdits != data.rowEdits) {
            listed = data.rows;
            listedEdits = data.rowEdits;
            Arrays.fill(filled, false);
            for (int e = 0; e < data.rows.nonzeros(); e++) {
                filled[data.rows.rowIndex(e)] |= data.rows.value(e) != 0;
            }
        }
        return filled[i] ? 0 : violation;
    }
}

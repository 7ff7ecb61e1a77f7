package org.qpblu.start;

import java.util.Arrays;
import org.qpblu.data.FullKkt;
import org.qpblu.data.ScaledQp;

/**
 * Reads the stages of a control problem off its pattern. The equalities must come stage by stage; the variables and the
 * other rows may also come kind by kind. A variable belongs to the last equality that it is in, and another row to its
 * last variable. Those that belong to one and the same keep their order from stage to stage.
 */
final class Stages {
    /** A period counts if it recurs so often in the middle half of the equalities. */
    private static final int LEAST_REPEATS = 2;

    private final FullKkt matrix;

    /** For each constraint the first that belongs to it, and the next that belongs to the same; or -1. */
    private final int[] first;

    private final int[] next;
    private final int[] successor;

    private Stages(ScaledQp qp) {
        matrix = qp.matrix;
        first = new int[qp.size];
        next = new int[qp.size];
        Arrays.fill(first, -1);
        successor = first.clone();
    }

    /** For each variable and inequality, the one that has its place a stage later, or -1. */
    static int[] successors(ScaledQp qp) {
        Stages stages = new Stages(qp);
        int[] equalities = stages.group(qp);
        int period = stages.period(equalities);
        for (int r = 0; period > 0 && r + period < equalities.length; r++) {
            stages.match(equalities[r], equalities[r + period]);
        }
        for (int j = 0; j < qp.n; j++) {
            if (stages.successor[j] >= 0) {
                stages.match(j, stages.successor[j]);
            }
        }
        return stages.successor;
    }

    /** Finds what each constraint belongs to, and returns the equalities. */
    private int[] group(ScaledQp qp) {
        int[] equalities = new int[qp.size - qp.n];
        int from = equalities.length;
        for (int k = qp.size - 1; k >= 0; k--) {
            if (k >= qp.n && qp.lower[k] == qp.upper[k]) {
                equalities[--from] = k;
                continue;
            }
            int least = k < qp.n ? matrix.split(k) : matrix.start(k);
            int e = matrix.start(k + 1) - 1;
            while (k < qp.n && e >= least && qp.lower[matrix.index(e)] != qp.upper[matrix.index(e)]) {
                e--;
            }
            if (e >= least) {
                next[k] = first[matrix.index(e)];
                first[matrix.index(e)] = k;
            }
        }
        return Arrays.copyOfRange(equalities, from, equalities.length);
    }

    /** The shortest period of the shapes of the equalities, by the failure function of Knuth, Morris and Pratt. */
    private int period(int[] equalities) {
        int length = equalities.length / 2;
        long[] shape = new long[length];
        int[] border = new int[length];
        for (int r = 0; r < length; r++) {
            int k = equalities[length / 2 + r];
            shape[r] = (long) matrix.length(k) << Integer.SIZE;
            for (int j = first[k]; j >= 0; j = next[j]) {
                shape[r]++;
            }
        }
        for (int r = 1, matched = 0; r < length; r++) {
            while (matched > 0 && shape[r] != shape[matched]) {
                matched = border[matched - 1];
            }
            matched += shape[r] == shape[matched] ? 1 : 0;
            border[r] = matched;
        }
        int period = length == 0 ? 0 : length - border[length - 1];
        return LEAST_REPEATS * period <= length ? period : 0;
    }

    private void match(int earlier, int later) {
        for (int k = first[earlier], other = first[later]; k >= 0 && other >= 0; k = next[k], other = next[other]) {
            successor[k] = other;
        }
    }
}

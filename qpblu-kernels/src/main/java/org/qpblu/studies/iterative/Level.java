package org.qpblu.studies.iterative;

import java.util.Arrays;
import org.qpblu.arrays.Room;
import org.qpblu.lu.Columns;

/**
 * One grid of a {@link Multigrid}: a square matrix and its transpose, which are its two <em>sides</em>. Each side is
 * stored by rows, and has a prolongation from the next grid. A side restricts with the transpose of the other's.
 */
final class Level {
    final Columns[] rows = {new Columns(), new Columns()};
    final Columns[] prolongation = {new Columns(), new Columns()};

    /** For each side, a vector that it nearly annuls, and that relaxation therefore cannot remove. */
    final double[][] smooth = {Room.NO_REALS, Room.NO_REALS};

    int order;
    double[] inverseDiagonal = Room.NO_REALS;
    double[] x = Room.NO_REALS;
    double[] b = Room.NO_REALS;

    /** Completes the level from the rows of one side; false if the diagonal has a zero. */
    boolean complete(int side) {
        Columns given = rows[side];
        rows[1 - side].setTransposed(given);
        order = given.count();
        inverseDiagonal = Room.zeros(inverseDiagonal, order);
        x = Room.atLeast(x, order);
        b = Room.zeros(b, order);
        for (int i = 0; i < order; i++) {
            for (int p = given.starts()[i]; p < given.starts()[i + 1]; p++) {
                inverseDiagonal[i] += given.indices()[p] == i ? 1 / given.values()[p] : 0;
            }
            if (inverseDiagonal[i] == 0 || !Double.isFinite(inverseDiagonal[i])) {
                return false;
            }
        }
        return true;
    }

    /** A Gauss-Seidel sweep forwards and one backwards, which together are the adjoint of the other side's. */
    void relax(int side, double[] unknowns) {
        Columns a = rows[side];
        for (int i = 0; i < order; i++) {
            unknowns[i] += (b[i] - times(a, i, unknowns)) * inverseDiagonal[i];
        }
        for (int i = order - 1; i >= 0; i--) {
            unknowns[i] += (b[i] - times(a, i, unknowns)) * inverseDiagonal[i];
        }
    }

    /** Makes the residual here the right-hand side of the next grid. */
    void restrict(int side, Level next) {
        Columns a = rows[side];
        int[] starts = prolongation[1 - side].starts();
        int[] coarse = prolongation[1 - side].indices();
        double[] weights = prolongation[1 - side].values();
        double[] sums = next.b;
        Arrays.fill(sums, 0, next.order, 0);
        for (int i = 0; i < order; i++) {
            double residual = b[i] - times(a, i, x);
            for (int p = starts[i], end = starts[i + 1]; p < end; p++) {
                sums[coarse[p]] += weights[p] * residual;
            }
        }
    }

    /** Adds the solution of the next grid to that here. */
    void prolong(int side, Level next) {
        for (int i = 0; i < order; i++) {
            x[i] += times(prolongation[side], i, next.x);
        }
    }

    /** Row i of a matrix times a vector. */
    static double times(Columns matrix, int i, double[] vector) {
        int[] indices = matrix.indices();
        double[] values = matrix.values();
        double sum = 0;
        for (int p = matrix.starts()[i], end = matrix.starts()[i + 1]; p < end; p++) {
            sum += values[p] * vector[indices[p]];
        }
        return sum;
    }
}

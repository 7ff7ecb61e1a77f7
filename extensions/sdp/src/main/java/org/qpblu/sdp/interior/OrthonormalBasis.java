package org.qpblu.sdp.interior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.qpblu.arrays.Dense;
import org.qpblu.sdp.linear.Matrices;

/**
 * The same program with orthonormal constraints Q, where A = R'Q. The Schur complement squares the condition of A, so
 * beyond 1e8 it loses constraints that Q keeps. Q is dense, and comes from modified Gram-Schmidt with pivoting.
 */
final class OrthonormalBasis {
    /** Q may have this many times the entries of A, or else so few in all that they do not matter. */
    private static final double MOST_FILL = 16;

    private static final double FEW_ENTRIES = 1e5;

    /** What an entry of Q costs while the blocks are built and solved, in numbers. */
    private static final double NUMBERS_PER_ENTRY = 14;

    private static final double ROOT_TWO = Math.sqrt(2);

    /** The program in the new basis. */
    final Data data;

    private final Data original;

    /** The constraints that were chosen, in order. The others depend on them. */
    private final List<Integer> pivots = new ArrayList<>();

    /** The rows of R, indexed by constraint, for constraints of unit length. */
    private final List<double[]> r = new ArrayList<>();

    /** Leaves out each constraint of which the others explain all but the share {@code negligible}. */
    OrthonormalBasis(Data original, double negligible, Limits limits) {
        this.original = original;
        int m = original.b.length;
        double[][] q = pack(original);
        double[] b = new double[m];
        double[] lengths = new double[m];
        Arrays.setAll(b, i -> original.b[i] / original.norms[i]);
        Arrays.setAll(lengths, i -> Matrices.norm(q[i]));
        while (!limits.isReached()) {
            int p = IntStream.range(0, m).reduce(0, (i, j) -> lengths[j] > lengths[i] ? j : i);
            if (!(lengths[p] > negligible)) {
                break;
            }
            double[] row = new double[m];
            row[p] = lengths[p];
            lengths[p] = 0;
            Matrices.scale(1 / row[p], q[p]);
            b[p] /= row[p];
            for (int i = 0; i < m; i++) {
                if (lengths[i] > negligible) {
                    row[i] = Matrices.dot(q[p], q[i]);
                    Dense.addMultiple(-row[i], q[p], q[i], 0, q[i].length);
                    b[i] -= row[i] * b[p];
                    lengths[i] = Matrices.norm(q[i]);
                }
            }
            pivots.add(p);
            r.add(row);
        }
        data = new Data(
                original.order,
                unpack(q),
                pivots.stream().mapToDouble(p -> b[p]).toArray(),
                original.h);
    }

    /** Whether Q costs little more than A, and fits the heap. */
    static boolean isAffordable(Data data) {
        double entries = 0;
        double dense = 0;
        for (Block block : data.blocks) {
            entries += block.values.length;
            dense += data.b.length * size(block);
        }
        return dense > 0
                && dense <= Math.max(MOST_FILL * entries, FEW_ENTRIES)
                && Heap.holds(NUMBERS_PER_ENTRY * dense + 2 * data.numbers);
    }

    private static double size(Block block) {
        return block.diagonal ? block.order : block.order * (block.order + 1.0) / 2;
    }

    /** Each constraint as a vector of unit length, with the upper triangles of its blocks by columns. */
    private static double[][] pack(Data data) {
        int size =
                (int) data.blocks.stream().mapToDouble(OrthonormalBasis::size).sum();
        double[][] q = new double[data.b.length][size];
        int base = 0;
        for (Block block : data.blocks) {
            for (int k = 0; k < block.constraints.length; k++) {
                int constraint = block.constraints[k];
                for (int e = block.starts[k]; e < block.starts[k + 1]; e++) {
                    int i = block.diagonal ? block.rows[e] : Math.min(block.rows[e], block.columns[e]);
                    int j = block.diagonal ? i : Math.max(block.rows[e], block.columns[e]);
                    int at = base + i + (block.diagonal ? 0 : (int) (j * (j + 1L) / 2));
                    q[constraint][at] += (i == j ? 2 : ROOT_TWO) * block.values[e] / data.norms[constraint];
                }
            }
            base += (int) size(block);
        }
        return q;
    }

    private List<Block> unpack(double[][] q) {
        List<Block> blocks = new ArrayList<>();
        int base = 0;
        for (Block block : original.blocks) {
            Entries entries = new Entries();
            for (int k = 0; k < pivots.size(); k++) {
                double[] packed = q[pivots.get(k)];
                for (int j = 0, at = base; j < block.order; j++) {
                    for (int i = block.diagonal ? j : 0; i <= j; i++) {
                        entries.add(k, i, j, packed[at++] / (i == j ? 1 : ROOT_TWO));
                    }
                }
            }
            blocks.add(block.withConstraints(entries));
            base += (int) size(block);
        }
        return blocks;
    }

    /** A point of the new program as one of the original, with its errors there. */
    Iterate restore(Iterate point) {
        double[] y = new double[original.b.length];
        for (int k = pivots.size() - 1; k >= 0; k--) {
            y[pivots.get(k)] = (point.y[k] - Matrices.dot(r.get(k), y)) / r.get(k)[pivots.get(k)];
        }
        Arrays.setAll(y, i -> y[i] / original.norms[i]);
        return new Iterate(original, point.x, y, point.s);
    }
}

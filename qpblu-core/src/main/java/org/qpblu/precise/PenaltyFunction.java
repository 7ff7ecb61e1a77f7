package org.qpblu.precise;

import static org.qpblu.data.Segment.ABOVE;
import static org.qpblu.data.Segment.BELOW;
import static org.qpblu.data.Segment.INSIDE;
import static org.qpblu.data.Segment.LOWER;
import static org.qpblu.data.Segment.UPPER;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qpblu.data.FullKkt;
import org.qpblu.data.ScaledQp;

/**
 * The scaled problem as a function without constraints, in {@link Wide} numbers:
 *
 * <pre>
 * c'x + x'(H + R)x/2 + the sum over constraints of (distance of a'x from its range)^2 / (2 delta)
 * </pre>
 *
 * <p>R is a tiny diagonal and delta is tiny, so for a convex H there is exactly one minimizer, and every Newton matrix
 * is nonsingular. The function is quadratic on each <em>segment</em> of a constraint, as the iterate names them. An
 * elastic row's penalty becomes linear where its slope reaches the weight. A low-rank term of H is one more row, with
 * the range [0, 0] and its sign for delta.
 */
final class PenaltyFunction {
    final int n;

    /** The constraints of the scaled problem, and then the terms of H. */
    final int size;

    final int bits;

    private final ScaledQp qp;
    private final boolean withObjective;
    private final int[][] indices;
    private final Wide[][] entries;
    private final Wide[] cost;
    private final Wide[] lower;
    private final Wide[] upper;
    private final Wide[] ridge;
    private final Wide[] delta;
    private final Wide[] stiffness;

    /** Without its objective, the minimizer is the feasible point nearest to the origin. */
    PenaltyFunction(ScaledQp qp, boolean withObjective, int bits) {
        this.qp = qp;
        this.withObjective = withObjective;
        this.bits = bits;
        n = qp.n;
        size = qp.size + (withObjective ? qp.updates.count() : 0);
        indices = new int[size][];
        entries = new Wide[size][];
        lower = new Wide[size];
        upper = new Wide[size];
        ridge = new Wide[n];
        delta = new Wide[size];
        stiffness = new Wide[size];
        cost = Wide.vector(n, j -> wide(withObjective ? qp.cost[j] : 0));
        for (int k = 0; k < size; k++) {
            copyColumn(k);
            Wide center = k < qp.size ? wide(qp.shift[k]).times(wide(qp.center[k])) : Wide.ZERO;
            lower[k] = k < qp.size && hasBound(k, LOWER) ? wide(qp.lower[k]).plus(center) : Wide.ZERO;
            upper[k] = k < qp.size && hasBound(k, UPPER) ? wide(qp.upper[k]).plus(center) : Wide.ZERO;
        }
    }

    /** Keeps column k of H for a variable, and the normal for any other constraint. */
    private void copyColumn(int k) {
        if (k >= qp.size) {
            indices[k] = IntStream.range(0, n).toArray();
            entries[k] = Wide.vector(n, j -> wide(qp.updates.vector(k - qp.size)[j]));
            return;
        }
        FullKkt matrix = qp.matrix;
        int first = matrix.start(k);
        int length = k >= n ? matrix.length(k) : withObjective ? matrix.split(k) - first : 0;
        indices[k] = IntStream.range(first, first + length).map(matrix::index).toArray();
        entries[k] = Wide.vector(length, e -> wide(matrix.value(first + e)));
    }

    Wide wide(double value) {
        return Wide.of(value, bits);
    }

    /** Sets delta to 2^-smallness, and R to that plus {@code raise} times the diagonal of H. */
    void regularize(int smallness, double raise) {
        Wide tiny = wide(1).shifted(-smallness);
        for (int j = 0; j < n; j++) {
            ridge[j] = tiny.plus(wide(withObjective ? raise * Math.abs(qp.matrix.diagonal(j)) : 0));
        }
        for (int k = 0; k < size; k++) {
            delta[k] = k >= qp.size ? wide(qp.updates.sign(k - qp.size)) : qp.shift[k] < 0 ? wide(-qp.shift[k]) : tiny;
            stiffness[k] = wide(1).over(delta[k]);
        }
    }

    /** Adds to R. */
    void raise(int j, double amount) {
        ridge[j] = ridge[j].plus(wide(amount));
    }

    /** The multiplications in one product with all the matrices. */
    long nonzeros() {
        return qp.matrix.nonzeros() + (long) (size - qp.size) * n + size;
    }

    /** The value of each constraint at the first n entries of x. */
    Wide[] values(Wide[] x) {
        return Wide.vector(size, k -> k < n ? x[k] : dot(k, x));
    }

    private Wide dot(int k, Wide[] x) {
        Wide sum = Wide.ZERO;
        for (int e = 0; e < indices[k].length; e++) {
            sum = sum.plus(entries[k][e].times(x[indices[k][e]]));
        }
        return sum;
    }

    /** Entry j of (H + R) x, without the terms of H. */
    Wide curved(int j, Wide[] x) {
        return dot(j, x).plus(ridge[j].times(x[j]));
    }

    /** The multiplier that a constraint has at this value. */
    Wide multiplier(int k, int segment, Wide value) {
        return switch (segment) {
            case INSIDE -> Wide.ZERO;
            case LOWER -> lower[k].minus(value).times(stiffness[k]);
            case UPPER -> upper[k].minus(value).times(stiffness[k]);
            default -> wide(segment == BELOW ? qp.weight[k] : -qp.weight[k]);
        };
    }

    /** The curvature of the penalty of a constraint on a segment. */
    Wide stiffness(int k, int segment) {
        return segment == LOWER || segment == UPPER ? stiffness[k] : Wide.ZERO;
    }

    /** Minus the gradient, followed by zeros for the rows. */
    Wide[] downhill(Wide[] values, int[] segment) {
        Wide[] sum = Wide.vector(size, k -> Wide.ZERO);
        for (int j = 0; j < n; j++) {
            sum[j] = multiplier(j, segment[j], values[j]).minus(cost[j].plus(curved(j, values)));
        }
        for (int k = n; k < size; k++) {
            Wide multiplier = multiplier(k, segment[k], values[k]);
            for (int e = 0; multiplier.signum() != 0 && e < indices[k].length; e++) {
                sum[indices[k][e]] = sum[indices[k][e]].plus(entries[k][e].times(multiplier));
            }
        }
        return sum;
    }

    /** The KKT matrix whose Schur complement on the variables is the Hessian on these segments. */
    WideLdl newtonMatrix(int[] segment) {
        WideLdl matrix = new WideLdl(n, size);
        for (int k = 0; k < size; k++) {
            boolean active = stiffness(k, segment[k]).signum() != 0;
            if (k < n) {
                matrix.add(k, k, ridge[k].plus(stiffness(k, segment[k])));
            } else if (active) {
                matrix.add(k, k, delta[k].negated());
            }
            for (int e = 0; (k < n || active) && e < indices[k].length && indices[k][e] <= k; e++) {
                matrix.add(k, indices[k][e], entries[k][e]);
            }
        }
        return matrix;
    }

    /** The negative eigenvalues of {@link #newtonMatrix} if the Hessian is positive definite. */
    int expectedNegatives(int[] segment) {
        int count = 0;
        for (int k = n; k < size; k++) {
            count += stiffness(k, segment[k]).signum() > 0 ? 1 : 0;
        }
        return count;
    }

    private boolean isEquality(int k) {
        return k >= qp.size || qp.lower[k] == qp.upper[k];
    }

    private boolean hasBound(int k, int side) {
        return Double.isFinite(side == LOWER ? qp.lower[k] : qp.upper[k]);
    }

    /** The segment that k is on when nothing else is known. */
    int restingSegment(int k) {
        return isEquality(k) ? LOWER : INSIDE;
    }

    /** The segment next to this one, upwards or downwards. */
    int next(int k, int segment, boolean up) {
        if (isEquality(k) && segment == (up ? LOWER : ABOVE)) {
            return up ? ABOVE : LOWER;
        }
        return segment + (up ? 1 : -1);
    }

    /** The value at which the {@link #next} segment begins; null if there is none. */
    @Nullable
    Wide edge(int k, int segment, boolean up) {
        int next = next(k, segment, up);
        if (k >= qp.size || next < BELOW || next > ABOVE) {
            return null;
        }
        int side = segment + next < 0 ? LOWER : UPPER;
        if (segment == INSIDE || next == INSIDE) {
            return !hasBound(k, side) ? null : side == LOWER ? lower[k] : upper[k];
        }
        if (qp.weight[k] == Double.POSITIVE_INFINITY) {
            return null;
        }
        Wide width = delta[k].times(wide(qp.weight[k]));
        return side == LOWER ? lower[k].minus(width) : upper[k].plus(width);
    }

    /**
     * Moves the bounds and the costs by what the regularization bears at a minimizer. If the data contradict each other
     * by a rounding error, the multipliers or the point grow like that error over delta, and this removes it.
     */
    void absorb(Wide[] values, int[] segment) {
        for (int k = 0; k < qp.size; k++) {
            if (qp.shift[k] == 0 && (segment[k] == LOWER || segment[k] == UPPER)) {
                lower[k] = segment[k] == LOWER ? values[k] : lower[k];
                upper[k] = segment[k] == UPPER || isEquality(k) ? values[k] : upper[k];
            }
        }
        Arrays.setAll(cost, j -> cost[j].plus(ridge[j].times(values[j])));
    }
}

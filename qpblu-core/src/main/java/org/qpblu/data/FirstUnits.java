package org.qpblu.data;

import java.util.Arrays;
import org.qpblu.matrix.SparseMatrix;

/**
 * The units from which {@link Scaling} sets out, as binary exponents.
 *
 * <p>One choice follows from the data alone: variables with curvature get a diagonal of H near 1, and hand their units
 * on through the rows. It is the same in any units, but cannot tell that an entry of 1e-30 is noise, as the caller's
 * units do. So those are kept unless the choice brings clearly more entries near 1.
 *
 * <p>That fixes the matrices, but leaves one factor free for all that is connected to curvature, and one for each
 * other <em>block</em> of A. It is chosen to make the solution of order 1, as far as the bounds and costs tell.
 */
final class FirstUnits {
    private static final int NONE = Integer.MIN_VALUE;

    /** An entry within so many octaves of 1 is near it. */
    private static final int NEAR = 8;

    /** A bound so many octaves beyond what the costs suggest stands for infinity. */
    private static final int FAR = 20;

    /** From this magnitude on, a bound that does not exclude zero stands for infinity whatever the costs are. */
    private static final double NO_BOUND = 1e15;

    /** The caller's units give way to those that bring this many times more entries near 1. */
    private static final double CLEARLY = 1.1;

    /** The kinds of evidence on the size of the solution: bounds that exclude zero, other bounds, and costs. */
    private static final int FORCING = 0;

    private static final int LIMITING = 1;
    private static final int PULLING = 2;
    private static final int KINDS = 3;
    private static final int BIAS = 1 << 30;

    /** The exponent of the factor of each variable, then of each row. */
    final int[] exponent;

    /** The exponent of the factor of the objective. */
    int objective;

    private final UserData data;
    private final int n;
    private final int[] curvature;
    private final int[] block;
    private int blocks = 1;
    private int curved;

    FirstUnits(UserData data) {
        this.data = data;
        n = data.n;
        exponent = new int[n + data.m];
        block = new int[exponent.length];
        curvature = new int[n];
        for (int j = 0; j < n; j++) {
            double diagonal = data.curvature(j);
            curvature[j] = diagonal > 0 ? Math.getExponent(diagonal) : NONE;
            curved += diagonal > 0 ? 1 : 0;
        }
        double needed = CLEARLY * levelRowsAndObjective();
        if (needed < curved + data.rows.nonzeros() && (curved < n || !isLevel())) {
            int[] given = exponent.clone();
            int givenObjective = objective;
            Arrays.fill(exponent, NONE);
            levelCurvature();
            if (curved < n) {
                handOn();
            }
            if (levelRowsAndObjective() <= needed) {
                System.arraycopy(given, 0, exponent, 0, given.length);
                objective = givenObjective;
            }
        }
        if (curved < n) {
            findBlocks();
        }
        sizeBlocks();
    }

    private boolean isLevel() {
        int j = 1;
        while (j < n && curvature[j] == curvature[0]) {
            j++;
        }
        return j >= n;
    }

    /** Numbers the connected parts of A, with all that holds curvature as block 0. */
    private void findBlocks() {
        SparseMatrix a = data.rows;
        int anchor = exponent.length;
        int[] parent = new int[anchor + 1];
        for (int k = 0; k <= anchor; k++) {
            parent[k] = k < n && curvature[k] != NONE ? anchor : k;
        }
        for (int j = 0; j < n; j++) {
            int own = root(parent, j);
            for (int e = a.columnStart(j), end = a.columnStart(j + 1); e < end; e++) {
                int other = a.value(e) == 0 ? own : root(parent, n + a.rowIndex(e));
                parent[Math.min(own, other)] = Math.max(own, other);
                own = Math.max(own, other);
            }
        }
        for (int k = anchor - 1; k >= 0; k--) {
            int root = root(parent, k);
            block[k] = root == anchor ? 0 : root == k ? blocks++ : block[root];
        }
    }

    private static int root(int[] parent, int from) {
        int k = from;
        while (parent[k] != k) {
            parent[k] = parent[parent[k]];
            k = parent[k];
        }
        return k;
    }

    private void levelCurvature() {
        int first = NONE;
        for (int j = 0; j < n; j++) {
            if (curvature[j] != NONE) {
                first = first == NONE ? curvature[j] : first;
                exponent[j] = -Math.floorDiv(curvature[j] - first, 2);
            }
        }
    }

    /**
     * Brings the largest entry of each row, and the mean of the diagonal of H, near 1. Returns the number of entries
     * that are near 1 then.
     */
    private int levelRowsAndObjective() {
        SparseMatrix a = data.rows;
        Arrays.fill(exponent, n, exponent.length, NONE);
        long curvatures = 0;
        for (int j = 0; j < n; j++) {
            curvatures += curvature[j] == NONE ? 0 : curvature[j] + 2 * exponent[j];
            for (int e = a.columnStart(j), end = a.columnStart(j + 1); e < end; e++) {
                int k = n + a.rowIndex(e);
                int level = -(Math.getExponent(a.value(e)) + exponent[j]);
                exponent[k] = a.value(e) != 0 && (exponent[k] == NONE || level < exponent[k]) ? level : exponent[k];
            }
        }
        objective = curved == 0 ? 0 : -mean(curvatures, curved);
        int fit = 0;
        for (int j = 0; j < n; j++) {
            fit += curvature[j] != NONE && Math.abs(curvature[j] + 2 * exponent[j] + objective) <= NEAR ? 1 : 0;
            for (int e = a.columnStart(j), end = a.columnStart(j + 1); e < end; e++) {
                int level = Math.getExponent(a.value(e)) + exponent[j] + exponent[n + a.rowIndex(e)];
                fit += a.value(e) != 0 && level >= -NEAR ? 1 : 0;
            }
        }
        return fit;
    }

    /** The nearest integer to a mean. It moves with its numbers exactly. */
    static int mean(long sum, int count) {
        return (int) Math.floorDiv(2 * sum + count, 2L * count);
    }

    /** A breadth-first search, in which each row or variable levels its entries with those that have units already. */
    private void handOn() {
        SparseMatrix byRows = data.rows.transpose();
        int[] queue = new int[exponent.length];
        long[] sum = new long[exponent.length];
        int[] count = new int[exponent.length];
        int tail = 0;
        for (int j = 0; j < n; j++) {
            queue[tail] = j;
            tail += exponent[j] == NONE ? 0 : 1;
        }
        for (int head = 0, root = 0; ; head++) {
            if (head == tail) {
                while (root < n && exponent[root] != NONE) {
                    root++;
                }
                if (root == n) {
                    return;
                }
                exponent[root] = 0;
                queue[tail++] = root;
            }
            int k = queue[head];
            exponent[k] = exponent[k] == NONE ? -mean(sum[k], count[k]) : exponent[k];
            SparseMatrix lines = k < n ? data.rows : byRows;
            int line = k < n ? k : k - n;
            for (int e = lines.columnStart(line); e < lines.columnStart(line + 1); e++) {
                int other = lines.rowIndex(e) + (k < n ? n : 0);
                if (exponent[other] == NONE && lines.value(e) != 0) {
                    sum[other] += Math.getExponent(lines.value(e)) + exponent[k];
                    if (count[other]++ == 0) {
                        queue[tail++] = other;
                    }
                }
            }
        }
    }

    private void sizeBlocks() {
        boolean coupled = data.hessian.lowerTriangle().nonzeros() > curved;
        int[] typical = typicalEvidence();
        int[] shift = new int[blocks];
        for (int b = 0; b < blocks; b++) {
            int limiting = typical[KINDS * b + LIMITING];
            int pulling = b == 0 ? typical[PULLING] : NONE;
            // Unless H is diagonal, it may be singular or indefinite, and the costs can pull far beyond c / H.
            boolean limited = pulling == NONE || (limiting != NONE && limiting <= pulling + (coupled ? FAR : 0));
            int free = limited ? limiting : pulling;
            shift[b] = Math.max(typical[KINDS * b + FORCING], free);
        }
        if (curved > 0) {
            shift[0] = shift[0] == NONE ? 0 : shift[0];
            objective -= 2 * shift[0];
        } else {
            objective = linearObjective(typical, shift);
        }
        for (int b = 1; b < blocks; b++) {
            // A block without bounds is sized by its costs.
            int pulling = typical[KINDS * b + PULLING];
            shift[b] = shift[b] != NONE ? shift[b] : pulling == NONE ? 0 : -(pulling + objective);
        }
        for (int k = 0; k < exponent.length; k++) {
            exponent[k] = exponent[k] == NONE ? 0 : exponent[k] + (k < n ? shift[block[k]] : -shift[block[k]]);
        }
    }

    /** With no diagonal in H, the objective is sized by the largest cost or product among the blocks with bounds. */
    private int linearObjective(int[] typical, int[] shift) {
        int largest = NONE;
        for (int b = 1; b < blocks; b++) {
            if (shift[b] != NONE && typical[KINDS * b + PULLING] != NONE) {
                largest = Math.max(largest, typical[KINDS * b + PULLING] + shift[b]);
            }
        }
        SparseMatrix h = data.hessian.lowerTriangle();
        for (int j = 0; j < n; j++) {
            for (int e = h.columnStart(j); e < h.columnStart(j + 1); e++) {
                int i = h.rowIndex(e);
                if (h.value(e) != 0 && shift[block[i]] != NONE && shift[block[j]] != NONE) {
                    int units = exponent[i] + shift[block[i]] + exponent[j] + shift[block[j]];
                    largest = Math.max(largest, Math.getExponent(h.value(e)) + units);
                }
            }
        }
        return largest == NONE ? 0 : -largest;
    }

    /**
     * A typical exponent for each block and kind. What forces or pulls the solution is taken from above the median,
     * since it is often rounding error that should be zero. What limits it is taken from below, since it is often a
     * large number that stands for infinity.
     */
    private int[] typicalEvidence() {
        long[] keys = new long[exponent.length + n];
        int count = 0;
        for (int k = 0; k < exponent.length; k++) {
            double forcing = Math.max(data.lower[k], -data.upper[k]);
            double bound = forcing > 0 ? forcing : data.smallestBound(k);
            if (exponent[k] != NONE && bound < (forcing > 0 ? Double.POSITIVE_INFINITY : NO_BOUND)) {
                int size = Math.getExponent(bound) + (k < n ? -exponent[k] : exponent[k]);
                keys[count++] = key(block[k], forcing > 0 ? FORCING : LIMITING, size);
            }
            if (k < n && pulls(k)) {
                int size = Math.getExponent(data.cost[k]) + exponent[k] + (block[k] == 0 ? objective : 0);
                keys[count++] = key(block[k], PULLING, size);
            }
        }
        Arrays.sort(keys, 0, count);
        int[] typical = new int[KINDS * blocks];
        Arrays.fill(typical, NONE);
        for (int from = 0, to = 0; from < count; from = to) {
            int group = (int) (keys[from] >> Integer.SIZE);
            while (to < count && keys[to] >> Integer.SIZE == group) {
                to++;
            }
            int quartile = (to - from) / 4;
            typical[group] = (int) keys[group % KINDS == LIMITING ? from + quartile : to - 1 - quartile] - BIAS;
        }
        return typical;
    }

    /** Beside curvature, a cost that only presses a variable against a bound says nothing about the solution. */
    private boolean pulls(int j) {
        double cost = data.sense * data.cost[j];
        boolean pressed = cost > 0 ? data.lower[j] >= 0 : data.upper[j] <= 0;
        return cost != 0 && data.lower[j] < data.upper[j] && !(pressed && curved > 0);
    }

    private static long key(int block, int kind, int size) {
        return (long) (KINDS * block + kind) << Integer.SIZE | (size + BIAS);
    }
}

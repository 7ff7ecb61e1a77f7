package org.qpblu.sqp.ampl.graph;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The lower triangle of the Hessian of a Lagrangian.
 *
 * <p>Row j is the product with the j-th unit vector. Its two sweeps visit only the nodes that they can change, which
 * are listed once. So a sum of small terms costs a small multiple of its value, and no row costs more than a product.
 */
public final class Hessian {
    /** The most entries of the lists. A Hessian that needs more is too dense to be factored. */
    private static final int MOST_ENTRIES = 1 << 26;

    private final Lagrangian lagrangian;
    private final Graph graph;

    /** For each node, the edges that lead to it from curved and inner nodes. */
    private final int[] firstUse;

    private final int[] useEdge;
    private final int[] useNode;

    /** The lowest variable on which each node depends. A node cannot matter to the rows before that. */
    private final int[] lowest;

    // For each row, the nodes of each sweep in rising order. The reverse sweep's begin with the columns of the row.
    private final IntList forward = new IntList();
    private final IntList reverse = new IntList();
    private final int[] firstForward;
    private final int[] firstReverse;
    private final int[] firstEntry;

    private Hessian(Lagrangian lagrangian) {
        this.lagrangian = lagrangian;
        graph = lagrangian.graph;
        firstForward = new int[graph.variables + 1];
        firstReverse = new int[graph.variables + 1];
        firstEntry = new int[graph.variables + 1];
        lowest = new int[graph.size()];
        firstUse = new int[graph.size() + 1];
        for (int k = 0; k < graph.size(); k++) {
            lowest[k] = Math.min(k, graph.variables);
            for (int e = graph.start[k]; e < graph.end[k]; e++) {
                lowest[k] = Math.min(lowest[k], lowest[graph.operand[e]]);
                firstUse[graph.operand[e]] += takesTangents(k) ? 1 : 0;
            }
        }
        for (int k = 0; k < graph.size(); k++) {
            firstUse[k + 1] += firstUse[k];
        }
        useEdge = new int[firstUse[graph.size()]];
        useNode = new int[useEdge.length];
        for (int k = graph.size() - 1; k >= 0; k--) {
            for (int e = graph.start[k]; takesTangents(k) && e < graph.end[k]; e++) {
                int use = --firstUse[graph.operand[e]];
                useEdge[use] = e;
                useNode[use] = k;
            }
        }
    }

    /** Finds the pattern, or returns null if it is too dense. */
    public static @Nullable Hessian of(Lagrangian lagrangian) {
        Hessian hessian = new Hessian(lagrangian);
        int[] seenForward = new int[hessian.graph.size()];
        int[] seenReverse = new int[hessian.graph.size()];
        for (int j = 0; j < hessian.graph.variables; j++) {
            hessian.listForward(j, seenForward, seenReverse);
            hessian.listReverse(j, seenReverse);
            if (hessian.forward.size() + hessian.reverse.size() > MOST_ENTRIES) {
                return null;
            }
        }
        return hessian;
    }

    private boolean takesTangents(int k) {
        return lagrangian.curved[k] || lagrangian.inner[k];
    }

    private void listForward(int j, int[] seenForward, int[] seenReverse) {
        forward.add(j);
        for (int p = firstForward[j]; p < forward.size(); p++) {
            int node = forward.get(p);
            for (int use = firstUse[node]; use < firstUse[node + 1]; use++) {
                int k = useNode[use];
                if (lagrangian.inner[k] && seenForward[k] <= j) {
                    seenForward[k] = j + 1;
                    forward.add(k);
                }
                int first = graph.start[k];
                for (int f = first; lagrangian.curved[k] && f < graph.end[k]; f++) {
                    if ((graph.operator[k].curvature >> (useEdge[use] + f - 2 * first) & 1) != 0) {
                        reach(graph.operand[f], j, seenReverse);
                    }
                }
            }
        }
        forward.sortFrom(firstForward[j]);
        firstForward[j + 1] = forward.size();
    }

    private void listReverse(int j, int[] seen) {
        int columns = 0;
        for (int p = firstReverse[j]; p < reverse.size(); p++) {
            int k = reverse.get(p);
            columns += k < graph.variables ? 1 : 0;
            for (int e = graph.start[k]; e < graph.end[k]; e++) {
                reach(graph.operand[e], j, seen);
            }
        }
        reverse.sortFrom(firstReverse[j]);
        firstReverse[j + 1] = reverse.size();
        firstEntry[j + 1] = firstEntry[j] + columns;
    }

    private void reach(int node, int j, int[] seen) {
        if (lowest[node] <= j && seen[node] <= j) {
            seen[node] = j + 1;
            reverse.add(node);
        }
    }

    /** Returns the row of each nonzero. */
    public int[] rows() {
        int[] rows = new int[firstEntry[graph.variables]];
        for (int j = 0; j < graph.variables; j++) {
            Arrays.fill(rows, firstEntry[j], firstEntry[j + 1], j);
        }
        return rows;
    }

    /** Returns the column of each nonzero. */
    public int[] columns() {
        int[] columns = new int[firstEntry[graph.variables]];
        for (int j = 0; j < graph.variables; j++) {
            for (int p = firstEntry[j]; p < firstEntry[j + 1]; p++) {
                columns[p] = reverse.get(firstReverse[j] + p - firstEntry[j]);
            }
        }
        return columns;
    }

    /** Fills the nonzeros of the Hessian of weight f - y'c. */
    public void evaluate(double[] x, double weight, double[] y, double[] values) {
        lagrangian.prepare(x, weight, y);
        Arrays.fill(lagrangian.tangent, 0);
        Arrays.fill(lagrangian.change, 0);
        // From the last row, so that what a sweep leaves in the nodes above the diagonal is never read.
        for (int j = graph.variables - 1; j >= 0; j--) {
            if (firstEntry[j] < firstEntry[j + 1]) {
                sweepForward(j);
                sweepBack(j, values);
            }
        }
    }

    private void sweepForward(int j) {
        double[] tangent = lagrangian.tangent;
        tangent[j] = 1;
        for (int p = firstForward[j]; p < firstForward[j + 1]; p++) {
            int node = forward.get(p);
            double t = tangent[node];
            tangent[node] = 0;
            for (int use = firstUse[node]; t != 0 && use < firstUse[node + 1]; use++) {
                int k = useNode[use];
                tangent[k] += graph.partial[useEdge[use]] * t;
                if (lagrangian.curved[k]) {
                    lagrangian.bend(k, useEdge[use], t);
                }
            }
        }
    }

    private void sweepBack(int j, double[] values) {
        for (int p = firstReverse[j + 1] - 1; p >= firstReverse[j]; p--) {
            int k = reverse.get(p);
            if (k < graph.variables) {
                values[firstEntry[j] + p - firstReverse[j]] = lagrangian.change[k];
                lagrangian.change[k] = 0;
            } else {
                lagrangian.passDown(k);
            }
        }
    }
}

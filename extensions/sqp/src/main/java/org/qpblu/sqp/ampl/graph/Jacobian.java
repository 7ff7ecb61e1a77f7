package org.qpblu.sqp.ampl.graph;

import java.util.Arrays;

/**
 * The sparse gradients of some nodes, the roots, by one reverse sweep in all.
 *
 * <p>A node that several roots share is made a root too. Every other node then belongs to one root, whose sweep stops
 * at the variables and at the shared nodes, and adds multiples of their gradients.
 */
public final class Jacobian {
    private static final int UNUSED = -1;

    private final Graph graph;
    private final int[] functions;

    /** For each node the root that it belongs to. */
    private final int[] owner;

    /** For each node the next lower one of the same root. */
    private final int[] next;

    /** All roots in rising order. The gradient of the one at place r has the entries from first[r] to first[r + 1]. */
    private final int[] roots;

    private final int[] place;
    private final int[] first;
    private final int[] column;
    private final double[] entry;
    private final int[] firstShared;
    private final int[] shared;
    private final double[] adjoint;

    /** Finds the pattern for functions that are distinct nodes, and no variables. */
    public Jacobian(Graph graph, int[] functions) {
        this.graph = graph;
        this.functions = functions;
        owner = new int[graph.size()];
        next = new int[graph.size()];
        place = new int[graph.size()];
        roots = assignOwners();
        first = new int[roots.length + 1];
        firstShared = new int[roots.length + 1];
        IntList columns = new IntList();
        IntList sharedNodes = new IntList();
        int[] seen = new int[graph.size()];
        for (int r = 0; r < roots.length; r++) {
            findPattern(r, seen, columns, sharedNodes);
        }
        column = columns.toArray();
        shared = sharedNodes.toArray();
        entry = new double[column.length];
        adjoint = new double[graph.size()];
    }

    private int[] assignOwners() {
        Arrays.fill(owner, UNUSED);
        Arrays.fill(next, UNUSED);
        for (int root : functions) {
            owner[root] = root;
        }
        int[] lowest = new int[graph.size()];
        IntList found = new IntList();
        for (int k = graph.size() - 1; k >= graph.variables; k--) {
            int root = owner[k];
            if (root == UNUSED) {
                continue;
            }
            if (root == k) {
                found.add(k);
            } else {
                next[lowest[root]] = k;
            }
            lowest[root] = k;
            for (int e = graph.start[k]; e < graph.end[k]; e++) {
                int node = graph.operand[e];
                owner[node] = owner[node] == UNUSED || owner[node] == root ? root : node;
            }
        }
        found.sortFrom(0);
        return found.toArray();
    }

    private void findPattern(int r, int[] seen, IntList columns, IntList sharedNodes) {
        int root = roots[r];
        place[root] = r;
        for (int k = root; k != UNUSED; k = next[k]) {
            for (int e = graph.start[k]; e < graph.end[k]; e++) {
                int node = graph.operand[e];
                if (node < graph.variables) {
                    addOnce(node, root, seen, columns);
                } else if (owner[node] != root && addOnce(node, root, seen, sharedNodes)) {
                    for (int p = first[place[node]]; p < first[place[node] + 1]; p++) {
                        addOnce(columns.get(p), root, seen, columns);
                    }
                }
            }
        }
        columns.sortFrom(first[r]);
        first[r + 1] = columns.size();
        firstShared[r + 1] = sharedNodes.size();
    }

    private static boolean addOnce(int node, int root, int[] seen, IntList list) {
        if (seen[node] == root) {
            return false;
        }
        seen[node] = root;
        list.add(node);
        return true;
    }

    /** Returns the function of each nonzero. */
    public int[] rows() {
        IntList rows = new IntList();
        for (int i = 0; i < functions.length; i++) {
            for (int p = first[place[functions[i]]]; p < first[place[functions[i]] + 1]; p++) {
                rows.add(i);
            }
        }
        return rows.toArray();
    }

    /** Returns the variable of each nonzero. */
    public int[] columns() {
        IntList columns = new IntList();
        for (int root : functions) {
            for (int p = first[place[root]]; p < first[place[root] + 1]; p++) {
                columns.add(column[p]);
            }
        }
        return columns.toArray();
    }

    /** Fills the nonzeros at a point. */
    public void evaluate(double[] x, double[] values) {
        graph.differentiate(x);
        for (int r = 0; r < roots.length; r++) {
            sweep(r);
        }
        int filled = 0;
        for (int root : functions) {
            for (int p = first[place[root]]; p < first[place[root] + 1]; p++) {
                values[filled++] = entry[p];
            }
        }
    }

    private void sweep(int r) {
        adjoint[roots[r]] = 1;
        for (int k = roots[r]; k != UNUSED; k = next[k]) {
            graph.pushDown(k, adjoint[k], adjoint);
            adjoint[k] = 0;
        }
        for (int s = firstShared[r]; s < firstShared[r + 1]; s++) {
            int node = shared[s];
            for (int p = first[place[node]]; p < first[place[node] + 1]; p++) {
                adjoint[column[p]] += adjoint[node] * entry[p];
            }
            adjoint[node] = 0;
        }
        for (int p = first[r]; p < first[r + 1]; p++) {
            entry[p] = adjoint[column[p]];
            adjoint[column[p]] = 0;
        }
    }
}

package org.qpblu.sqp.ampl.graph;

import java.util.Arrays;

/**
 * The function w f - y'c of some nodes, and the products of its Hessian with vectors.
 *
 * <p>A forward sweep finds the tangents: the derivatives of the nodes along the vector. At each curved node they
 * change the adjoints of its operands, and a reverse sweep carries these changes to the variables.
 */
public final class Lagrangian {
    final Graph graph;

    /** Which nodes have second derivatives, and count in the function. */
    final boolean[] curved;

    /** Which nodes have a curved node above them, and so need a tangent. */
    final boolean[] inner;

    final double[] tangent;

    /** The derivatives of the adjoints along the vector. */
    final double[] change;

    /** The derivative of the function by each node. */
    private final double[] adjoint;

    private final int objective;
    private final int[] rows;
    private final int[] nonlinearNodes;
    private final double[] lastY;
    private double lastWeight;
    private long lastVersion = -1;

    /** Takes the nodes of f and c. */
    public Lagrangian(Graph graph, int objective, int[] rows) {
        this.graph = graph;
        this.objective = objective;
        this.rows = rows;
        curved = new boolean[graph.size()];
        inner = new boolean[graph.size()];
        tangent = new double[graph.size()];
        change = new double[graph.size()];
        adjoint = new double[graph.size()];
        lastY = new double[rows.length];
        boolean[] used = new boolean[graph.size()];
        used[objective] = true;
        for (int row : rows) {
            used[row] = true;
        }
        IntList nodes = new IntList();
        for (int k = graph.size() - 1; k >= graph.variables; k--) {
            curved[k] = used[k] && graph.operator[k].curvature != 0;
            for (int e = graph.start[k]; used[k] && e < graph.end[k]; e++) {
                used[graph.operand[e]] = true;
                inner[graph.operand[e]] |= curved[k] || inner[k];
            }
            if (curved[k] || inner[k]) {
                nodes.add(k);
            }
        }
        nonlinearNodes = nodes.toArray();
    }

    /** Finds the adjoints, unless they are known. */
    void prepare(double[] x, double weight, double[] y) {
        graph.differentiate(x);
        if (lastVersion == graph.version()
                && lastWeight == weight
                && Arrays.equals(y, 0, rows.length, lastY, 0, rows.length)) {
            return;
        }
        Arrays.fill(adjoint, 0);
        adjoint[objective] = weight;
        for (int i = 0; i < rows.length; i++) {
            adjoint[rows[i]] = -y[i];
            lastY[i] = y[i];
        }
        for (int k = graph.size() - 1; k >= graph.variables; k--) {
            if (adjoint[k] != 0) {
                graph.pushDown(k, adjoint[k], adjoint);
            }
        }
        lastWeight = weight;
        lastVersion = graph.version();
    }

    /** Fills the product of the Hessian with v. */
    public void multiply(double[] x, double weight, double[] y, double[] v, double[] product) {
        prepare(x, weight, y);
        Arrays.fill(change, 0);
        System.arraycopy(v, 0, tangent, 0, graph.variables);
        for (int p = nonlinearNodes.length - 1; p >= 0; p--) {
            passUp(nonlinearNodes[p]);
        }
        for (int k : nonlinearNodes) {
            passDown(k);
        }
        System.arraycopy(change, 0, product, 0, graph.variables);
    }

    private void passUp(int k) {
        double sum = 0;
        for (int e = graph.start[k]; e < graph.end[k]; e++) {
            double t = tangent[graph.operand[e]];
            if (t != 0) {
                sum += graph.partial[e] * t;
                if (curved[k]) {
                    bend(k, e, t);
                }
            }
        }
        tangent[k] = sum;
    }

    /** Changes the adjoints of the operands of a curved node, for the tangent t of the one at edge e. */
    void bend(int k, int e, double t) {
        int first = graph.start[k];
        for (int f = first; f < graph.end[k]; f++) {
            change[graph.operand[f]] += Operator.times(adjoint[k] * t, graph.second[3 * k + e + f - 2 * first]);
        }
    }

    /** Moves the change of a node's adjoint to its operands. */
    void passDown(int k) {
        if (change[k] != 0) {
            graph.pushDown(k, change[k], change);
            change[k] = 0;
        }
    }
}

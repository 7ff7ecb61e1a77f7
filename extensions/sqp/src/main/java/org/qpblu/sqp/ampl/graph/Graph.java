package org.qpblu.sqp.ampl.graph;

import java.util.Arrays;

/**
 * Expressions that may share parts, and their values at one point. The first nodes are the variables, and every other
 * node comes after its operands. An edge leads from a node to an operand.
 */
public final class Graph {
    /** The degree of what is no polynomial of degree two or less. */
    private static final int HIGHER = 3;

    final int variables;
    final Operator[] operator;

    /** The edges of node k are those from start[k] to start[k + 1]. */
    final int[] start;

    /** Where the edges end along which derivatives pass: a condition has none. */
    final int[] end;

    final int[] operand;

    /** For each edge, the derivative of the node by the operand. */
    final double[] partial;

    /** For node k, from 3k, its second derivatives by the operands aa, ab and bb. */
    final double[] second;

    private final double[] constant;
    private final double[] value;

    /** Which nodes lie on branches that are taken; empty if there is no branch. */
    private final boolean[] taken;

    private boolean evaluated;
    private boolean differentiated;
    private long version;

    Graph(int variables, Operator[] operator, double[] constant, int[] start, int[] operand, double[] weight) {
        this.variables = variables;
        this.operator = operator;
        this.constant = constant;
        this.start = start;
        this.operand = operand;
        partial = weight;
        value = new double[size()];
        second = new double[3 * size()];
        end = new int[size()];
        boolean branches = false;
        for (int k = 0; k < size(); k++) {
            end[k] = operator[k].isCondition() ? start[k] : start[k + 1];
            branches |= isBranch(k);
        }
        taken = new boolean[branches ? size() : 0];
    }

    int size() {
        return operator.length;
    }

    /** Returns a number that changes whenever the point does. */
    long version() {
        return version;
    }

    /** Returns the value of a node at the point of the last evaluation. */
    public double value(int node) {
        return value[node];
    }

    /** Computes all values at a point, unless they are known. */
    public void evaluate(double[] x) {
        if (evaluated && Arrays.equals(x, 0, variables, value, 0, variables)) {
            return;
        }
        System.arraycopy(x, 0, value, 0, variables);
        for (int k = variables; k < value.length; k++) {
            value[k] = compute(k);
        }
        evaluated = true;
        differentiated = false;
        version++;
    }

    private double compute(int k) {
        int first = start[k];
        int last = start[k + 1];
        if (operator[k] == Operator.LINEAR) {
            double sum = constant[k];
            for (int e = first; e < last; e++) {
                sum += partial[e] * value[operand[e]];
            }
            return sum;
        }
        double a = value[operand[first]];
        if (operator[k] == Operator.IF) {
            return Double.isNaN(a) ? a : value[operand[a != 0 ? first + 1 : first + 2]];
        }
        return operator[k].value(a, value[operand[last - 1]]);
    }

    /** Computes the derivatives of each node by its operands at a point, unless they are known. */
    void differentiate(double[] x) {
        evaluate(x);
        if (differentiated) {
            return;
        }
        for (int k = variables; k < value.length; k++) {
            if (operator[k] != Operator.LINEAR && start[k] < end[k]) {
                differentiateNode(k);
            }
        }
        if (taken.length > 0) {
            clearOtherBranches();
        }
        differentiated = true;
    }

    private void differentiateNode(int k) {
        int e = start[k];
        double a = value[operand[e]];
        switch (end[k] - e) {
            case 1 -> {
                partial[e] = operator[k].slope(a, value[k]);
                second[3 * k] = operator[k].bend(a, value[k], partial[e]);
            }
            case 2 -> operator[k].partials(a, value[operand[e + 1]], value[k], partial, e, second, 3 * k);
            default -> {
                partial[e + 1] = a != 0 ? 1 : 0;
                partial[e + 2] = a != 0 ? 0 : 1;
            }
        }
    }

    /** A branch that is not taken may be undefined, and its NaN would survive a multiplication by zero. */
    private void clearOtherBranches() {
        Arrays.fill(taken, true);
        for (int node : operand) {
            taken[node] = false;
        }
        for (int k = size() - 1; k >= variables; k--) {
            for (int e = start[k]; e < end[k]; e++) {
                if (taken[k]) {
                    taken[operand[e]] |= partial[e] != 0 || !isBranch(k);
                } else if (operator[k] != Operator.LINEAR) {
                    partial[e] = 0;
                }
            }
        }
    }

    private boolean isBranch(int k) {
        return operator[k] == Operator.IF || operator[k] == Operator.MIN || operator[k] == Operator.MAX;
    }

    /** Adds to the entries of a node's operands the given multiple of its derivatives by them. */
    void pushDown(int k, double weight, double[] sums) {
        for (int e = start[k], last = end[k]; e < last; e++) {
            sums[operand[e]] += weight * partial[e];
        }
    }

    /** Returns for each node its degree as a polynomial, or 3 if that is higher or it is none. */
    public int[] degrees() {
        int[] degree = new int[size()];
        Arrays.fill(degree, 0, variables, 1);
        for (int k = variables; k < size(); k++) {
            int most = 0;
            int sum = 0;
            for (int e = start[k]; e < start[k + 1]; e++) {
                most = Math.max(most, degree[operand[e]]);
                sum += degree[operand[e]];
            }
            int result =
                    switch (operator[k]) {
                        case LINEAR -> most;
                        case TIMES -> sum;
                        case SQUARE -> 2 * sum;
                        default -> HIGHER;
                    };
            degree[k] = Math.min(result, HIGHER);
        }
        return degree;
    }
}

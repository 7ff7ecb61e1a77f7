package org.qpblu.tree;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.qpblu.data.Domains;
import org.qpblu.data.LowRank;
import org.qpblu.data.Matrices;
import org.qpblu.data.UserData;
import org.qpblu.data.Vectors;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.matrix.Triplets;

/**
 * The caller's problem as a minimization whose only discrete variables are integer. Each semi-continuous variable gets
 * a <em>switch</em>: a binary variable, after the caller's own, with rows that tie the two together.
 */
final class Formulation {
    /** A bound this many times the other would make a row that says nothing and spoils the scaling. */
    private static final double WIDEST = 1e9;

    /** A bound this near to a whole number is that number, with rounding error. */
    private static final double WHOLE = 1e-9;

    /** The relaxation. Its objective may be replaced by one that is the same at all integer points. */
    final UserData data;

    /** A by rows. */
    final SparseMatrix byRows;

    /** The integer variables, and the place in that list of each variable, or -1. */
    final int[] integers;

    final int[] place;

    /** The variable of each switch, and its bounds while it is on. */
    final int[] switched;

    final double[] onLower;
    final double[] onUpper;

    private final UserData user;
    private final int first;

    Formulation(UserData user) {
        Domains domains = user.domains;
        this.user = user;
        first = user.n;
        switched = domains.semi().stream()
                .filter(j -> user.lower[j] > 0 || user.upper[j] < 0)
                .toArray();
        onLower = Vectors.moved(user.lower, 0, switched, 0);
        onUpper = Vectors.moved(user.upper, 0, switched, 0);
        int n = first + switched.length;
        Triplets a = Matrices.entries(user.rows);
        for (int s = 0; s < switched.length; s++) {
            tie(a, user.m + 2 * s, s, onLower[s]);
            tie(a, user.m + 2 * s + 1, s, onUpper[s]);
        }
        SparseMatrix h = Matrices.entries(user.hessian.lowerTriangle()).toMatrix(n, n);
        h = h.withValues(Arrays.stream(h.values()).map(v -> user.sense * v).toArray());
        data = new UserData(SymmetricMatrix.fromLowerTriangle(h), a.toMatrix(user.m + 2 * switched.length, n), false);
        byRows = data.rows.transpose();
        copyVectors();
        integers = IntStream.concat(domains.integer().stream(), IntStream.range(first, n))
                .toArray();
        place = new int[n];
        Arrays.fill(place, -1);
        for (int p = 0; p < integers.length; p++) {
            int j = integers[p];
            place[j] = p;
            boolean binary = j >= first || domains.binary().get(j);
            data.lower[j] = Math.ceil(Math.max(data.lower[j], binary ? 0 : Double.NEGATIVE_INFINITY) - WHOLE) + 0.0;
            data.upper[j] = Math.floor(Math.min(data.upper[j], binary ? 1 : Double.POSITIVE_INFINITY) + WHOLE);
        }
    }

    private void tie(Triplets a, int row, int s, double bound) {
        if (Math.abs(bound) <= WIDEST * Math.min(Math.abs(onLower[s]), Math.abs(onUpper[s]))) {
            a.add(row, switched[s], 1).add(row, first + s, -bound);
        }
    }

    private void copyVectors() {
        data.offset = user.sense * user.offset;
        Arrays.setAll(data.cost, j -> j < first ? user.sense * user.cost[j] : 0);
        for (int term = 0; term < user.updates.count(); term++) {
            data.updates.add(
                    user.sense * user.updates.sign(term),
                    Vectors.padded(user.updates.vector(term), switched.length, 0));
        }
        for (int k = 0; k < user.n + user.m; k++) {
            int at = k < first ? k : k + switched.length;
            data.lower[at] = user.lower[k];
            data.upper[at] = user.upper[k];
            data.weight[at] = user.weight[k];
        }
        for (int s = 0; s < switched.length; s++) {
            int row = data.n + user.m + 2 * s;
            data.upper[row] = Double.POSITIVE_INFINITY;
            data.lower[row + 1] = Double.NEGATIVE_INFINITY;
            data.upper[first + s] = 1;
            data.lower[switched[s]] = Math.min(onLower[s], 0);
            data.upper[switched[s]] = Math.max(onUpper[s], 0);
        }
    }

    /** The caller's constraints, with the squares of the integer variables as the objective. */
    UserData distanceFromOrigin() {
        UserData view = user.view();
        view.hessian = SymmetricMatrix.diagonal(IntStream.range(0, first)
                .mapToDouble(j -> place[j] < 0 ? 0 : user.sense)
                .toArray());
        view.updates = new LowRank();
        view.cost = new double[first];
        return view;
    }

    /** The variable that is switch s. */
    int switchVariable(int s) {
        return first + s;
    }

    /** The node that stands for the whole problem. */
    Node root() {
        return new Node(Vectors.moved(data.lower, 0, integers, 0), Vectors.moved(data.upper, 0, integers, 0));
    }

    /** Writes the bounds of the discrete variables at a node. Those of a switched variable may cross. */
    void writeBounds(Node node, double[] lower, double[] upper) {
        for (int j : switched) {
            lower[j] = data.lower[j];
            upper[j] = data.upper[j];
        }
        for (int p = 0; p < integers.length; p++) {
            lower[integers[p]] = node.lower[p];
            upper[integers[p]] = node.upper[p];
        }
        for (int s = 0; s < switched.length; s++) {
            applySwitch(s, lower, upper);
        }
    }

    /** Narrows the bounds of a switched variable if its switch is fixed. The rows alone need not do that. */
    void applySwitch(int s, double[] lower, double[] upper) {
        int j = switched[s];
        boolean on = lower[first + s] == 1;
        if (on || upper[first + s] == 0) {
            double low = place[j] < 0 ? onLower[s] : Math.ceil(onLower[s] - WHOLE);
            double high = place[j] < 0 ? onUpper[s] : Math.floor(onUpper[s] + WHOLE);
            lower[j] = Math.max(lower[j], on ? low : 0);
            upper[j] = Math.min(upper[j], on ? high : 0);
        }
    }

    /** The values of the integer variables at a point of the caller's problem or of the relaxation. */
    void readIntegers(double[] x, double[] values) {
        for (int p = 0; p < integers.length; p++) {
            values[p] = integers[p] < x.length ? x[integers[p]] : 0;
        }
        for (int s = 0; s < switched.length; s++) {
            // A switch that no row has raised is as far on as its variable has come towards its range.
            int p = place[first + s];
            double share = x[switched[s]] / (onLower[s] > 0 ? onLower[s] : onUpper[s]);
            values[p] = share >= 1 ? values[p] > 0 ? values[p] : 1 : share > 0 && values[p] == 0 ? share : values[p];
        }
    }
}

package org.qpblu.data;

import java.util.Arrays;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.matrix.Triplets;

/**
 * The caller's problem with its soft constraints written out, so that the methods and the check need know only of
 * elastic rows. Hidden variables and rows follow the caller's own.
 *
 * <p>A soft variable is free, and a hidden row carries its bounds. A row with a linear penalty alone is elastic. With
 * weights w and q > 0 it reads {@code a'x + s - t}, and its slacks s, t >= 0 each cost {@code w s + q s^2 / 2}. If w is
 * 0, then s is free and t is 0, since both would otherwise rest on their bounds with zero multipliers.
 *
 * <p>The pattern does not depend on the bounds or on the size of the weights, so factors outlive their changes.
 */
public final class Lifting {
    private static final double INF = Double.POSITIVE_INFINITY;

    /** The caller's data. */
    public final UserData user;

    /** The data to solve; the same object if nothing is hidden. */
    public final UserData lifted;

    private final boolean identity;
    private final int[] carrier;
    private final int[] slack;
    private SparseMatrix hessianPattern;
    private SparseMatrix rowPattern;

    /** Lifts the data by the weights that they have now. */
    public Lifting(UserData user) {
        this.user = user;
        int size = user.n + user.m;
        int n = user.n;
        int m = user.m;
        for (int k = 0; k < size; k++) {
            n += needsSlacks(k) ? 2 : 0;
            m += needsRow(k) ? 1 : 0;
        }
        identity = n + m == size;
        carrier = new int[identity ? 0 : size];
        slack = new int[carrier.length];
        for (int k = 0, column = user.n, row = n + user.m; k < carrier.length; k++) {
            carrier[k] = k >= user.n ? k - user.n + n : needsRow(k) ? row++ : k;
            slack[k] = needsSlacks(k) ? column : -1;
            column += needsSlacks(k) ? 2 : 0;
        }
        hessianPattern = user.hessian.lowerTriangle();
        rowPattern = user.rows;
        lifted = identity ? user : new UserData(liftedHessian(n), liftedRows(m, n), user.sense < 0);
        lifted.slacks = n - user.n;
        lifted.domains = user.domains;
        if (!identity) {
            for (Change change : Change.values()) {
                follow(change);
            }
        }
    }

    private boolean needsRow(int k) {
        return k < user.n && user.weight[k] < INF;
    }

    private boolean needsSlacks(int k) {
        return user.quadraticWeight[k] > 0;
    }

    /** Whether nothing is hidden. */
    public boolean isIdentity() {
        return identity;
    }

    /** Whether variable k has a hidden row. */
    public boolean hasHiddenRow(int k) {
        return k < user.n && carrier(k) != k;
    }

    /** The lifted constraint that has the bounds of the caller's constraint k. */
    public int carrier(int k) {
        return identity ? k : carrier[k];
    }

    /** The slack s of the caller's constraint k, which t follows; -1 if it has none. */
    public int slack(int k) {
        return identity ? -1 : slack[k];
    }

    /** Whether the weights, as they are now, need just these hidden variables and rows. */
    public boolean fits() {
        for (int k = 0; k < user.n + user.m; k++) {
            if (needsRow(k) != hasHiddenRow(k) || needsSlacks(k) != (slack(k) >= 0)) {
                return false;
            }
        }
        return true;
    }

    /** Passes on a change of the caller's data. Only a new pattern and updates of H allocate. */
    public void follow(Change change) {
        if (identity) {
            return;
        }
        switch (change) {
            case COST -> followCost();
            case BOUNDS -> followBounds();
            case ROW_MATRIX -> followRows();
            case HESSIAN -> followHessian();
            case NEW_UPDATES -> followUpdates();
            case REGULARIZATION -> {
                lifted.dualRegularization = user.dualRegularization;
                System.arraycopy(user.dualCenter, 0, lifted.dualCenter, 0, user.m);
            }
        }
    }

    private void followCost() {
        lifted.offset = user.offset;
        System.arraycopy(user.cost, 0, lifted.cost, 0, user.n);
        for (int k = 0; k < slack.length; k++) {
            if (slack[k] >= 0) {
                Arrays.fill(lifted.cost, slack[k], slack[k] + 2, user.sense * user.weight[k]);
            }
        }
    }

    private void followBounds() {
        for (int k = 0; k < carrier.length; k++) {
            if (hasHiddenRow(k)) {
                bound(k, -INF, INF);
            }
            bound(carrier[k], user.lower[k], user.upper[k]);
            lifted.weight[carrier[k]] = slack[k] < 0 ? user.weight[k] : INF;
            if (slack[k] >= 0) {
                boolean smooth = user.weight[k] == 0;
                bound(slack[k], smooth ? -INF : 0, INF);
                bound(slack[k] + 1, 0, smooth ? 0 : INF);
            }
        }
    }

    private void bound(int k, double lower, double upper) {
        lifted.lower[k] = lower;
        lifted.upper[k] = upper;
    }

    private void followRows() {
        if (!user.rows.hasSamePattern(rowPattern)) {
            lifted.rows = liftedRows(lifted.m, lifted.n);
        }
        rowPattern = user.rows;
        copyColumns(user.rows, lifted.rows, lifted.editor.rowValues());
    }

    private void followHessian() {
        SparseMatrix h = user.hessian.lowerTriangle();
        if (!h.hasSamePattern(hessianPattern)) {
            lifted.hessian = liftedHessian(lifted.n);
        }
        hessianPattern = h;
        double[] values = lifted.editor.hessianValues();
        copyColumns(h, lifted.hessian.lowerTriangle(), values);
        for (int k = 0; k < slack.length; k++) {
            if (slack[k] >= 0) {
                int first = h.nonzeros() + slack[k] - user.n;
                Arrays.fill(values, first, first + 2, user.sense * user.quadraticWeight[k]);
            }
        }
        lifted.updates.clear();
        followUpdates();
    }

    /** The caller's entries come first in each column of a lifted matrix. */
    private static void copyColumns(SparseMatrix from, SparseMatrix to, double[] values) {
        for (int j = 0; j < from.columns(); j++) {
            for (int e = from.columnStart(j), at = to.columnStart(j); e < from.columnStart(j + 1); e++) {
                values[at++] = from.value(e);
            }
        }
    }

    private void followUpdates() {
        for (int term = lifted.updates.count(); term < user.updates.count(); term++) {
            lifted.updates.add(user.updates.sign(term), Arrays.copyOf(user.updates.vector(term), lifted.n));
        }
    }

    private SymmetricMatrix liftedHessian(int n) {
        Triplets entries = Matrices.entries(user.hessian.lowerTriangle());
        for (int j = user.n; j < n; j++) {
            entries.add(j, j, 0);
        }
        return SymmetricMatrix.fromLowerTriangle(entries.toMatrix(n, n));
    }

    private SparseMatrix liftedRows(int m, int n) {
        Triplets entries = Matrices.entries(user.rows);
        for (int k = 0; k < carrier.length; k++) {
            if (hasHiddenRow(k)) {
                entries.add(carrier[k] - n, k, 1);
            }
            if (slack[k] >= 0) {
                entries.add(carrier[k] - n, slack[k], 1).add(carrier[k] - n, slack[k] + 1, -1);
            }
        }
        return entries.toMatrix(m, n);
    }
}

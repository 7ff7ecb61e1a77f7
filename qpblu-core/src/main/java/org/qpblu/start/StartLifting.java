package org.qpblu.start;

import java.util.Arrays;
import org.qpblu.data.Lifting;
import org.qpblu.data.Segment;
import org.qpblu.data.UserData;
import org.qpblu.matrix.SparseMatrix;

/** Extends a start of the caller's size to the hidden variables and rows of a {@link Lifting}. */
public final class StartLifting {
    private final Lifting lifting;
    private final UserData user;
    private final byte[] activity;
    private final double[] x;
    private final double[] multipliers;
    private final WarmStart whole;

    /** The value of each of the caller's constraints. */
    private final double[] values;

    public StartLifting(Lifting lifting) {
        this.lifting = lifting;
        user = lifting.user;
        activity = new byte[lifting.lifted.n + lifting.lifted.m];
        x = new double[lifting.lifted.n];
        multipliers = new double[activity.length];
        whole = new WarmStart(activity, x, multipliers);
        values = new double[user.n + user.m];
    }

    /** The start for the data as they are now, in arrays that the next call overwrites. */
    public WarmStart lift(WarmStart start) {
        Arrays.fill(x, 0);
        if (start.activity() != null) {
            liftActivity(start.activity());
        }
        if (start.x() != null) {
            liftPoint(start.x());
        }
        if (start.multipliers() != null) {
            liftMultipliers(start.multipliers());
        }
        if (start.activity() != null && start.x() != null && start.multipliers() != null) {
            return whole;
        }
        return new WarmStart(
                start.activity() == null ? null : activity,
                start.x() == null ? null : x,
                start.multipliers() == null ? null : multipliers);
    }

    /** A violated constraint with slacks is held at its bound, and the slack of that side is free. */
    private void liftActivity(byte[] given) {
        for (int k = 0; k < given.length; k++) {
            int wanted = given[k];
            if (lifting.hasHiddenRow(k)) {
                activity[k] = (byte) (wanted == WarmStart.TEMPORARY ? wanted : Segment.INSIDE);
                wanted = wanted == WarmStart.TEMPORARY ? Segment.INSIDE : wanted;
            }
            int s = lifting.slack(k);
            if (s >= 0) {
                activity[s] = (byte) (wanted == Segment.BELOW ? Segment.INSIDE : Segment.LOWER);
                activity[s + 1] = (byte) (wanted == Segment.ABOVE ? Segment.INSIDE : Segment.LOWER);
                wanted = wanted == Segment.BELOW ? Segment.LOWER : wanted == Segment.ABOVE ? Segment.UPPER : wanted;
            }
            activity[lifting.carrier(k)] = (byte) wanted;
        }
    }

    /** The slacks take up the violations. */
    private void liftPoint(double[] given) {
        System.arraycopy(given, 0, x, 0, user.n);
        System.arraycopy(given, 0, values, 0, user.n);
        Arrays.fill(values, user.n, values.length, 0);
        SparseMatrix a = user.rows;
        for (int j = 0; j < user.n; j++) {
            for (int e = a.columnStart(j); e < a.columnStart(j + 1); e++) {
                values[user.n + a.rowIndex(e)] += a.value(e) * given[j];
            }
        }
        for (int k = 0; k < values.length; k++) {
            int s = lifting.slack(k);
            if (s >= 0) {
                double below = Math.max(0, user.lower[k] - values[k]);
                double above = Math.max(0, values[k] - user.upper[k]);
                x[s] = user.weight[k] == 0 ? below - above : below;
                x[s + 1] = user.weight[k] == 0 ? 0 : above;
            }
        }
    }

    /** A slack at zero has the multiplier that makes it stationary. */
    private void liftMultipliers(double[] given) {
        Arrays.fill(multipliers, 0);
        for (int k = 0; k < given.length; k++) {
            multipliers[lifting.carrier(k)] = given[k];
            int s = lifting.slack(k);
            if (s >= 0) {
                multipliers[s] = x[s] == 0 ? lifting.lifted.cost[s] - given[k] : 0;
                multipliers[s + 1] = x[s + 1] == 0 ? lifting.lifted.cost[s + 1] + given[k] : 0;
            }
        }
    }
}

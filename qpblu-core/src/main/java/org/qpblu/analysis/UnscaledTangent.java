package org.qpblu.analysis;

import java.util.Arrays;
import org.qpblu.activeset.WorkingState;
import org.qpblu.data.ScaledQp;
import org.qpblu.data.Scaling;
import org.qpblu.data.UserData;

/** A {@link Tangent} in the caller's units and sense. Each array has an entry for each variable, then each row. */
public final class UnscaledTangent {
    public final Tangent tangent;

    private final UserData data;
    private final Scaling scaling;

    public UnscaledTangent(UserData data, WorkingState point) {
        this.data = data;
        ScaledQp qp = point.qp;
        scaling = qp.scaling;
        boolean shifted = Arrays.stream(qp.shift, 0, qp.proximalCount()).anyMatch(shift -> shift != 0);
        tangent = new Tangent(point, shifted ? qp.proximalCount() : 0);
    }

    /** Sets the rates of the data. The force is the rate of (z, Ax) if x and y were to stay, and may end early. */
    public void set(double[] force, double[] lower, double[] upper) {
        tangent.clear();
        for (int k = 0; k < force.length; k++) {
            tangent.force[k] = force[k] / (k < data.n ? multiplierUnit(k) : scaling.valueUnit(k));
        }
        for (int k = 0; k < lower.length; k++) {
            tangent.lower[k] = lower[k] / scaling.valueUnit(k);
            tangent.upper[k] = upper[k] / scaling.valueUnit(k);
        }
    }

    /** Solves with each working constraint moving as its bound does. */
    public void followBounds(double[] force, double[] lower, double[] upper) {
        set(force, lower, upper);
        require(tangent.followBounds());
    }

    /** Solves with each working constraint, temporary bounds too, moving at the given rate. */
    public void solve(double[] force, double[] values) {
        set(force, values, values);
        System.arraycopy(tangent.lower, 0, tangent.values, 0, values.length);
        require(tangent.solve());
    }

    private static void require(boolean solved) {
        if (!solved) {
            throw new ArithmeticException("the final KKT matrix is singular to working precision; see isDegenerate()");
        }
    }

    public double[] x() {
        double[] x = new double[data.n];
        Arrays.setAll(x, j -> tangent.values[j] * scaling.valueUnit(j));
        return x;
    }

    /** The rates of the multipliers of so many constraints, from {@code first} on. */
    public double[] multipliers(int first, int count) {
        double[] rates = new double[count];
        Arrays.setAll(rates, k -> 0.0 + tangent.multipliers[first + k] * multiplierUnit(first + k));
        return rates;
    }

    private double multiplierUnit(int k) {
        return data.sense * scaling.multiplierUnit(k);
    }
}

package org.qpblu;

import java.util.Arrays;
import org.qpblu.activeset.Tangent;
import org.qpblu.prepare.Model;
import org.qpblu.prepare.Scaling;
import org.qpblu.prepare.Source;

/** A {@link Tangent} in the caller's units and sense. Each array has an entry for each variable, then each row. */
final class Rates {
    final Tangent tangent;

    private final Source source;
    private final Scaling scaling;

    Rates(Parts parts) {
        Model model = parts.model();
        source = parts.source();
        scaling = model.scaling;
        int proximal = source.dualRegularization > 0 ? model.n : model.size;
        boolean shifted = Arrays.stream(model.shift, 0, proximal).anyMatch(shift -> shift != 0);
        tangent = new Tangent(parts.point(), shifted ? proximal : 0);
    }

    /** Sets the rates of the data. The force is that of {@link Perturbation#force}, and may end early. */
    void set(double[] force, double[] lower, double[] upper) {
        tangent.clear();
        for (int k = 0; k < force.length; k++) {
            tangent.force[k] = force[k] / (k < source.n ? multiplierUnit(k) : scaling.valueUnit(k));
        }
        for (int k = 0; k < lower.length; k++) {
            tangent.lower[k] = lower[k] / scaling.valueUnit(k);
            tangent.upper[k] = upper[k] / scaling.valueUnit(k);
        }
    }

    /** Solves with each working constraint moving as its bound does. */
    void followBounds(double[] force, double[] lower, double[] upper) {
        set(force, lower, upper);
        require(tangent.followBounds());
    }

    /** Solves with each working constraint, temporary bounds too, moving at the given rate. */
    void solve(double[] force, double[] values) {
        set(force, values, values);
        System.arraycopy(tangent.lower, 0, tangent.values, 0, values.length);
        require(tangent.solve());
    }

    private static void require(boolean solved) {
        if (!solved) {
            throw new ArithmeticException("the final KKT matrix is singular to working precision; see isDegenerate()");
        }
    }

    double[] x() {
        double[] x = new double[source.n];
        Arrays.setAll(x, j -> tangent.values[j] * scaling.valueUnit(j));
        return x;
    }

    /** The rates of the multipliers of so many constraints, from {@code first} on. */
    double[] multipliers(int first, int count) {
        double[] rates = new double[count];
        Arrays.setAll(rates, k -> 0.0 + tangent.multipliers[first + k] * multiplierUnit(first + k));
        return rates;
    }

    private double multiplierUnit(int k) {
        return source.sense * scaling.multiplierUnit(k);
    }
}

package org.qpblu.check;

import java.util.Arrays;
import org.qpblu.data.Scaling;
import org.qpblu.data.UserData;
import org.qpblu.matrix.SparseMatrix;

/**
 * What an equation may miss by when its own terms vanish. An unknown that should be zero comes out as rounding error,
 * and an equation among such unknowns misses by as much as its terms. Arioli, Demmel and Duff ("Solving sparse linear
 * systems with sparse backward error") measure it against the norm of the solution. That depends on the units, so
 * here each unknown has a size of its own.
 *
 * <p>The unknowns are x and then y. The size of one is the least at which it would outweigh either the objective or a
 * tight equation that has a nonzero constant. Equations carry sizes on to the unknowns that have none. Far
 * from the data, or beyond an entry that is itself noise, that fails. An answer that refinement cannot improve may
 * therefore also take its sizes from an equilibration of the data.
 */
final class NoiseFloor {
    /** An unknown may be off by this share of its size: some hundreds of units of rounding. */
    static final double NOISE = 1e-13;

    /** The same after refinement in twice the working precision. */
    static final double EXTENDED_NOISE = 1e-25;

    /** A variable up to this multiple of its size has not run away. */
    private static final double NEAR = 100;

    private final UserData data;
    private final Answer answer;
    private final Equations equations;
    private final double[] size;
    private final double[] equation;
    private final double[] in;
    private final double[] out;
    private double objective;

    NoiseFloor(UserData data, Answer answer, Equations equations) {
        this.data = data;
        this.answer = answer;
        this.equations = equations;
        size = new double[data.n + data.m];
        equation = new double[size.length];
        in = new double[size.length];
        out = new double[size.length];
    }

    /** Sizes the unknowns that are next to the data, and raises each entry of {@code floor} to what they allow. */
    void begin(double objectiveSize, double[] floor) {
        objective = objectiveSize;
        for (int e = 0; e < size.length; e++) {
            double terms = equations.terms(e);
            equation[e] = terms > 0 && hasConstant(e) ? terms : 0;
        }
        Arrays.fill(size, 0);
        sizeUnknowns(true);
        allow(floor);
    }

    /** Carries the sizes one equation further, and raises the floors. Returns false if that reaches no unknown. */
    boolean extend(double[] floor) {
        spread(size);
        for (int e = 0; e < size.length; e++) {
            equation[e] = equation[e] > 0 ? equation[e] : out[e];
        }
        boolean reached = sizeUnknowns(false);
        if (reached) {
            allow(floor);
        }
        return reached;
    }

    /** Whether equation e is tight and has a nonzero constant. */
    boolean hasConstant(int e) {
        if (e < data.n) {
            return data.cost[e] != 0;
        }
        // A row that is far from its bounds says nothing about the sizes at this point.
        double value = equations.rows.value(e - data.n);
        double bound = value - data.lower[e] < data.upper[e] - value ? data.lower[e] : data.upper[e];
        return bound != 0 && Math.abs(value - bound) < Math.abs(bound) / 2;
    }

    private boolean sizeUnknowns(boolean first) {
        for (int e = 0; e < size.length; e++) {
            in[e] = equation[e] > 0 ? 1 / equation[e] : 0;
        }
        spread(in);
        boolean reached = false;
        for (int v = 0; v < size.length; v++) {
            double least = 1 / out[v];
            if (first && v < data.n) {
                least = Math.min(least, ownSize(v));
            }
            if (size[v] == 0 && least < Double.POSITIVE_INFINITY) {
                // The terms of the equation with the unknown's own number are what a unit of it costs.
                double terms = equations.terms(v);
                size[v] = objective > 0 && least * terms > objective ? objective / terms : least;
                reached = true;
            }
        }
        return reached;
    }

    private double ownSize(int j) {
        double x = answer.x()[j];
        if (x != 0 && (x == data.lower[j] || x == data.upper[j])) {
            return Math.abs(x);
        }
        double curvature = data.curvature(j);
        return curvature > 0 && objective > 0 ? Math.sqrt(objective / curvature) : Double.POSITIVE_INFINITY;
    }

    /** An unknown that is exactly zero has no error to pass on, however large its coefficient. */
    private void allow(double[] floor) {
        for (int v = 0; v < size.length; v++) {
            double unknown = (v < data.n ? answer.x() : answer.y())[v < data.n ? v : v - data.n];
            in[v] = unknown == 0 ? 0 : NOISE * size[v];
        }
        raise(floor);
    }

    private void raise(double[] floor) {
        spread(in);
        for (int e = 0; e < size.length; e++) {
            floor[e] = Math.max(floor[e], out[e]);
        }
    }

    /** Gives every unknown the size that is 1 when the current data are equilibrated, or less if all are smaller. */
    void sizeByEquilibration() {
        Scaling scaling = new Scaling(data.n, data.m);
        scaling.fit(data);
        double values = 0;
        double multipliers = 0;
        for (int j = 0; j < data.n; j++) {
            double scaled = Math.abs(answer.x()[j]) / scaling.valueUnit(j);
            values = Math.max(values, scaled);
            multipliers = data.curvature(j) > 0 ? Math.max(multipliers, scaled) : multipliers;
        }
        for (int i = 0; i < data.m; i++) {
            multipliers = Math.max(multipliers, Math.abs(answer.y()[i]) / scaling.multiplierUnit(data.n + i));
        }
        for (int v = 0; v < size.length; v++) {
            size[v] = v >= data.n
                    ? Math.min(1, multipliers) * scaling.multiplierUnit(v)
                    : data.lower[v] == data.upper[v] ? 0 : Math.min(1, values) * scaling.valueUnit(v);
        }
    }

    /**
     * After {@link #sizeByEquilibration}: raises the floors to what the unknowns allow if each may be off by a share of
     * its size. The terms of an equation with a constant have not vanished, so it has a share of its own.
     */
    void allowEverywhere(double share, double shareWithConstant, double[] floor) {
        spread(size);
        for (int e = 0; e < floor.length; e++) {
            floor[e] = Math.max(floor[e], (hasConstant(e) ? shareWithConstant : share) * out[e]);
        }
    }

    /** After {@link #sizeByEquilibration}: the terms of the objective, with x cut down to near those sizes. */
    double objectiveTerms() {
        double[] x = answer.x();
        Arrays.setAll(in, v -> v < data.n ? Math.max(size[v], Math.min(Math.abs(x[v]), NEAR * size[v])) : 0);
        spread(in);
        double terms = 0;
        for (int j = 0; j < data.n; j++) {
            terms += out[j] * in[j] + Math.abs(data.cost[j]) * Math.min(Math.abs(x[j]), in[j]);
        }
        return terms;
    }

    /** Sets each entry of {@link #out} to the largest term in its row of |K| times the weights, for K = [H A'; A 0]. */
    private void spread(double[] weights) {
        Arrays.fill(out, 0);
        spread(data.hessian.lowerTriangle(), 0, weights);
        spread(data.rows, data.n, weights);
    }

    private void spread(SparseMatrix block, int firstRow, double[] weights) {
        for (int j = 0; j < data.n; j++) {
            double largest = 0;
            for (int e = block.columnStart(j), end = block.columnStart(j + 1); e < end; e++) {
                int k = firstRow + block.rowIndex(e);
                double entry = Math.abs(block.value(e));
                double across = entry * weights[k];
                double down = entry * weights[j];
                largest = across > largest ? across : largest;
                out[k] = down > out[k] ? down : out[k];
            }
            out[j] = Math.max(out[j], largest);
        }
    }
}

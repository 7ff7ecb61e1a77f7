package org.qpblu.examples.sqp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.qpblu.sqp.NonlinearProgram;

/** A small program given by formulas, whose derivatives are central differences. */
final class Formulas implements NonlinearProgram {
    /** A function of the variables, which are numbered from 1 as they are in print: {@code x[0]} is not used. */
    interface Formula {
        double at(double[] x);
    }

    /** About the cube root of the machine precision, which balances truncation against rounding. */
    private static final double DIFFERENCE = 6e-6;

    /** About the fourth root, which does the same for second derivatives. */
    private static final double SECOND_DIFFERENCE = 1e-4;

    private record Constraint(Formula formula, double upper) {}

    private record Bound(int variable, double lower, double upper) {}

    private final Formula objective;
    private final double[] start;
    private final int n;
    private final List<Bound> bounds = new ArrayList<>();
    private final List<Constraint> constraints = new ArrayList<>();

    private Formulas(Formula objective, double[] start) {
        this.objective = objective;
        this.start = start.clone();
        n = start.length;
    }

    static Formulas minimize(Formula objective, double... start) {
        return new Formulas(objective, start);
    }

    Formulas zero(Formula formula) {
        constraints.add(new Constraint(formula, 0));
        return this;
    }

    Formulas nonnegative(Formula formula) {
        constraints.add(new Constraint(formula, Double.POSITIVE_INFINITY));
        return this;
    }

    Formulas between(double lower, double upper, int... variables) {
        for (int variable : variables) {
            bounds.add(new Bound(variable - 1, lower, upper));
        }
        return this;
    }

    double[] start() {
        return start.clone();
    }

    @Override
    public int variables() {
        return n;
    }

    @Override
    public int rows() {
        return constraints.size();
    }

    @Override
    public void bounds(double[] lower, double[] upper, double[] rowLower, double[] rowUpper) {
        for (Bound bound : bounds) {
            lower[bound.variable] = bound.lower;
            upper[bound.variable] = bound.upper;
        }
        Arrays.fill(rowLower, 0);
        Arrays.setAll(rowUpper, i -> constraints.get(i).upper);
    }

    @Override
    public double objective(double[] x) {
        return objective.at(fromOne(x));
    }

    @Override
    public void gradient(double[] x, double[] gradient) {
        Arrays.setAll(gradient, j -> difference(objective, fromOne(x), j, DIFFERENCE));
    }

    @Override
    public void constraints(double[] x, double[] values) {
        Arrays.setAll(values, i -> constraints.get(i).formula.at(fromOne(x)));
    }

    @Override
    public Pattern jacobianPattern() {
        return new Pattern(
                IntStream.range(0, rows() * n).map(k -> k / n).toArray(),
                IntStream.range(0, rows() * n).map(k -> k % n).toArray());
    }

    @Override
    public void jacobian(double[] x, double[] values) {
        Arrays.setAll(values, k -> difference(constraints.get(k / n).formula, fromOne(x), k % n, DIFFERENCE));
    }

    @Override
    public Pattern hessianPattern() {
        return new Pattern(
                lowerTriangle().map(k -> k / n).toArray(),
                lowerTriangle().map(k -> k % n).toArray());
    }

    @Override
    public void hessian(double[] x, double weight, double[] y, double[] values) {
        Formula lagrangian = at -> weight * objective.at(at)
                - IntStream.range(0, y.length)
                        .mapToDouble(i -> y[i] * constraints.get(i).formula.at(at))
                        .sum();
        int[] places = lowerTriangle().toArray();
        for (int k = 0; k < values.length; k++) {
            int column = places[k] % n;
            Formula slope = at -> difference(lagrangian, at, column, SECOND_DIFFERENCE);
            double entry = difference(slope, fromOne(x), places[k] / n, SECOND_DIFFERENCE);
            // The differences may reach beyond the edge of the domain.
            values[k] = Double.isFinite(entry) ? entry : 0;
        }
    }

    private IntStream lowerTriangle() {
        return IntStream.range(0, n * n).filter(k -> k / n >= k % n);
    }

    private static double difference(Formula formula, double[] at, int j, double share) {
        double step = share * Math.max(1, Math.abs(at[j + 1]));
        double[] ahead = at.clone();
        double[] behind = at.clone();
        ahead[j + 1] += step;
        behind[j + 1] -= step;
        return (formula.at(ahead) - formula.at(behind)) / (ahead[j + 1] - behind[j + 1]);
    }

    private static double[] fromOne(double[] x) {
        double[] shifted = new double[x.length + 1];
        shifted[0] = Double.NaN;
        System.arraycopy(x, 0, shifted, 1, x.length);
        return shifted;
    }
}

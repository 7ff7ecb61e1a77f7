package org.qpblu.examples.sqp;

import java.util.ArrayList;
import java.util.List;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.matrix.Triplets;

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

    private final Formula objective;
    private final double[] start;
    private final Bounds bounds;
    private final List<Constraint> constraints = new ArrayList<>();

    private Formulas(Formula objective, double[] start) {
        this.objective = objective;
        this.start = start.clone();
        bounds = new Bounds(
                Vectors.of(start.length, j -> Double.NEGATIVE_INFINITY),
                Vectors.of(start.length, j -> Double.POSITIVE_INFINITY));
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
            bounds.lower()[variable - 1] = lower;
            bounds.upper()[variable - 1] = upper;
        }
        return this;
    }

    @Override
    public double[] start() {
        return start.clone();
    }

    @Override
    public Bounds bounds() {
        return bounds;
    }

    @Override
    public Bounds constraintBounds() {
        int m = constraints.size();
        return new Bounds(new double[m], Vectors.of(m, i -> constraints.get(i).upper));
    }

    @Override
    public double objective(double[] x) {
        return objective.at(fromOne(x));
    }

    @Override
    public double[] gradient(double[] x) {
        return Vectors.of(x.length, j -> derivative(objective, x, j));
    }

    @Override
    public double[] constraints(double[] x) {
        return Vectors.of(constraints.size(), i -> constraints.get(i).formula.at(fromOne(x)));
    }

    @Override
    public SparseMatrix jacobian(double[] x) {
        Triplets entries = new Triplets();
        for (int i = 0; i < constraints.size(); i++) {
            for (int j = 0; j < x.length; j++) {
                double entry = derivative(constraints.get(i).formula, x, j);
                if (entry != 0) {
                    entries.add(i, j, entry);
                }
            }
        }
        return entries.toMatrix(constraints.size(), x.length);
    }

    @Override
    public SymmetricMatrix hessian(double[] x, double[] y) {
        Formula lagrangian = at -> objective.at(at)
                - Vectors.dot(
                        y, Vectors.of(y.length, i -> constraints.get(i).formula.at(at)));
        Triplets entries = new Triplets();
        for (int j = 0; j < x.length; j++) {
            int column = j;
            Formula slope = at -> difference(lagrangian, at, column, SECOND_DIFFERENCE);
            for (int i = j; i < x.length; i++) {
                double entry = difference(slope, fromOne(x), i, SECOND_DIFFERENCE);
                // The differences may reach beyond the edge of the domain.
                entries.add(i, j, Double.isFinite(entry) ? entry : 0);
            }
        }
        return SymmetricMatrix.fromLowerTriangle(entries.toMatrix(x.length, x.length));
    }

    private static double derivative(Formula formula, double[] x, int j) {
        return difference(formula, fromOne(x), j, DIFFERENCE);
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
        return Vectors.of(x.length + 1, j -> j == 0 ? Double.NaN : x[j - 1]);
    }
}

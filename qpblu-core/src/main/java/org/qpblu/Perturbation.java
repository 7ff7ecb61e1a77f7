package org.qpblu;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.qpblu.data.UserData;
import org.qpblu.data.Vectors;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/**
 * An immutable direction in which the data of a problem move: each datum gains t times its rate. Rates that are not
 * given are zero, and an infinite bound stays infinite.
 */
public final class Perturbation {
    /** The rates that were given, under the names that {@link Problem} has for their vectors. */
    private final Map<String, double[]> vectors;

    private final @Nullable SymmetricMatrix hessian;
    private final @Nullable SparseMatrix rowMatrix;

    private Perturbation(
            Map<String, double[]> vectors, @Nullable SymmetricMatrix hessian, @Nullable SparseMatrix rowMatrix) {
        this.vectors = vectors;
        this.hessian = hessian;
        this.rowMatrix = rowMatrix;
    }

    /** The direction in which nothing moves. */
    public static Perturbation none() {
        return new Perturbation(Map.of(), null, null);
    }

    /** A copy with these rates of c. */
    public Perturbation withLinear(double[] rates) {
        return with("linear", rates);
    }

    /** A copy with these rates of the bounds on x. */
    public Perturbation withBounds(double[] lowerRates, double[] upperRates) {
        return with("lower", lowerRates).with("upper", upperRates);
    }

    /** A copy with these rates of the bounds on Ax. An equality stays one if its two rates are equal. */
    public Perturbation withRowBounds(double[] lowerRates, double[] upperRates) {
        return with("rowLower", lowerRates).with("rowUpper", upperRates);
    }

    /** A copy with this rate of H, which may have any pattern. */
    public Perturbation withHessian(SymmetricMatrix rate) {
        return new Perturbation(vectors, Objects.requireNonNull(rate, "rate"), rowMatrix);
    }

    /** A copy with this rate of A, which may have any pattern. */
    public Perturbation withRowMatrix(SparseMatrix rate) {
        return new Perturbation(vectors, hessian, Objects.requireNonNull(rate, "rate"));
    }

    private Perturbation with(String vector, double[] rates) {
        Map<String, double[]> next = new HashMap<>(vectors);
        next.put(vector, rates.clone());
        return new Perturbation(next, hessian, rowMatrix);
    }

    boolean movesMatrices() {
        return hessian != null || rowMatrix != null;
    }

    double[] costRates(UserData data) {
        return checked("linear", data.n);
    }

    double[] lowerRates(UserData data) {
        return Vectors.joined(checked("lower", data.n), checked("rowLower", data.m));
    }

    double[] upperRates(UserData data) {
        return Vectors.joined(checked("upper", data.n), checked("rowUpper", data.m));
    }

    private double[] checked(String vector, int length) {
        double[] rates = vectors.getOrDefault(vector, new double[length]);
        Checks.finite("the rate of " + vector, rates, length);
        return rates;
    }

    /** The rates of Hx + c - A'y and of Ax, with x and y fixed. */
    double[] force(UserData data, double[] x, double[] y) {
        int n = data.n;
        double[] force = Vectors.joined(costRates(data), new double[data.m]);
        if (hessian != null) {
            Checks.length("each column of the rate of the Hessian", hessian.order(), n);
            double[] product = hessian.multiply(x);
            for (int j = 0; j < n; j++) {
                force[j] += product[j];
            }
        }
        SparseMatrix a = rowMatrix;
        if (a != null) {
            Checks.length("each row of the rate of the row matrix", a.columns(), n);
            Checks.length("each column of the rate of the row matrix", a.rows(), data.m);
            for (int j = 0; j < n; j++) {
                for (int e = a.columnStart(j); e < a.columnStart(j + 1); e++) {
                    force[j] -= a.value(e) * y[a.rowIndex(e)];
                    force[n + a.rowIndex(e)] += a.value(e) * x[j];
                }
            }
        }
        return force;
    }
}

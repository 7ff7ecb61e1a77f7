package org.qpblu;

import java.util.Arrays;
import java.util.BitSet;
import org.qpblu.arrays.Dense;
import org.qpblu.data.Domains;
import org.qpblu.data.UserData;
import org.qpblu.data.Vectors;
import org.qpblu.matrix.SparseMatrix;

/** Moves data between the immutable {@link Problem} and the changing {@link UserData}. */
final class ProblemConversion {
    private ProblemConversion() {}

    static UserData of(Problem problem) {
        UserData data = new UserData(problem.hessian(), problem.rowMatrix(), problem.isMaximization());
        problem.copyVectors(data.cost, data.lower, data.upper);
        data.offset = problem.offset();
        if (!problem.isContinuous()) {
            data.domains = new Domains(new BitSet(), new BitSet(), new BitSet());
            for (int j = 0; j < data.n; j++) {
                Domain domain = problem.domain(j);
                data.domains.integer().set(j, domain.isInteger());
                data.domains.binary().set(j, domain == Domain.BINARY);
                data.domains.semi().set(j, domain.isSemi());
            }
        }
        return data;
    }

    static Problem toProblem(UserData data, Problem named) {
        int size = data.n + data.m;
        return named.toBuilder()
                .hessian(data.editor.hessianSnapshot())
                .linear(data.cost)
                .offset(data.offset)
                .bounds(Arrays.copyOf(data.lower, data.n), Arrays.copyOf(data.upper, data.n))
                .rows(
                        data.editor.rowsSnapshot(),
                        Arrays.copyOfRange(data.lower, data.n, size),
                        Arrays.copyOfRange(data.upper, data.n, size))
                .build();
    }

    /** The data of the new problem, with the weights, the regularization and the updates of H that the old data had. */
    static UserData reshaped(UserData old, Reshaping change) {
        UserData next = of(change.problem());
        int[] origin = change.constraintOrigin(old.n);
        Arrays.setAll(next.weight, k -> origin[k] < 0 ? Double.POSITIVE_INFINITY : old.weight[origin[k]]);
        Arrays.setAll(next.quadraticWeight, k -> origin[k] < 0 ? 0 : old.quadraticWeight[origin[k]]);
        System.arraycopy(Vectors.moved(old.dualCenter, 0, change.rowOrigin(), 0), 0, next.dualCenter, 0, next.m);
        next.dualRegularization = old.dualRegularization;
        for (int term = 0; term < old.updates.count(); term++) {
            double[] vector = Vectors.moved(old.updates.vector(term), 0, change.variableOrigin(), 0);
            next.updates.add(old.updates.sign(term), vector);
        }
        return next;
    }

    /** Copies the bounds of the constraints from {@code first} on, and returns whether any has changed. */
    static boolean copyBounds(double[] lower, double[] upper, UserData data, int first) {
        int k = 0;
        while (k < lower.length
                && Checks.bound(lower[k]) == data.lower[first + k]
                && Checks.bound(upper[k]) == data.upper[first + k]) {
            k++;
        }
        for (int rest = k; rest < lower.length; rest++) {
            data.lower[first + rest] = lower[rest] <= -Checks.INFINITE_BOUND ? Double.NEGATIVE_INFINITY : lower[rest];
            data.upper[first + rest] = upper[rest] >= Checks.INFINITE_BOUND ? Double.POSITIVE_INFINITY : upper[rest];
        }
        return k < lower.length;
    }

    /** Whether these are not the values of the matrix, bit for bit. */
    static boolean differ(double[] values, SparseMatrix matrix) {
        for (int e = 0; e < values.length; e++) {
            if (Double.compare(values[e], matrix.value(e)) != 0) {
                return true;
            }
        }
        return false;
    }

    static void addTerm(UserData data, double weight, double[] t) {
        double root = Math.sqrt(Math.abs(weight));
        double[] vector = new double[data.n];
        Dense.addMultiple(root, t, vector, 0, data.n);
        double largest = Dense.largest(vector, 0, data.n);
        Checks.finite("the largest entry of the update", largest * largest);
        if (largest > 0) {
            data.updates.add(Math.signum(weight), vector);
        }
    }

    /** The product adds v w' + w v' with w = Hu + (u'Hu / 2) v, which is a difference of two squares. */
    static void addProductTerms(UserData data, double[] u, double[] v) {
        int n = data.n;
        double[] w = data.hessianTimes(u);
        Dense.addMultiple(Dense.dot(w, u, 0, n) / 2, v, w, 0, n);
        double lengthOfV = Math.sqrt(Dense.dot(v, v, 0, n));
        double lengthOfW = Math.sqrt(Dense.dot(w, w, 0, n));
        double size = lengthOfV * lengthOfW;
        Checks.finite("the size of the update", 4 * size);
        if (size == 0) {
            return;
        }
        double[] sum = new double[n];
        double[] difference = new double[n];
        for (int j = 0; j < n; j++) {
            sum[j] = v[j] / lengthOfV + w[j] / lengthOfW;
            difference[j] = v[j] / lengthOfV - w[j] / lengthOfW;
        }
        addTerm(data, size / 2, sum);
        addTerm(data, -size / 2, difference);
    }
}

package org.qpblu;

import java.util.Arrays;
import org.qpblu.arrays.Dense;
import org.qpblu.prepare.Source;

/** Moves data between the immutable {@link Problem} and the changing {@link Source}. */
final class Sources {
    private Sources() {}

    static Source of(Problem problem) {
        Source source = new Source(problem.hessian(), problem.rowMatrix(), problem.isMaximization());
        System.arraycopy(problem.linear(), 0, source.cost, 0, source.n);
        System.arraycopy(problem.lower(), 0, source.lower, 0, source.n);
        System.arraycopy(problem.upper(), 0, source.upper, 0, source.n);
        System.arraycopy(problem.rowLower(), 0, source.lower, source.n, source.m);
        System.arraycopy(problem.rowUpper(), 0, source.upper, source.n, source.m);
        source.offset = problem.offset();
        return source;
    }

    static Problem toProblem(Source source, Problem named) {
        int size = source.n + source.m;
        return named.toBuilder()
                .hessian(source.hessian)
                .linear(source.cost)
                .offset(source.offset)
                .bounds(Arrays.copyOf(source.lower, source.n), Arrays.copyOf(source.upper, source.n))
                .rows(
                        source.rows,
                        Arrays.copyOfRange(source.lower, source.n, size),
                        Arrays.copyOfRange(source.upper, source.n, size))
                .build();
    }

    /** The new problem, with what the old source holds beyond a problem. */
    static Source reshaped(Source old, Reshaping change) {
        Source next = of(change.problem());
        int[] rows = change.rowOrigin();
        double[] weights = Vectors.moved(old.weight, old.n, rows, Double.POSITIVE_INFINITY);
        System.arraycopy(weights, 0, next.weight, next.n, next.m);
        System.arraycopy(Vectors.moved(old.dualCenter, 0, rows, 0), 0, next.dualCenter, 0, next.m);
        next.dualRegularization = old.dualRegularization;
        for (int term = 0; term < old.updates.count(); term++) {
            double[] vector = Vectors.moved(old.updates.vector(term), 0, change.variableOrigin(), 0);
            next.updates.add(old.updates.sign(term), vector);
        }
        return next;
    }

    /** Copies bounds to {@code target} from {@code first} on, and returns whether any has changed. */
    static boolean copyBounds(double[] bounds, double[] target, int first) {
        boolean changed = false;
        for (int k = 0; k < bounds.length; k++) {
            double bound = Checks.bound(bounds[k]);
            changed |= bound != target[first + k];
            target[first + k] = bound;
        }
        return changed;
    }

    static void addTerm(Source source, double weight, double[] t) {
        double root = Math.sqrt(Math.abs(weight));
        double[] vector = new double[source.n];
        Dense.addMultiple(root, t, vector, 0, source.n);
        double largest = Dense.largest(vector, 0, source.n);
        Checks.finite("the largest entry of the update", largest * largest);
        if (largest > 0) {
            source.updates.add(Math.signum(weight), vector);
        }
    }

    /** The product adds v w' + w v' with w = Hu + (u'Hu / 2) v, which is a difference of two squares. */
    static void addProductTerms(Source source, double[] u, double[] v) {
        int n = source.n;
        double[] w = source.hessianTimes(u);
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
        addTerm(source, size / 2, sum);
        addTerm(source, -size / 2, difference);
    }
}

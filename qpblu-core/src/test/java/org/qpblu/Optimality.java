package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.qpblu.WorkingSet.Activity;
import org.qpblu.matrix.SparseMatrix;

/** Judges answers from the problem's data alone. It shares no code with the solver's own check. */
final class Optimality {
    /** The solver's default tolerance, and a little for the rounding of the sums here. */
    static final double TOLERANCE = 1.01e-9;

    private static final double CERTIFICATE_TOLERANCE = 1e-6;

    private Optimality() {}

    /** A vector of sums, each with the sum of the magnitudes of its terms. */
    private record Sums(double[] value, double[] size) {
        Sums(int length) {
            this(new double[length], new double[length]);
        }

        void add(int k, double term) {
            value[k] += term;
            size[k] += Math.abs(term);
        }

        double relative(int k, double amount) {
            return amount / Math.max(1, size[k]);
        }
    }

    /** Requires an optimum or a certificate, whichever the status claims. */
    static void assertProved(Problem problem, Solution solution) {
        switch (solution.status()) {
            case OPTIMAL, LOCAL_OPTIMUM -> {
                double objective = assertStationary(problem, solution.x(), solution.y(), solution.z());
                assertClose(objective, solution.objective(), "the reported objective");
                assertTrue(solution.residuals().worst() <= TOLERANCE, "reported " + solution.residuals());
                assertMultipliersFollowWorkingSet(solution);
            }
            case INFEASIBLE -> assertFarkas(problem, solution.y());
            case UNBOUNDED -> assertRay(problem, solution.x(), solution.ray());
            default -> fail(problem + " has no answer: " + solution);
        }
    }

    static void assertOptimal(Problem problem, Solution solution) {
        assertEquals(Status.OPTIMAL, solution.status(), problem.toString());
        assertProved(problem, solution);
    }

    static void assertOptimal(Problem problem, Solution solution, double objective) {
        assertOptimal(problem, solution);
        assertClose(objective, solution.objective(), "the objective");
    }

    static void assertClose(double expected, double actual, String what) {
        assertEquals(expected, actual, 1e-7 * Math.max(1, Math.abs(expected)), what);
    }

    /** Requires the first-order conditions, and returns the objective. */
    static double assertStationary(Problem problem, double[] x, double[] y, double[] z) {
        Sums gradient = hessianTimes(problem, x);
        double[] c = problem.linear();
        double linear = dot(c, x);
        double quadratic = dot(gradient.value, x) / 2;
        subtractNormals(problem, y, gradient);
        for (int j = 0; j < x.length; j++) {
            gradient.add(j, c[j]);
            gradient.add(j, -z[j]);
            requireSmall(gradient.relative(j, Math.abs(gradient.value[j])), TOLERANCE, "dual residual", j);
        }
        Sums values = assertFeasible(problem, x, TOLERANCE);
        double[] multipliers = join(z, y);
        double[] lower = lower(problem);
        double[] upper = upper(problem);
        double gap = 0;
        for (int k = 0; k < multipliers.length; k++) {
            if (multipliers[k] != 0) {
                double bound = sense(problem) * multipliers[k] > 0 ? lower[k] : upper[k];
                gap += Math.abs(multipliers[k] * (values.value[k] - bound));
            }
        }
        requireSmall(gap / Math.max(1, Math.abs(linear) + Math.abs(quadratic)), TOLERANCE, "gap", 0);
        return problem.offset() + linear + quadratic;
    }

    private static void assertMultipliersFollowWorkingSet(Solution solution) {
        WorkingSet set = solution.workingSet();
        double[] multipliers = join(solution.z(), solution.y());
        for (int k = 0; k < multipliers.length; k++) {
            Activity activity = k < set.variables() ? set.variable(k) : set.row(k - set.variables());
            if (activity == Activity.INACTIVE || activity == Activity.TEMPORARY) {
                requireSmall(Math.abs(multipliers[k]), 0, "multiplier off the working set", k);
            }
        }
    }

    /** With z = -A'y, a feasible x would give 0 = y'Ax + z'x, which is at least the sum of multiplier times bound. */
    static void assertFarkas(Problem problem, double[] y) {
        Sums z = new Sums(problem.variables());
        subtractNormals(problem, y, z);
        double[] multipliers = join(z.value, y);
        double[] lower = lower(problem);
        double[] upper = upper(problem);
        Sums margin = new Sums(1);
        double unsupported = 0;
        for (int k = 0; k < multipliers.length; k++) {
            double bound = multipliers[k] > 0 ? lower[k] : upper[k];
            if (Double.isFinite(bound)) {
                margin.add(0, multipliers[k] * bound);
            } else {
                unsupported = Math.max(unsupported, Math.abs(multipliers[k]));
            }
        }
        assertTrue(margin.value[0] > 1e-12 * margin.size[0], "the certificate has the margin " + margin.value[0]);
        requireSmall(unsupported / margin.value[0], CERTIFICATE_TOLERANCE, "multiplier on an infinite bound", 0);
    }

    static void assertRay(Problem problem, double[] x, double[] ray) {
        assertFeasible(problem, x, CERTIFICATE_TOLERANCE);
        double length = Math.sqrt(dot(ray, ray));
        assertTrue(length > 0, "the ray is zero");
        double[] unit = Arrays.stream(ray).map(entry -> entry / length).toArray();
        Sums rates = constraintValues(problem, unit);
        double[] lower = lower(problem);
        double[] upper = upper(problem);
        for (int k = 0; k < lower.length; k++) {
            if (Double.isFinite(rates.value[k] > 0 ? upper[k] : lower[k])) {
                requireSmall(rates.relative(k, Math.abs(rates.value[k])), CERTIFICATE_TOLERANCE, "blocked ray", k);
            }
        }
        double[] bend = hessianTimes(problem, unit).value;
        double curvature = sense(problem) * dot(bend, unit);
        double slope = sense(problem) * (dot(problem.linear(), unit) + dot(bend, x));
        assertTrue(
                curvature < -1e-11 || (curvature < 1e-11 && slope < -1e-11),
                "the ray has the slope " + slope + " and the curvature " + curvature);
    }

    private static Sums assertFeasible(Problem problem, double[] x, double tolerance) {
        Sums values = constraintValues(problem, x);
        double[] lower = lower(problem);
        double[] upper = upper(problem);
        for (int k = 0; k < lower.length; k++) {
            double violation = Math.max(lower[k] - values.value[k], values.value[k] - upper[k]);
            requireSmall(values.relative(k, violation), tolerance, "violation", k);
        }
        return values;
    }

    private static void requireSmall(double value, double limit, String what, int index) {
        if (!(value <= limit)) {
            fail(what + " " + value + " at " + index);
        }
    }

    /** Returns x followed by Ax. */
    private static Sums constraintValues(Problem problem, double[] x) {
        Sums values = new Sums(x.length + problem.rows());
        for (int j = 0; j < x.length; j++) {
            values.add(j, x[j]);
        }
        forEach(problem.rowMatrix(), (i, j, value) -> values.add(x.length + i, value * x[j]));
        return values;
    }

    private static Sums hessianTimes(Problem problem, double[] x) {
        Sums product = new Sums(x.length);
        forEach(problem.hessian().lowerTriangle(), (i, j, value) -> {
            product.add(i, value * x[j]);
            product.add(j, i == j ? 0 : value * x[i]);
        });
        return product;
    }

    private static void subtractNormals(Problem problem, double[] y, Sums sums) {
        forEach(problem.rowMatrix(), (i, j, value) -> sums.add(j, -value * y[i]));
    }

    private interface EntryAction {
        void accept(int i, int j, double value);
    }

    private static void forEach(SparseMatrix matrix, EntryAction action) {
        for (int j = 0; j < matrix.columns(); j++) {
            for (int e = matrix.columnStart(j); e < matrix.columnStart(j + 1); e++) {
                action.accept(matrix.rowIndex(e), j, matrix.value(e));
            }
        }
    }

    private static double sense(Problem problem) {
        return problem.isMaximization() ? -1 : 1;
    }

    private static double[] lower(Problem problem) {
        return join(problem.lower(), problem.rowLower());
    }

    private static double[] upper(Problem problem) {
        return join(problem.upper(), problem.rowUpper());
    }

    static double[] join(double[] first, double[] second) {
        return DoubleStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
    }

    static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int k = 0; k < a.length; k++) {
            sum += a[k] * b[k];
        }
        return sum;
    }
}

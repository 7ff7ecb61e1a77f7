package org.qpblu.sqp.ampl;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.qpblu.sqp.NonlinearProgram;
import org.qpblu.sqp.NonlinearProgram.Pattern;

/** Compares every derivative of a program with differences of fourth order along a random direction. */
final class Differences {
    private Differences() {}

    static void check(NonlinearProgram p, double[] x, Random random) {
        int n = p.variables();
        int m = p.rows();
        double[] v = random.doubles(n, -1, 1).toArray();
        double[] y = random.doubles(m, -1, 1).toArray();
        double[] g = new double[n];
        p.gradient(x, g);
        double slope = 0;
        for (int j = 0; j < n; j++) {
            slope += g[j] * v[j];
        }
        compare("gradient", new double[] {slope}, at -> new double[] {p.objective(at)}, x, v);

        Pattern jacobian = p.jacobianPattern();
        double[] base = new double[jacobian.rows().length];
        p.jacobian(x, base);
        double[] change = new double[m];
        for (int k = 0; k < base.length; k++) {
            change[jacobian.rows()[k]] += base[k] * v[jacobian.columns()[k]];
        }
        compare("Jacobian", change, at -> constraints(p, at), x, v);

        Pattern hessian = p.hessianPattern();
        double[] values = new double[hessian.rows().length];
        p.hessian(x, 0.7, y, values);
        double[] expected = new double[n];
        double[] size = new double[n];
        for (int k = 0; k < values.length; k++) {
            int i = hessian.rows()[k];
            int j = hessian.columns()[k];
            assertTrue(i >= j);
            expected[i] += values[k] * v[j];
            expected[j] += i == j ? 0 : values[k] * v[i];
            size[i] += Math.abs(values[k]);
            size[j] += Math.abs(values[k]);
        }
        double[] product = new double[n];
        p.hessianProduct(x, 0.7, y, v, product);
        for (int j = 0; j < n; j++) {
            assertEquals(expected[j], product[j], 1e-9 * (1 + size[j]), "product");
        }
        compare("Hessian", expected, at -> lagrangianGradient(p, jacobian, base, at, y), x, v);
    }

    private static double[] constraints(NonlinearProgram p, double[] x) {
        double[] c = new double[p.rows()];
        p.constraints(x, c);
        return c;
    }

    /** Less a constant, so that the rounding of large linear terms does not drown the differences. */
    private static double[] lagrangianGradient(
            NonlinearProgram p, Pattern jacobian, double[] base, double[] x, double[] y) {
        double[] g = new double[x.length];
        p.gradient(x, g);
        Arrays.setAll(g, j -> 0.7 * g[j]);
        double[] values = new double[jacobian.rows().length];
        p.jacobian(x, values);
        for (int k = 0; k < values.length; k++) {
            g[jacobian.columns()[k]] -= y[jacobian.rows()[k]] * (values[k] - base[k]);
        }
        return g;
    }

    /** Each entry must agree at one of the step lengths, since no one length suits every scale. */
    private static void compare(String what, double[] exact, UnaryOperator<double[]> f, double[] x, double[] v) {
        double[] error = new double[exact.length];
        Arrays.fill(error, Double.POSITIVE_INFINITY);
        for (double h : new double[] {1e-5, 1e-7, 1e-3, 1e-1, 1e-9, 1e-4, 1e-6, 1e-2, 1, 100}) {
            double[] ahead = f.apply(moved(x, v, h));
            double[] behind = f.apply(moved(x, v, -h));
            double[] farAhead = f.apply(moved(x, v, 2 * h));
            double[] farBehind = f.apply(moved(x, v, -2 * h));
            for (int i = 0; i < exact.length; i++) {
                double slope = (8 * (ahead[i] - behind[i]) - (farAhead[i] - farBehind[i])) / (12 * h);
                double off = Math.abs(slope - exact[i]) / (1 + Math.abs(exact[i]));
                error[i] = off < error[i] ? off : error[i];
            }
            if (Arrays.stream(error).allMatch(e -> e <= 1e-6)) {
                return;
            }
        }
        assertEquals(0, Arrays.stream(error).max().orElseThrow(), 1e-6, what);
    }

    private static double[] moved(double[] x, double[] v, double h) {
        double[] moved = new double[x.length];
        Arrays.setAll(moved, j -> x[j] + h * v[j]);
        return moved;
    }
}

package org.qpblu.sdp.bound;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import org.qpblu.Problem;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.sdp.linear.Matrices;

/**
 * A QP as the minimization of z'Qz over z = (1, x), subject to products of its linear constraints. The variables and
 * the objective are scaled by powers of two, which is exact, so that each variable with a range lies in [-1, 1].
 */
public final class Lifting {
    /** A product of normalized forms is violated below minus this. */
    private static final double VIOLATION = 1e-6;

    private record Cut(Product product, double value) {}

    /** The objective without its offset, turned towards minimization and divided by {@link #unit}. */
    public final double[][] q;

    /** The size of the objective's largest term. */
    public final double unit;

    /** The products that state the constraints. The first is 1 times 1, which alone equals 1 and not 0. */
    public final List<Product> constraints = new ArrayList<>(List.of(new Product(Form.ONE, Form.ONE, true)));

    /** Whether each entry of z lies in [-1, 1]. */
    final boolean[] bounded;

    private final double[] scales;
    private final List<Form> inequalities = new ArrayList<>();

    /** Lifts a problem. */
    public Lifting(Problem problem) {
        int n = problem.variables();
        SparseMatrix rows = problem.rowMatrix().transpose();
        double[] lower = problem.lower();
        double[] upper = problem.upper();
        ImpliedBounds.tighten(problem, rows, lower, upper);
        bounded = new boolean[n + 1];
        bounded[0] = true;
        scales = new double[n];
        for (int j = 0; j < n; j++) {
            double reach = Math.max(Math.abs(lower[j]), Math.abs(upper[j]));
            bounded[j + 1] = Double.isFinite(reach);
            scales[j] = bounded[j + 1] ? powerAbove(reach) : 1;
            constrain(new int[] {j}, new double[] {1}, lower[j], upper[j]);
        }
        double[] rowLower = problem.rowLower();
        double[] rowUpper = problem.rowUpper();
        int[] indices = rows.rowIndices();
        double[] values = rows.values();
        for (int i = 0; i < rows.columns(); i++) {
            int from = rows.columnStart(i);
            int to = rows.columnStart(i + 1);
            constrain(
                    Arrays.copyOfRange(indices, from, to),
                    Arrays.copyOfRange(values, from, to),
                    rowLower[i],
                    rowUpper[i]);
        }
        q = new double[n + 1][n + 1];
        double half = problem.isMaximization() ? -0.5 : 0.5;
        SparseMatrix h = problem.hessian().lowerTriangle();
        double[] linear = problem.linear();
        for (int j = 0; j < n; j++) {
            q[j + 1][0] = half * linear[j] * scales[j];
            for (int p = h.columnStart(j); p < h.columnStart(j + 1); p++) {
                q[h.rowIndex(p) + 1][j + 1] = half * h.value(p) * scales[j] * scales[h.rowIndex(p)];
            }
        }
        unit = powerAbove(Matrices.largest(q));
        for (double[] column : Matrices.mirror(q)) {
            Matrices.scale(1 / unit, column);
        }
    }

    private static double powerAbove(double size) {
        return size == 0 ? 1 : Math.scalb(1.0, Math.getExponent(Math.nextDown(size)) + 1);
    }

    /** In the relaxation, the product of the two sides of a range implies each of them. */
    private void constrain(int[] variables, double[] coefficients, double lower, double upper) {
        List<Form> sides = new ArrayList<>();
        if (Double.isFinite(lower)) {
            sides.add(form(variables, coefficients, lower, 1));
        }
        if (lower == upper) {
            constraints.add(new Product(sides.get(0), Form.ONE, true));
            constraints.add(new Product(sides.get(0), sides.get(0), true));
            return;
        }
        if (Double.isFinite(upper)) {
            sides.add(form(variables, coefficients, upper, -1));
        }
        if (!sides.isEmpty()) {
            constraints.add(new Product(sides.get(0), sides.size() == 2 ? sides.get(1) : Form.ONE, false));
            inequalities.addAll(sides);
        }
    }

    private Form form(int[] variables, double[] coefficients, double side, double sign) {
        int[] indices = new int[variables.length + 1];
        double[] values = new double[indices.length];
        values[0] = -sign * side;
        for (int p = 0; p < variables.length; p++) {
            indices[p + 1] = variables[p] + 1;
            values[p + 1] = sign * coefficients[p] * scales[variables[p]];
        }
        return Form.normalized(indices, values);
    }

    /** The x of a z. */
    public double[] point(double[] z) {
        double[] x = new double[scales.length];
        Arrays.setAll(x, j -> z[j + 1] * scales[j]);
        return x;
    }

    /** The products of two inequalities that a matrix in place of z z' violates most, other than those present. */
    public List<Product> mostViolated(double[][] lifted, List<Product> present, int most) {
        Set<Product> known = new HashSet<>(present);
        PriorityQueue<Cut> cuts = new PriorityQueue<>(Comparator.comparingDouble(cut -> -cut.value));
        double[] image = new double[lifted.length];
        for (int a = 0; a < inequalities.size(); a++) {
            Form left = inequalities.get(a);
            Arrays.setAll(image, j -> left.at(lifted[j]));
            for (Form right : inequalities.subList(a + 1, inequalities.size())) {
                double value = right.at(image);
                if (value < -VIOLATION && !known.contains(new Product(left, right, false))) {
                    cuts.add(new Cut(new Product(left, right, false), value));
                    if (cuts.size() > most) {
                        cuts.remove();
                    }
                }
            }
        }
        return cuts.stream().map(Cut::product).toList();
    }
}

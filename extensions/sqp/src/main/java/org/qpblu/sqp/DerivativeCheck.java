package org.qpblu.sqp;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.sqp.NonlinearProgram.Pattern;

/** Compares a program's derivatives with differences, entry by entry. It costs four evaluations for each variable. */
public final class DerivativeCheck {
    /**
     * An entry that disagrees, which may be one that the pattern lacks.
     *
     * @param method the method of the program: gradient, jacobian, hessian or hessianProduct
     * @param row the row of the entry, or 0 in the gradient
     */
    public record Mismatch(String method, int row, int variable, double given, double estimated) {}

    /** About the cube root of the machine precision, which balances truncation against rounding. */
    private static final double STEP = 1e-5;

    private static final double TOLERANCE = 1e-5;
    private static final double ROUNDING = 1e-14;

    /** The point and its neighbours at 1, 2, 3 and 4 steps along one variable. */
    private record Stencil(int variable, double step, List<Linearization> points) {}

    private final List<Mismatch> mismatches = new ArrayList<>();
    private final ScaledProgram program;
    private final Linearization at;

    private DerivativeCheck(NonlinearProgram given, double[] x) {
        program = new ScaledProgram(given, new Budget());
        Vectors.requireFinite("x", x, program.n);
        program.readBounds();
        at = program.differentiate(program.evaluate(program.bounds().nearest(x)));
    }

    /**
     * The entries that are wrong by more than 1e-5 of their size and by more than the error of the differences, at the
     * point within the bounds that is nearest to x. Second derivatives are those of a Lagrangian with random
     * multipliers. No point outside the bounds is evaluated, so fixed variables are passed over.
     *
     * @throws IllegalArgumentException if the program cannot be evaluated at or near the point
     */
    public static List<Mismatch> run(NonlinearProgram program, double[] x) {
        try {
            return new DerivativeCheck(program, x).compareAll(program);
        } catch (EvaluationException e) {
            throw new IllegalArgumentException(
                    "the program cannot be evaluated near the point: " + e.getMessage(), e.getCause());
        }
    }

    private List<Mismatch> compareAll(NonlinearProgram given) {
        double[] y = new Random(0).doubles(program.m, 0.5, 1.5).toArray();
        Pattern pattern = given.hessianPattern();
        Curvature hessian =
                pattern == null ? null : HessianModel.exact(program, pattern).at(at, 1, y);
        SparseMatrix jacobian = at.jacobian();
        for (int j = 0; j < program.n; j++) {
            if (program.bounds().isFixed(j)) {
                continue;
            }
            Stencil stencil = stencil(j);
            double[] unit = new double[program.n];
            unit[j] = 1;
            compare("gradient", new double[] {at.gradient()[j]}, stencil, point -> new double[] {point.f()});
            compare("jacobian", jacobian.multiply(unit), stencil, Linearization::c);
            if (hessian != null) {
                compare("hessian", hessian.times(unit), stencil, point -> point.lagrangianGradient(1, y));
            }
            if (given.hasHessianProducts()) {
                double[] product = program.hessianProduct(at.x(), 1, y, unit);
                compare("hessianProduct", product, stencil, point -> point.lagrangianGradient(1, y));
            }
        }
        return List.copyOf(mismatches);
    }

    private Stencil stencil(int j) {
        double x = at.x()[j];
        double above = program.bounds().upper()[j] - x;
        double below = x - program.bounds().lower()[j];
        double length = Math.min(STEP * TrustRegion.size(x), Math.max(above, below) / 5);
        double step = (x + (above >= below ? length : -length)) - x;
        List<Linearization> points = new ArrayList<>(List.of(at));
        for (int k = 1; k <= 4; k++) {
            double[] moved = at.x().clone();
            moved[j] += k * step;
            points.add(program.differentiate(program.evaluate(moved)));
        }
        return new Stencil(j, step, points);
    }

    /** One-sided differences of the fourth order, whose distance from those of the third stands for their error. */
    private void compare(String method, double[] given, Stencil stencil, Function<Linearization, double[]> function) {
        double[][] v = stencil.points.stream().map(function).toArray(double[][]::new);
        for (int i = 0; i < given.length; i++) {
            double third = (-11 * v[0][i] + 18 * v[1][i] - 9 * v[2][i] + 2 * v[3][i]) / (6 * stencil.step);
            double last = (v[0][i] - 4 * v[1][i] + 6 * v[2][i] - 4 * v[3][i] + v[4][i]) / (4 * stencil.step);
            double estimated = third - last;
            double error = 10 * Math.abs(last) + ROUNDING * Math.max(1, Math.abs(v[0][i])) / Math.abs(stencil.step);
            if (Math.abs(given[i] - estimated) > TOLERANCE * Math.abs(estimated) + error) {
                mismatches.add(new Mismatch(method, i, stencil.variable, given[i], estimated));
            }
        }
    }
}

package org.qpblu.sqp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A program whose functions are sums of monomials. Its patterns have an entry for each product, so they repeat. */
class Polynomials implements NonlinearProgram {
    static final double INF = Double.POSITIVE_INFINITY;
    static final int OBJECTIVE = -1;

    private record Monomial(int row, double coefficient, int[] factors) {
        /** The value without the factors at these two places. */
        double without(double[] x, int first, int second) {
            double product = coefficient;
            for (int k = 0; k < factors.length; k++) {
                product *= k == first || k == second ? 1 : x[factors[k]];
            }
            return product;
        }
    }

    private record Derivative(Monomial of, int first, int second) {
        int variable() {
            return of.factors[first];
        }

        int other() {
            return of.factors[second];
        }

        double value(double[] x, double weight, double[] y) {
            return (of.row < 0 ? weight : -y[of.row]) * of.without(x, first, second);
        }
    }

    final double[] lower;
    final double[] upper;
    final double[] rowLower;
    final double[] rowUpper;
    private final List<Monomial> monomials = new ArrayList<>();
    private final List<Derivative> slopes = new ArrayList<>();
    private final List<Derivative> curvatures = new ArrayList<>();

    /** Free variables, and rows that must be zero. */
    Polynomials(int n, int m) {
        lower = Vectors.filled(n, -INF);
        upper = Vectors.filled(n, INF);
        rowLower = new double[m];
        rowUpper = new double[m];
    }

    /** Adds the coefficient times the product of these variables to a row, or to the objective. */
    Polynomials add(int row, double coefficient, int... factors) {
        Monomial monomial = new Monomial(row, coefficient, factors);
        monomials.add(monomial);
        for (int a = 0; a < factors.length; a++) {
            if (row >= 0) {
                slopes.add(new Derivative(monomial, a, -1));
            }
            for (int b = 0; b < factors.length; b++) {
                if (a != b && factors[a] >= factors[b]) {
                    curvatures.add(new Derivative(monomial, a, b));
                }
            }
        }
        return this;
    }

    @Override
    public int variables() {
        return lower.length;
    }

    @Override
    public int rows() {
        return rowLower.length;
    }

    @Override
    public void bounds(double[] l, double[] u, double[] rowL, double[] rowU) {
        Arrays.setAll(l, j -> lower[j]);
        Arrays.setAll(u, j -> upper[j]);
        Arrays.setAll(rowL, i -> rowLower[i]);
        Arrays.setAll(rowU, i -> rowUpper[i]);
    }

    @Override
    public double objective(double[] x) {
        return monomials.stream()
                .filter(m -> m.row < 0)
                .mapToDouble(m -> m.without(x, -1, -1))
                .sum();
    }

    @Override
    public void gradient(double[] x, double[] gradient) {
        Arrays.fill(gradient, 0);
        for (Monomial monomial : monomials) {
            for (int k = 0; monomial.row < 0 && k < monomial.factors.length; k++) {
                gradient[monomial.factors[k]] += monomial.without(x, k, -1);
            }
        }
    }

    @Override
    public void constraints(double[] x, double[] values) {
        Arrays.fill(values, 0);
        monomials.stream().filter(m -> m.row >= 0).forEach(m -> values[m.row] += m.without(x, -1, -1));
    }

    @Override
    public Pattern jacobianPattern() {
        return new Pattern(
                slopes.stream().mapToInt(d -> d.of.row).toArray(),
                slopes.stream().mapToInt(Derivative::variable).toArray());
    }

    @Override
    public void jacobian(double[] x, double[] values) {
        Arrays.setAll(values, k -> slopes.get(k).of.without(x, slopes.get(k).first, -1));
    }

    @Override
    public Pattern hessianPattern() {
        return new Pattern(
                curvatures.stream().mapToInt(Derivative::variable).toArray(),
                curvatures.stream().mapToInt(Derivative::other).toArray());
    }

    @Override
    public void hessian(double[] x, double weight, double[] y, double[] values) {
        Arrays.setAll(values, k -> curvatures.get(k).value(x, weight, y));
    }

    @Override
    public boolean hasHessianProducts() {
        return true;
    }

    @Override
    public void hessianProduct(double[] x, double weight, double[] y, double[] v, double[] product) {
        Arrays.fill(product, 0);
        for (Derivative d : curvatures) {
            double value = d.value(x, weight, y);
            product[d.variable()] += value * v[d.other()];
            product[d.other()] += d.variable() == d.other() ? 0 : value * v[d.variable()];
        }
    }
}

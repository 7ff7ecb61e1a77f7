package org.qpblu.cli.answer;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.qpblu.cli.answer.Check.Verdict.FEASIBLE;
import static org.qpblu.cli.answer.Check.Verdict.INEXACT;
import static org.qpblu.cli.answer.Check.Verdict.SOLVED;
import static org.qpblu.cli.answer.Check.Verdict.WRONG;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.qpblu.Problem;
import org.qpblu.cli.answer.Check.Verdict;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/** False claims with small residuals, beside true ones that resemble them. Each is judged in many units. */
class FalseClaimsTest {
    private static final double INF = Double.POSITIVE_INFINITY;

    @Test
    void smallDataHideNoViolation() {
        Qp qp = new Qp(0, 0).hessian(v(1, 0), v(0, 1)).row(2e-12, INF, 1e-12, 1e-12);
        qp.expect(WRONG, "optimal", v(0, 0), v(0));
        qp.expect(SOLVED, "optimal", v(1, 1), v(1e12));
        qp.expect(WRONG, "", v(0, 0), null);
        qp.expect(FEASIBLE, "", v(5, 0), null);
    }

    @Test
    void aCheapVariableMustBeOptimalToo() {
        Qp qp = new Qp(-2, -1e-20).hessian(v(1, 0), v(0, 0)).bounds(1, 0, 1e7);
        assertEquals(INEXACT, qp.check("optimal", v(2, 0), v(), v(0, 0)).verdict());
        assertEquals(INEXACT, qp.check("optimal", v(2, 0), v(), v(0, -1e-20)).verdict());
        qp.expect(SOLVED, "optimal", v(2, 1e7), v());
        qp.expect(SOLVED, "optimal", v(2, 1e7 - 1), v());
    }

    @Test
    void noiseInPlaceOfZeroIsAcceptedAndMoreIsOnlyInexact() {
        Qp qp = new Qp(1, 2, 3).row(1, 1, 1, 1, 1).row(0, 0, 0, 1, -1);
        IntStream.range(0, 3).forEach(j -> qp.bounds(j, 0, INF));
        qp.expect(SOLVED, "optimal", v(1, 3e-17, -1e-17), v(1, 0));
        Check interior = qp.check("optimal", v(1 - 4e-8, 3e-8, 1e-8), v(1, 0), v(1e-8, 1, 2));
        assertEquals(INEXACT, interior.verdict());
    }

    @Test
    void noiseInABlockWithoutDataIsMeasuredByTheObjective() {
        Qp qp = new Qp(-1, 0).hessian(v(1, 0), v(0, 1)).row(0, 0, 0, 1);
        qp.expect(SOLVED, "optimal", v(1, 0), v(1e-20));
        assertEquals(INEXACT, qp.check("optimal", v(1, 0), v(1e-10), v(0, 0)).verdict());
    }

    @Test
    void aProblemTooLargeToRefineIsJudgedByWhatRoundingCanCost() {
        // H = I - ee'/n is flat along e. A slope along it is lost in the terms of a far point.
        int n = 256;
        double[][] h = new double[n][n];
        double[] x = new double[n];
        double[] c = new double[n];
        for (int i = 0; i < n; i++) {
            Arrays.fill(h[i], -1.0 / n);
            h[i][i] += 1;
            c[i] = i % 2 == 0 ? 0.1 : -0.1;
            x[i] = 1e4 - c[i];
        }
        assertEquals(
                SOLVED,
                new Qp(c).hessian(h).check("optimal", x, v(), new double[n]).verdict());
        Arrays.fill(c, -0.1);
        Arrays.fill(x, 1e15);
        assertEquals(
                WRONG,
                new Qp(c).hessian(h).check("optimal", x, v(), new double[n]).verdict());
    }

    @Test
    void aPointFarOutOnARayIsNoOptimum() {
        Qp qp = new Qp(-1, 0).hessian(v(1, -1), v(-1, 1));
        Check check = qp.check("optimal", v(1e15, 1e15), v(), v(0, 0));
        assertTrue(check.error() < 1e-15);
        assertEquals(WRONG, check.verdict());
    }

    @Test
    void aSlightSlopeCountsWhereNothingEndsIt() {
        Qp qp = new Qp(-1, 1 - 0x1p-34).hessian(v(1, -1), v(-1, 1));
        assertEquals(INEXACT, qp.check("optimal", v(1, 0), v(), v(0, 0)).verdict());
        qp.bounds(1, -1, 1);
        assertEquals(SOLVED, qp.check("optimal", v(1, 0), v(), v(0, 0)).verdict());
    }

    @Test
    void aFarPointHidesNoContradiction() {
        Qp qp = new Qp(0, 0).row(1, INF, 1, -1).row(-INF, 0.5, 1, -1);
        qp.expect(INEXACT, "optimal", v(1e15 + 1, 1e15), v(0, 0));
        Qp withRay = new Qp(-1, 0).row(1, INF, 1, -1).row(-INF, 0.5, 1, -1);
        withRay.expect(INEXACT, "unbounded", v(1e15 + 1, 1e15), v(1, 1));
        new Qp(-1, 0).row(1, INF, 1, -1).expect(SOLVED, "unbounded", v(1e15 + 1, 1e15), v(1, 1));
    }

    @Test
    void hugeMultipliersDoNotCancelAGradient() {
        Qp qp = new Qp(0, 0).hessian(v(1, 0), v(0, 1)).row(2, 2, 1, 1).row(2, 2, 1, 1);
        assertEquals(
                WRONG, qp.check("optimal", v(2, 0), v(1e15, -1e15), v(0, 0)).verdict());
        assertEquals(
                SOLVED,
                qp.check("optimal", v(1, 1), v(1e15 + 1, -1e15), v(0, 0)).verdict());
    }

    @Test
    void aPointThatIsRightlyHugeMayBeRounded() {
        // The rows force x1 = 2^44 / 3 and x0 = x1 + 0.1, which doubles hold to three decimals.
        Qp qp = new Qp(0, 1).row(0.1, 0.1, 1, -1).row(1, 1, 0, 3 * 0x1p-44);
        qp.expect(SOLVED, "optimal", v(0x1p44 / 3 + 0.1, 0x1p44 / 3), v(0, 0x1p44 / 3));
    }

    @Test
    void anIllConditionedOptimumMayBeRounded() {
        double small = 3 * 0x1p-42;
        Qp qp = new Qp(-0.1, 0).hessian(v(1, -1), v(-1, 1 + small));
        Check check = qp.check("optimal", v(0.1 / small + 0.1, 0.1 / small), v(), v(0, 0));
        assertEquals(SOLVED, check.verdict());
    }

    @Test
    void anOptimalObjectiveOfZeroNeedsNoExactZero() {
        Qp qp = new Qp(0, 0).hessian(v(1, -2), v(-2, 4)).row(0.1, 0.1, 1, 1);
        assertEquals(
                SOLVED,
                qp.check("optimal", v(0.2 / 3, Math.nextUp(0.1 / 3)), v(0), v(0, 0))
                        .verdict());
    }

    @Test
    void anEmptyRowMayHaveARoundedZeroForItsBound() {
        for (double bound : v(1e-17, 1e-12)) {
            Qp qp = new Qp(1).row(1, INF, 1).row(bound, INF, 0);
            assertEquals(
                    bound < 1e-15 ? SOLVED : WRONG,
                    qp.check("optimal", v(1), v(1, 0), v(0)).verdict());
            assertEquals(
                    bound < 1e-15 ? INEXACT : SOLVED,
                    qp.check("infeasible", v(0), v(0, 1), v(0)).verdict());
        }
    }

    @Test
    void optimalNeedsConvexityOnTheEqualities() {
        Qp saddle = new Qp(0, 0).hessian(v(1, 1), v(1, 1 - 1e-8));
        saddle.expect(INEXACT, "optimal", v(0, 0), v());
        saddle.expect(SOLVED, "local-optimum", v(0, 0), v());
        saddle.bounds(1, 0, 0).expect(SOLVED, "optimal", v(0, 0), v());
        new Qp(0, 0).hessian(v(1, 1), v(1, 1 - 1e-11)).expect(SOLVED, "optimal", v(0, 0), v());
        for (double sign : v(-1, 1)) {
            // The product of two variables, on a line that is given twice.
            Qp qp = new Qp(0, 0).hessian(v(0, 1), v(1, 0)).row(0, 0, 1, sign).row(0, 0, 3, 3 * sign);
            qp.expect(sign < 0 ? SOLVED : INEXACT, "optimal", v(0, 0), v(0, 0));
        }
    }

    @Test
    void aTinyLeftoverSpoilsAFarkasCertificate() {
        Qp qp = new Qp(0, 0).row(1, INF, 1, 1e-20).row(-INF, 0, 1, 0);
        qp.expect(INEXACT, "infeasible", v(0, 0), v(1, -1));
        qp.bounds(1, -INF, 1e7).expect(SOLVED, "infeasible", v(0, 0), v(1, -1));
        new Qp(0).row(1, INF, 3).row(-INF, 0, 1).expect(SOLVED, "infeasible", v(0), v(1.0 / 3, -1));
    }

    @Test
    void aContradictionMustStandClearOfRounding() {
        new Qp(0).row(0.1 + 0.2, INF, 1).row(-INF, 0.3, 1).expect(INEXACT, "infeasible", v(0), v(1, -1));
    }

    @Test
    void aTinyRateOrCurvatureEndsARay() {
        new Qp(-1, 0).row(-INF, 1, 1e-20, 1).expect(INEXACT, "unbounded", v(0, 0), v(1, 0));
        new Qp(-1, 0).row(-INF, 1, 1e-20, 1).expect(SOLVED, "unbounded", v(0, 0), v(1, -1e-20));
        new Qp(-1, 0).hessian(v(1e-20, 0), v(0, 1)).expect(INEXACT, "unbounded", v(0, 0), v(1, 0));
    }

    @Test
    void onlyTheCostShowsDescentWhereTheHessianIsConvex() {
        double[][] rounded = {v(0.1 * 0.1, 0.1 * 0.3), v(0.1 * 0.3, 0.3 * 0.3)};
        for (double sign : v(-1, 1)) {
            new Qp(0, 0).hessian(rounded).expect(INEXACT, "unbounded", v(1, 1), v(3 * sign, -sign));
        }
        new Qp(-1, 0).hessian(rounded).expect(SOLVED, "unbounded", v(1, 1), v(3, -1));
        new Qp(0, 0).hessian(v(1, 1), v(1, 1 - 1e-11)).expect(INEXACT, "unbounded", v(0, 1), v(-1, 1));
    }

    @Test
    void aRayOfAnIndefiniteHessianNeedsNoCost() {
        Qp product = new Qp(0, 0).hessian(v(0, 1), v(1, 0));
        product.expect(SOLVED, "unbounded", v(0, 0), v(1, -1));
        product.expect(SOLVED, "unbounded", v(0, -1), v(1, 0));
        product.expect(INEXACT, "unbounded", v(0, 1), v(1, 0));
    }

    private static double[] v(double... entries) {
        return entries;
    }

    /** A dense problem, with free variables unless it says otherwise. */
    private static final class Qp {
        private final double[] c;
        private final double[] lower;
        private final double[] upper;
        private double[][] h;
        private double[][] a = {};
        private double[] rowLower = {};
        private double[] rowUpper = {};

        Qp(double... c) {
            this.c = c;
            h = new double[c.length][c.length];
            lower = Arrays.stream(c).map(cost -> -INF).toArray();
            upper = Arrays.stream(c).map(cost -> INF).toArray();
        }

        Qp hessian(double[]... rows) {
            h = rows;
            return this;
        }

        Qp bounds(int j, double low, double high) {
            lower[j] = low;
            upper[j] = high;
            return this;
        }

        Qp row(double low, double high, double... entries) {
            int i = a.length;
            a = Arrays.copyOf(a, i + 1);
            rowLower = Arrays.copyOf(rowLower, i + 1);
            rowUpper = Arrays.copyOf(rowUpper, i + 1);
            a[i] = entries;
            rowLower[i] = low;
            rowUpper[i] = high;
            return this;
        }

        /** In the problem's own units. */
        Check check(String status, double[] x, double[] y, double[] z) {
            Problem problem = problem(1, units(a.length, null), units(c.length, null));
            return Check.of(problem, new Claim(status, Map.of(), x, y, z, null), 1e-9);
        }

        /**
         * In many units, minimized and maximized. The three residuals depend on the units, and may turn an inexact
         * answer into a wrong one.
         *
         * @param second the ray if the status is unbounded, and else y
         */
        void expect(Verdict verdict, String status, double[] x, double @Nullable [] second) {
            for (int seed = 0; seed < 20; seed++) {
                Random random = seed == 0 ? null : new Random(seed);
                double[] rows = units(a.length, random);
                double[] columns = units(c.length, random);
                double f = units(1, random)[0] * (seed % 2 == 0 ? 1 : -1);
                boolean isRay = status.equals("unbounded");
                double[] y = second == null || isRay ? null : over(second, rows, status.equals("infeasible") ? 1 : f);
                double[] ray = second != null && isRay ? over(second, columns, 1) : null;
                Claim claim = new Claim(status, Map.of(), over(x, columns, 1), y, null, ray);
                Check check = Check.of(problem(f, rows, columns), claim, 1e-9);
                if (seed > 0 && y != null && status.equals("optimal") && check.error() > 1e-9) {
                    double error = Double.parseDouble(
                            check.findings().getOrDefault("unit-free error", "").split(" ")[0]);
                    assertEquals(verdict == SOLVED, error <= 1e-9, seed + ": " + check);
                } else {
                    assertEquals(verdict, check.verdict(), seed + ": " + check);
                }
            }
        }

        private Problem problem(double f, double[] rows, double[] columns) {
            double[] inverse = over(units(rows.length, null), rows, 1);
            Problem.Builder builder = Problem.builder(c.length)
                    .maximize(f < 0)
                    .hessian(SymmetricMatrix.fromFull(scaled(h, f, columns, columns)))
                    .linear(scaled(new double[][] {c}, f, v(1), columns)[0])
                    .bounds(over(lower, columns, 1), over(upper, columns, 1));
            if (a.length > 0) {
                SparseMatrix matrix = SparseMatrix.fromDense(scaled(a, 1, rows, columns));
                builder.rows(matrix, over(rowLower, inverse, 1), over(rowUpper, inverse, 1));
            }
            return builder.build();
        }

        private static double[] units(int count, @Nullable Random random) {
            return IntStream.range(0, count)
                    .mapToDouble(k -> random == null ? 1 : Math.scalb(1.0, random.nextInt(-40, 41)))
                    .toArray();
        }

        private static double[] over(double[] values, double[] units, double factor) {
            return IntStream.range(0, values.length)
                    .mapToDouble(k -> factor * values[k] / units[k])
                    .toArray();
        }

        private static double[][] scaled(double[][] matrix, double factor, double[] rows, double[] columns) {
            double[][] result = new double[rows.length][columns.length];
            for (int i = 0; i < rows.length; i++) {
                for (int j = 0; j < columns.length; j++) {
                    result[i][j] = factor * matrix[i][j] * rows[i] * columns[j];
                }
            }
            return result;
        }
    }
}

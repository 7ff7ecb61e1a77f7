package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.qpblu.DenseQp.INF;
import static org.qpblu.Optimality.dot;
import static org.qpblu.Optimality.join;
import static org.qpblu.RandomProblems.gaussian;

import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.qpblu.RandomProblems.Shape;
import org.qpblu.Sensitivity.Degeneracy;
import org.qpblu.Sensitivity.Derivative;
import org.qpblu.Sensitivity.Range;
import org.qpblu.WorkingSet.Activity;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.Factorization.Result;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.Kernels;
import org.qpblu.spi.KktMatrix;

class SensitivityTest {
    private static final double STEP = 1e-6;

    /** A feasible problem in general position, with a unique solution. */
    private static DenseQp generic(Random random, Shape shape) {
        int n = random.nextInt(2, 10);
        DenseQp qp = new DenseQp(n, random.nextInt(n + 2));
        RandomProblems.fillHessian(random, qp, shape);
        Arrays.setAll(qp.a, i -> gaussian(random, n, Math.pow(4, random.nextInt(-1, 2))));
        Arrays.setAll(qp.c, j -> 5 * random.nextGaussian());
        double[] x = gaussian(random, n, 1);
        int equalities = 0;
        for (int k = 0; k < n + qp.m; k++) {
            double value = qp.value(k, x);
            if (random.nextInt(6) == 0 && ++equalities < n) {
                qp.bound(k, value, value);
            } else {
                boolean open = (k >= n || shape == Shape.DEFINITE) && random.nextInt(3) == 0;
                qp.bound(k, value - random.nextDouble(0.1, 1), open ? INF : value + random.nextDouble(0.1, 1));
            }
        }
        return random.nextInt(3) == 0 ? qp.mirrored() : qp;
    }

    private static double[] flat(Solution solution) {
        return join(solution.x(), join(solution.y(), solution.z()));
    }

    private static double[] flat(Derivative derivative) {
        return join(derivative.x(), join(derivative.y(), derivative.z()));
    }

    private static Solution near(DenseQp qp, Solution start) {
        try (Solver solver = Solver.create(qp.problem(), Solves.DEFAULT.withTolerance(1e-12))) {
            solver.startFrom(start.x(), start.y(), start.z());
            return solver.solve();
        }
    }

    @ParameterizedTest
    @MethodSource("org.qpblu.Solves#routes")
    void derivativesAgreeWithFiniteDifferences(Settings settings) {
        Seeds.check(60, random -> {
            Line line = Line.ofAll(random, generic(random, RandomProblems.convexShape(random)));
            try (Solver solver = Solver.create(line.start().problem(), Solves.varied(random, settings))) {
                Solution solution = solver.solve();
                assertFalse(solver.sensitivity().isDegenerate());
                double[] rates = flat(solver.sensitivity().derivative(line.all()));
                double size = Math.max(1, Math.sqrt(dot(rates, rates)));
                double step = STEP / Math.sqrt(size);
                double[] after = flat(near(line.at(step), solution));
                double[] before = flat(near(line.at(-step), solution));
                Arrays.setAll(after, k -> (after[k] - before[k]) / (2 * step));
                assertArrayEquals(after, rates, 1e-5 * size);
            }
        });
    }

    @Test
    void derivativesTakeInUpdatesElasticRowsAndDualRegularization() {
        Seeds.check(60, random -> {
            DenseQp qp = generic(random, Shape.DEFINITE);
            Line line = Line.ofAll(random, qp);
            double[] term = gaussian(random, qp.n, 1);
            try (Solver solver = Solver.create(qp.problem(), Solves.DEFAULT)) {
                solver.setElastic(DenseQp.filled(qp.m, random.nextBoolean() ? INF : 0.7));
                solver.setDualRegularization(random.nextInt(2) / 8.0, gaussian(random, qp.m, 1));
                double[][] solutions = new double[3][];
                for (int k = 0; k < 3; k++) {
                    solver.setProblem(
                            line.at(k == 2 ? 0 : k == 0 ? -STEP : STEP).problem());
                    solver.updateHessian(qp.sense(), term);
                    solutions[k] = flat(solver.solve());
                }
                double[] rates = flat(solver.sensitivity().derivative(line.all()));
                Arrays.setAll(solutions[2], k -> (solutions[1][k] - solutions[0][k]) / (2 * STEP));
                assertArrayEquals(solutions[2], rates, 1e-5 * Math.max(1, Math.sqrt(dot(rates, rates))));
            }
        });
    }

    @Test
    void theAdjointIsTheTransposeOfTheDerivative() {
        Seeds.check(150, random -> {
            DenseQp qp = generic(random, Shape.values()[random.nextInt(4)]);
            Line line = Line.ofAll(random, qp);
            DenseQp rate = line.rate();
            double[][] by = {gaussian(random, qp.n, 1), gaussian(random, qp.m, 1), gaussian(random, qp.n, 1)};
            try (Solver solver = Solver.create(qp.problem(), Solves.varied(random, Solves.DEFAULT))) {
                solver.solve();
                Gradient gradient = solver.sensitivity().adjoint(by[0], by[1], by[2]);
                double sum = dot(gradient.linear(), rate.c)
                        + dot(join(gradient.lower(), gradient.rowLower()), rate.lower)
                        + dot(join(gradient.upper(), gradient.rowUpper()), rate.upper);
                for (int j = 0; j < qp.n; j++) {
                    for (int k = 0; k < qp.n + qp.m; k++) {
                        int i = k - qp.n;
                        sum += i < 0 ? gradient.hessian(k, j) * rate.h[k][j] : gradient.rowMatrix(i, j) * rate.a[i][j];
                    }
                }
                double expected = dot(
                        join(by[0], join(by[1], by[2])),
                        flat(solver.sensitivity().derivative(line.all())));
                assertEquals(expected, sum, 1e-8 * Math.max(1, Math.abs(expected)));
            }
        });
    }

    @Test
    void kktSolvesMeetTheirEquations() {
        Seeds.check(150, random -> {
            DenseQp qp = generic(random, Shape.values()[random.nextInt(4)]);
            double[] f = gaussian(random, qp.n, 1);
            double[] g = gaussian(random, qp.n + qp.m, 1);
            try (Solver solver = Solver.create(qp.problem(), Solves.varied(random, Solves.DEFAULT))) {
                WorkingSet set = solver.solve().workingSet();
                Sensitivity sensitivity = solver.sensitivity();
                Derivative u = sensitivity.solveKkt(f, qp.variablePart(g), qp.rowPart(g));
                double[] p = sensitivity.inverseReducedHessianTimes(f);
                double[] w = join(u.z(), u.y());
                double[] left = qp.hessianTimes(u.x());
                for (int k = 0; k < w.length; k++) {
                    boolean working = (k < qp.n ? set.variable(k) : set.row(k - qp.n)) != Activity.INACTIVE;
                    assertEquals(working ? g[k] : 0, working ? qp.value(k, u.x()) : w[k], 1e-8);
                    assertEquals(0, working ? qp.value(k, p) : 0, 1e-9);
                    double[] normal = qp.normal(k);
                    double multiplier = w[k];
                    Arrays.setAll(left, j -> left[j] - multiplier * normal[j]);
                }
                assertArrayEquals(f, left, 1e-9 * Math.max(1, Math.sqrt(dot(w, w))));
                // The product undoes H on the null space, in which p lies.
                assertArrayEquals(p, sensitivity.inverseReducedHessianTimes(qp.hessianTimes(p)), 1e-7);
            }
        });
    }

    @Test
    void theWorkingSetHoldsWithinEachRangeAndNotBeyond() {
        Seeds.check(200, random -> {
            DenseQp qp = generic(random, RandomProblems.convexShape(random));
            try (Solver solver = Solver.create(qp.problem(), Solves.varied(random, Solves.DEFAULT))) {
                WorkingSet set = solver.solve().workingSet();
                Sensitivity ranges = solver.sensitivity();
                int j = random.nextInt(qp.n);
                checkRange(qp, set, ranges.linearRange(j), qp.c[j], value -> qp.c[j] = value);
                int k = random.nextInt(qp.n + qp.m);
                boolean fixed = qp.lower[k] == qp.upper[k];
                Range low = k < qp.n ? ranges.lowerRange(k) : ranges.rowLowerRange(k - qp.n);
                checkRange(qp, set, low, qp.lower[k], value -> qp.bound(k, value, fixed ? value : qp.upper[k]));
                Range high = k < qp.n ? ranges.upperRange(k) : ranges.rowUpperRange(k - qp.n);
                checkRange(qp, set, high, qp.upper[k], value -> qp.bound(k, fixed ? value : qp.lower[k], value));
            }
        });
    }

    private static void checkRange(DenseQp qp, WorkingSet set, Range range, double datum, DoubleConsumer change) {
        assertTrue(range.from() < range.to() && range.from() <= datum && datum <= range.to(), range::toString);
        for (int sign = -1; sign <= 1; sign += 2) {
            double end = sign < 0 ? range.from() : range.to();
            double margin = Math.min(1e-3 * Math.max(1, Math.abs(end)), (range.to() - range.from()) / 2);
            change.accept(
                    Double.isFinite(end) ? end - sign * margin : Double.isFinite(datum) ? datum + sign * 100 : end);
            assertEquals(set, Solves.cold(qp.problem(), Solves.DEFAULT).workingSet(), range::toString);
            if (Double.isFinite(end)) {
                change.accept(end + sign * margin);
                if (Arrays.stream(DenseQp.indices(qp.lower.length)).allMatch(k -> qp.lower[k] <= qp.upper[k])) {
                    Solution beyond = Solves.cold(qp.problem(), Solves.DEFAULT);
                    assertNotEquals(set, beyond.status().isOptimum() ? beyond.workingSet() : null, range::toString);
                }
            }
        }
        change.accept(datum);
    }

    @Test
    void nothingIsFactored() {
        AtomicInteger factorizations = new AtomicInteger();
        Kernel counting = new Kernel() {
            @Override
            public String name() {
                return "counting";
            }

            @Override
            public Factorization create(KernelOptions options) {
                Factorization inner = Kernels.named("ldl").create(options);
                return new Factorization() {
                    @Override
                    public Result factor(KktMatrix matrix, BooleanSupplier stop) {
                        factorizations.incrementAndGet();
                        inner.analyse(matrix);
                        return inner.factor(matrix, stop);
                    }

                    @Override
                    public boolean solve(double[] b) {
                        return inner.solve(b);
                    }
                };
            }
        };
        Seeds.check(20, random -> {
            DenseQp qp = generic(random, Shape.DEFINITE);
            try (Solver solver = Solver.create(qp.problem(), Solves.DEFAULT.withKernel(counting))) {
                solver.solve();
                assertTrue(factorizations.getAndSet(0) > 0);
                Sensitivity sensitivity = solver.sensitivity();
                for (int j = 0; j < qp.n; j++) {
                    sensitivity.derivative(Line.ofAll(random, qp).all());
                    sensitivity.adjoint(qp.c, new double[qp.m], qp.c);
                    sensitivity.linearRange(j);
                }
                assertEquals(0, factorizations.get());
            }
        });
    }

    @Test
    void degeneracyIsFlagged() {
        DenseQp qp = new DenseQp(4, 2);
        qp.h[0][0] = 1;
        qp.bound(0, 0, INF);
        qp.h[2][2] = 1;
        qp.h[3][3] = 1;
        for (int i = 0; i < 2; i++) {
            qp.a[i][2] = 1;
            qp.bound(4 + i, 1, 1);
        }
        try (Solver solver = Solver.create(qp.problem(), Solves.DEFAULT)) {
            solver.solve();
            Sensitivity flags = solver.sensitivity();
            assertTrue(flags.isDegenerate());
            assertEquals(Degeneracy.WEAK, flags.variableDegeneracy(0));
            assertEquals(Degeneracy.UNDETERMINED, flags.variableDegeneracy(1));
            assertEquals(Degeneracy.NONE, flags.variableDegeneracy(3));
            assertTrue((flags.rowDegeneracy(0) == Degeneracy.NONE) != (flags.rowDegeneracy(1) == Degeneracy.NONE));
            assertEquals(new Range(0, 0), flags.linearRange(1));
        }
        qp.lower[0] = -1;
        try (Solver solver = Solver.create(qp.problem(), Solves.BASIS.withRepair(Settings.Repair.REGULARIZATION))) {
            solver.solve();
            assertTrue(solver.sensitivity().isDegenerate());
        }
    }

    @Test
    void aViewEndsWhenTheSolverChanges() {
        DenseQp qp = generic(Seeds.random(0), Shape.DEFINITE);
        try (Solver solver = Solver.create(qp.problem(), Solves.DEFAULT)) {
            assertThrows(IllegalStateException.class, solver::sensitivity);
            solver.solve();
            Sensitivity old = solver.sensitivity();
            assertThrows(IllegalArgumentException.class, () -> old.inverseReducedHessianTimes(new double[qp.n + 1]));
            solver.setLinear(new double[qp.n]);
            assertThrows(IllegalStateException.class, old::isDegenerate);
            assertThrows(IllegalStateException.class, solver::sensitivity);
            solver.solve();
            assertThrows(IllegalStateException.class, () -> old.linearRange(0));
            solver.removeVariables(0);
            assertThrows(IllegalStateException.class, solver::sensitivity);
        }
    }
}

package org.qpblu.conformance;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.qpblu.matrix.SparseVector;
import org.qpblu.spi.Ability;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.Factorization.Result;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;
import org.qpblu.spi.SplitFactorization;
import org.qpblu.spi.SymmetricFactorization;

/**
 * What the solver relies on in a kernel. A test is skipped if it needs an ability that the kernel does not claim.
 */
public abstract class KernelConformance {
    private static final double EXCESS = 42;

    private final Random random = new Random(1);
    private Factorization factors;

    /** The kernel under test. */
    protected abstract Kernel kernel();

    /** The largest backward error allowed in a solve with a well-conditioned matrix. */
    protected double tolerance() {
        return can(Ability.ITERATIVE) ? 1e-9 : 1e-12;
    }

    /** Whether the kernel is for a special structure. Then {@link Result#UNSUITED} skips the rest of a test. */
    protected boolean isSpecialized() {
        return false;
    }

    @BeforeEach
    void open() {
        kernel().obstacle().ifPresent(obstacle -> assumeTrue(false, obstacle));
        factors = kernel().create(KernelOptions.defaults());
    }

    @AfterEach
    void close() {
        if (factors != null) {
            factors.close();
        }
    }

    @Test
    void solvesMatricesOfChangingSize() {
        for (int round = 0; round < 25; round++) {
            int n = 1 + random.nextInt(120);
            assertSolves(Sample.convex(random, n, random.nextInt(n + 1), 1 + random.nextInt(6)));
        }
    }

    @Test
    void solvesWithSparseAndDenseRightHandSidesInTurn() {
        Sample sample = Sample.convex(random, 150, 60, 1);
        assertEquals(Result.FACTORED, factor(sample));
        for (int entries : new int[] {1, 0, 500, 2, 40, 0, 1}) {
            double[] b = scattered(210, entries);
            double[] x = b.clone();
            assertTrue(factors.solve(x));
            assertTrue(sample.backwardError(x, b) <= tolerance(), entries + " entries");
        }
    }

    @Test
    void solvesTheSmallestMatrices() {
        assertSolves(Sample.convex(random, 0, 0, 0));
        assertSolves(Sample.convex(random, 1, 0, 0));
        assertSolves(Sample.convex(random, 7, 0, 0));
        assertSolves(Sample.convex(random, 1, 1, 0));
        assertSolves(Sample.convex(random, 0, 0, 0));
    }

    @Test
    void solvesWithAZeroDiagonal() {
        for (int m : new int[] {1, 2, 9, 40, 150}) {
            assertSolves(Sample.vertex(random, m, 3));
        }
    }

    @Test
    void solvesWithADenseRowOrADenseMatrix() {
        Sample sample = Sample.convex(random, 400, 30, 2);
        for (int j = 30; j < 400; j++) {
            sample.set(429, j, 1);
        }
        assertSolves(sample);
        assertSolves(Sample.convex(random, 110, 60, 100));
    }

    @Test
    void solvesQuasiDefiniteMatrices() {
        Sample sample = Sample.convex(random, 80, 50, 3);
        for (int i = 80; i < 130; i++) {
            sample.set(i, i, -0.01);
        }
        KktMatrix matrix = sample.sparse();
        matrix.markQuasiDefinite();
        factors.analyse(matrix);
        assertEquals(Result.FACTORED, refactor(matrix));
        assertResidual(sample, 1e3 * tolerance());
    }

    @Test
    void takesNewValuesWithoutANewAnalysis() {
        Sample pattern = Sample.convex(random, 50, 50, 4);
        factors.analyse(pattern.withHessianTimes(0).sparseOn(pattern));
        for (double weight : new double[] {0, 1, 100, 0, 0.01}) {
            Sample sample = pattern.withHessianTimes(weight);
            assertEquals(Result.FACTORED, refactor(sample.sparseOn(pattern)));
            assertResidual(sample, 100 * tolerance());
        }
    }

    @Test
    void copesWithBadScaling() {
        Sample sample = Sample.convex(random, 60, 35, 3);
        double[] s = random.doubles(95, -4, 4).map(e -> Math.pow(10, e)).toArray();
        assertEquals(Result.FACTORED, factor(sample.scaled(s)));
        double[] x = vector(95);
        double[] b = sample.times(x);
        Arrays.setAll(b, i -> b[i] * s[i]);
        assertTrue(factors.solve(b));
        Arrays.setAll(b, i -> b[i] * s[i]);
        assertArrayEquals(x, b, 1e4 * tolerance());
    }

    /** Wright's conditions (18b) and (18c): the steps of variables near their bounds are exact to mu times u. */
    @Test
    void findsTheStepOfANondegenerateInteriorPoint() {
        for (double mu = 1e-2; mu > 1e-13; mu *= 1e-2) {
            Sample sample = Sample.barrier(random, 50, 20, 20, mu);
            assertEquals(Result.FACTORED, factor(sample), "mu = " + mu);
            double[] step = vector(70);
            for (int j = 20; j < 50; j++) {
                step[j] *= mu;
            }
            double[] found = sample.times(step);
            assertTrue(factors.solve(found));
            for (int i = 0; i < 70; i++) {
                assertEquals(step[i], found[i], 100 * tolerance() * (i >= 20 && i < 50 ? mu : 1), "mu = " + mu);
            }
        }
    }

    /** These matrices tend to singular ones, so errors of order u / mu are allowed, and so is giving up late. */
    @Test
    void staysStableAtADegenerateInteriorPoint() {
        for (int basic : new int[] {14, 28}) {
            for (double mu = 1e-2; mu > 1e-13; mu *= 1e-2) {
                Sample sample = Sample.barrier(random, 50, 20, basic, mu);
                Result result = factor(sample);
                assertTrue(result == Result.FACTORED || mu < 1e-5, "mu = " + mu);
                if (result == Result.FACTORED) {
                    double[] b = sample.times(vector(70));
                    double[] x = b.clone();
                    boolean converged = factors.solve(x);
                    double error = sample.backwardError(x, b);
                    double limit = 1e3 * tolerance() + 100 * Math.ulp(1.0) / mu;
                    assertTrue(converged ? error < limit : mu < 1e-5, "error " + error + " at mu = " + mu);
                }
            }
        }
    }

    @Test
    void survivesSingularMatrices() {
        Sample zero = new Sample(2, new double[3][3]);
        Sample tooManyRows = new Sample(1, new double[][] {{1, 2, 3}, {2, 0, 0}, {3, 0, 0}});
        Sample tooFewRows = Sample.convex(random, 40, 12, 2).withHessianTimes(0);
        for (Sample sample : List.of(zero, tooManyRows, tooFewRows, Sample.singular(random, 40, 20, 3))) {
            Result result = factor(sample);
            if (result == Result.FACTORED) {
                factors.solve(vector(sample.order()));
            }
            assertNotEquals(Result.CANCELLED, result);
            assertTrue(result != Result.FACTORED || !can(Ability.RANK));
            assertSolves(Sample.convex(random, 12, 5, 2));
        }
    }

    @Test
    void namesTheDependentIndices() {
        assumeTrue(can(Ability.RANK));
        for (int round = 0; round < 30; round++) {
            int each = 1 + round % 4;
            int m = 10 + random.nextInt(40);
            Sample sample = Sample.singular(random, m + 8 + random.nextInt(40), m, each);
            assertEquals(Result.SINGULAR, factor(sample));
            int[] room = new int[sample.order()];
            assertEquals(2 * each, factors.dependent(room));
            int[] kept = sample.others(Arrays.copyOf(room, 2 * each));
            Sample rest = sample.part(kept);
            if (can(Ability.DEFLATION)) {
                double[] b = vector(sample.order());
                double[] x = b.clone();
                assertTrue(factors.solve(x));
                assertTrue(rest.backwardError(Sample.pick(x, kept), Sample.pick(b, kept)) < 100 * tolerance());
                assertArrayEquals(new double[2 * each], Sample.pick(x, sample.others(kept)), 0);
            }
            assertSolves(rest);
        }
    }

    @Test
    void countsNegativeEigenvalues() {
        assumeTrue(can(Ability.INERTIA));
        for (int round = 0; round < 10; round++) {
            int m = random.nextInt(40);
            int n = m + 1 + random.nextInt(40);
            Sample convex = Sample.convex(random, n, m, 3);
            assertSolves(convex);
            assertEquals(m, factors.negativeEigenvalues());
            assertSolves(convex.withHessianTimes(-1));
            assertEquals(n, factors.negativeEigenvalues());
            assertSolves(Sample.vertex(random, n, 3));
            assertEquals(n, factors.negativeEigenvalues());
        }
    }

    @Test
    void isWhatItsAbilitiesSay() {
        assertEquals(can(Ability.SEPARATE_SOLVES), factors instanceof SplitFactorization);
        assertEquals(can(Ability.SYMMETRIC), factors instanceof SymmetricFactorization);
        assertTrue(can(Ability.RANK) || !can(Ability.DEFLATION));
        assertTrue(kernel().name().matches("\\S+"));
    }

    /** With L y = v and U'z = w, both U^-1 y and z'y must agree with K^-1 v. */
    @Test
    void solvesWithEachFactorAlone() {
        assumeTrue(can(Ability.SEPARATE_SOLVES));
        SplitFactorization split = assertInstanceOf(SplitFactorization.class, factors);
        for (int round = 0; round < 24; round++) {
            int n = 1 + random.nextInt(150);
            Sample sample = round % 3 == 0 ? Sample.vertex(random, n, 2) : Sample.convex(random, n, n / 2, round % 5);
            assertEquals(Result.FACTORED, factor(sample));
            for (int entries : new int[] {0, 1, 3, sample.order()}) {
                double[] v = scattered(sample.order(), entries);
                double[] w = scattered(sample.order(), entries);
                double[] y = apply(split::solveL, v);
                double[] x = apply(split::solveU, y);
                assertTrue(sample.backwardError(x, v) < 100 * tolerance());
                double[] z = apply(split::solveUTransposed, w);
                assertEquals(Sample.dot(w, x), Sample.dot(z, y), 1e3 * tolerance() * entries);
            }
        }
    }

    @Test
    void solvesWithoutAllocating() {
        Sample sample = Sample.convex(random, 200, 100, 3);
        assertEquals(Result.FACTORED, factor(sample));
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        double[] b = new double[300];
        SparseVector v = new SparseVector(300);
        long least = Long.MAX_VALUE;
        for (int round = 0; round < 20; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            Arrays.fill(b, 1);
            factors.solve(b);
            if (factors instanceof SplitFactorization split) {
                v.clear();
                v.add(round, 1);
                split.solveL(v);
                split.solveU(v);
                split.solveUTransposed(v);
            }
            least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
        }
        assertEquals(0, least);
    }

    @Test
    void worksAgainAfterACancellation() {
        Sample sample = Sample.convex(random, 90, 40, 4);
        factors.analyse(sample.sparse());
        Result result = factors.factor(sample.sparse(), () -> true);
        assertTrue(result == Result.CANCELLED || result == Result.FACTORED);
        assertEquals(Result.FACTORED, refactor(sample.sparse()));
        assertResidual(sample, tolerance());
    }

    @Test
    void acceptsEveryOption() {
        KernelOptions base = KernelOptions.defaults();
        List<KernelOptions> choices = new ArrayList<>(List.of(
                base.withPivotTolerance(1),
                base.withPivotTolerance(0.01),
                base.withRefinementSteps(0),
                base.withRefinementSteps(3),
                base.withRankTolerance(0),
                base.withSeparateSolves(false),
                base.withThreads(2)));
        Arrays.stream(KernelOptions.Pivoting.values()).map(base::withPivoting).forEach(choices::add);
        Arrays.stream(KernelOptions.Ordering.values()).map(base::withOrdering).forEach(choices::add);
        Sample sample = Sample.convex(random, 90, 50, 3);
        for (KernelOptions options : choices) {
            reopen(options);
            assertEquals(Result.FACTORED, factor(sample));
            assertResidual(sample, 1e-6);
        }
    }

    @Test
    void repeatsBitForBit() {
        Sample sample = Sample.convex(random, 200, 120, 4);
        double[] first = vector(320);
        double[] second = first.clone();
        for (double[] b : List.of(first, second)) {
            reopen(KernelOptions.defaults());
            assertEquals(Result.FACTORED, factor(sample));
            assertTrue(factors.solve(b));
        }
        assertArrayEquals(first, second);
    }

    private boolean can(Ability ability) {
        return kernel().abilities().contains(ability);
    }

    private void reopen(KernelOptions options) {
        factors.close();
        factors = kernel().create(options);
    }

    private Result factor(Sample sample) {
        KktMatrix matrix = sample.sparse();
        factors.analyse(matrix);
        return refactor(matrix);
    }

    /** Factors, and then spoils the matrix, as the solver does when it refills it. */
    private Result refactor(KktMatrix matrix) {
        double[] values = matrix.values().clone();
        int[] rows = matrix.rowIndices().clone();
        Result result = factors.factor(matrix, () -> false);
        assumeFalse(result == Result.UNSUITED && isSpecialized(), "the kernel is not suited to this matrix");
        assertArrayEquals(values, matrix.values(), "the kernel wrote to the matrix");
        assertArrayEquals(rows, matrix.rowIndices(), "the kernel wrote to the matrix");
        Arrays.fill(matrix.values(), Double.NaN);
        matrix.reset(0);
        return result;
    }

    private void assertSolves(Sample sample) {
        assertEquals(Result.FACTORED, factor(sample), "order " + sample.order());
        assertResidual(sample, tolerance());
    }

    private void assertResidual(Sample sample, double limit) {
        int n = sample.order();
        double[] b = vector(n);
        double[] x = Arrays.copyOf(b, n + 1);
        x[n] = EXCESS;
        assertTrue(factors.solve(x), "the solve did not converge");
        assertEquals(EXCESS, x[n], "the solve wrote beyond the order of the matrix");
        double error = sample.backwardError(x, b);
        assertTrue(error <= limit, "backward error " + error + " at order " + n);
    }

    private double[] vector(int length) {
        return random.doubles(length, -1, 1).toArray();
    }

    private double[] scattered(int length, int entries) {
        double[] x = new double[length];
        for (int e = 0; e < entries; e++) {
            x[random.nextInt(length)] = random.nextDouble(-1, 1);
        }
        return x;
    }

    /** Runs a sparse solve, and checks that its result lists exactly its nonzeros. */
    private static double[] apply(Consumer<SparseVector> solve, double[] b) {
        SparseVector v = new SparseVector(b.length + 2);
        System.arraycopy(b, 0, v.values(), 0, b.length);
        v.reindex(b.length);
        solve.accept(v);
        assertArrayEquals(
                IntStream.range(0, b.length + 2).filter(i -> v.values()[i] != 0).toArray(),
                Arrays.stream(v.indices(), 0, v.count()).sorted().toArray());
        return Arrays.copyOf(v.values(), b.length);
    }
}

package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qpblu.RandomProblems.Shape;

/** Once the workspaces have grown, iterations and re-solves allocate nothing, however many there are. */
class AllocationTest {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    @BeforeAll
    static void needsTheAllocationCounter() {
        assumeTrue(THREADS.isThreadAllocatedMemorySupported() && THREADS.isThreadAllocatedMemoryEnabled());
    }

    /** Counts the iterations that allocated. */
    private static final class Meter implements Progress.Listener {
        private long bytes;
        private int iterations;
        private int allocating;

        @Override
        public boolean proceed(Progress progress) {
            long now = THREADS.getCurrentThreadAllocatedBytes();
            iterations++;
            allocating += now == bytes ? 0 : 1;
            bytes = now;
            return true;
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"dense", "ldl", "lu"})
    void onlyIterationsThatFactorAllocate(String kernel) {
        Problem problem = RandomProblems.planted(Seeds.random(4), 200, 150, Shape.SEMIDEFINITE)
                .qp()
                .problem();
        Meter meter = new Meter();
        try (Solver solver =
                Solver.create(problem, Solves.BASIS.withKernel(kernel).withListener(meter))) {
            solver.solve();
            solver.startFrom(new double[problem.variables()]);
            meter.iterations = 0;
            meter.allocating = 0;
            Solution solution = solver.solve();
            Optimality.assertOptimal(problem, solution);
            long factorizations = solution.statistics().factorizations();
            assertTrue(meter.iterations > 5 * factorizations, meter.iterations + " iterations");
            assertTrue(
                    meter.allocating <= factorizations + 1,
                    meter.allocating + " iterations allocated, with " + factorizations + " factorizations");
        }
    }

    @ParameterizedTest
    @CsvSource({"false, false", "false, true", "true, false", "true, true"})
    void newValuesShiftsAndWeightsAllocateNothing(boolean soft, boolean general) {
        Random random = Seeds.random(7);
        DenseQp qp = ControlProblem.random(random, 8);
        double[] h = qp.hessian().lowerTriangle().values();
        double[] a = qp.problem().rowMatrix().values();
        double[] weights = new double[qp.n];
        double[] x = new double[qp.n];
        double[] y = new double[qp.m];
        double[] z = new double[qp.n];
        try (Solver solver = Solver.create(qp.problem(), general ? Solves.GENERAL : Solves.DEFAULT)) {
            int allocating = 0;
            for (int step = 0; step < 400; step++) {
                h[random.nextInt(h.length)] = random.nextDouble(0.1, 1);
                a[random.nextInt(a.length)] *= random.nextDouble(0.99, 1.01);
                Arrays.fill(weights, soft ? random.nextDouble(0.1, 1) : DenseQp.INF);
                long before = THREADS.getCurrentThreadAllocatedBytes();
                solver.setHessianValues(h);
                solver.setRowMatrixValues(a);
                solver.setSoftBounds(weights, weights);
                solver.shift(2, 1);
                Status status = solver.solveInto(x, y, z);
                allocating += THREADS.getCurrentThreadAllocatedBytes() > before && step >= 200 ? 1 : 0;
                assertEquals(Status.OPTIMAL, status);
            }
            assertTrue(allocating <= 10, allocating + " of the last 200 steps allocated");
        }
    }

    @Test
    void stepsByTheInteriorMethodAllocateNothing() {
        List<Problem> steps = ShootingSequence.of(Plant.CAR, 100, 3, false);
        double[] x = new double[steps.get(0).variables()];
        double[] y = new double[steps.get(0).rows()];
        double[] z = new double[x.length];
        int allocating = 0;
        try (Solver solver = Solver.create(steps.get(0), Solves.GENERAL)) {
            for (int step = 0; step < 200; step++) {
                solver.setProblem(steps.get(step % 3));
                long before = THREADS.getCurrentThreadAllocatedBytes();
                Status status = solver.solveInto(x, y, z);
                allocating += THREADS.getCurrentThreadAllocatedBytes() > before && step >= 100 ? 1 : 0;
                assertEquals(Status.OPTIMAL, status);
            }
            assertTrue(solver.solution().statistics().interiorIterations() > 0);
        }
        assertTrue(allocating <= 10, allocating + " of the last 100 solves allocated");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "dense", "ldl", "lu"})
    void aHundredThousandResolvesNeitherDriftNorAllocate(String kernel) {
        int solves = kernel.isEmpty() || kernel.equals("dense") ? 100_000 : 20_000;
        Random random = Seeds.random(6);
        DenseQp qp = ControlProblem.random(random, 8);
        double[] cost = qp.c.clone();
        double[] inflow = new double[qp.m];
        double[] x = new double[qp.n];
        double[] y = new double[qp.m];
        double[] z = new double[qp.n];
        try (Solver solver =
                Solver.create(qp.problem(), kernel.isEmpty() ? Solves.DEFAULT : Solves.DEFAULT.withKernel(kernel))) {
            Solution first = solver.solve();
            int allocating = 0;
            for (int step = 0; step < solves; step++) {
                cost[random.nextInt(qp.n)] = 3 * random.nextGaussian();
                inflow[random.nextInt(qp.m)] = random.nextDouble(-0.3, 0.3);
                long before = THREADS.getCurrentThreadAllocatedBytes();
                solver.setLinear(cost);
                solver.setRowBounds(inflow, inflow);
                Status status = solver.solveInto(x, y, z);
                allocating += THREADS.getCurrentThreadAllocatedBytes() > before && step >= solves / 2 ? 1 : 0;
                assertEquals(Status.OPTIMAL, status);
                if (step % 500 == 0) {
                    Optimality.assertStationary(solver.problem(), x, y, z);
                }
            }
            // A workspace may still grow to a new record, and the JIT compiler allocates when it replaces code.
            assertTrue(allocating <= 10, allocating + " of the last " + solves / 2 + " solves allocated");
            solver.setLinear(qp.c);
            solver.setRowBounds(new double[qp.m], new double[qp.m]);
            assertEquals(first.objective(), solver.solve().objective(), 1e-11 * Math.abs(first.objective()));
        }
    }
}

package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.qpblu.check.Answer;
import org.qpblu.check.OptimalityCheck;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/** Finite numbers of any size may defeat a solve, but it ends by itself, and the next one is not harmed. */
class ExtremeDataTest {
    private static final double[] SIZES = {Double.MIN_VALUE, 1e-300, 1e-150, 1e19, 1e150, 1e300, Double.MAX_VALUE};

    private static double[] spoiled(Random random, double[] values) {
        double size = SIZES[random.nextInt(SIZES.length)];
        return Arrays.stream(values)
                .map(value -> random.nextInt(3) == 0 ? Math.copySign(size, value) : value)
                .toArray();
    }

    @Test
    void aRowThatOverflowsDoesNotPassTheCheck() {
        double[] one = {1};
        Problem problem = Problem.builder(2)
                .rows(SparseMatrix.fromDense(new double[][] {{4, -4}}), one, one)
                .build();
        assertRejected(problem, new double[] {1e308, 1e308}, new double[1]);
    }

    @Test
    void multipliersThatOverflowDoNotPassTheCheck() {
        Problem problem = Problem.builder(1)
                .linear(new double[] {1e308})
                .rows(SparseMatrix.fromDense(new double[][] {{1}, {1}}), new double[2], new double[2])
                .build();
        assertRejected(problem, new double[1], new double[] {1e308, -0.5e308});
    }

    private static void assertRejected(Problem problem, double[] x, double[] y) {
        Answer answer = new Answer(x.length, y.length);
        answer.setFinal(x, y, new double[x.length]);
        assertFalse(new OptimalityCheck(ProblemConversion.of(problem), answer).isOptimal(1e-9));
    }

    @ParameterizedTest
    @MethodSource("org.qpblu.Solves#routes")
    void theSolverOutlivesThem(Settings settings) {
        Seeds.check(220, random -> {
            int n = random.nextInt(2, 9);
            RandomProblems.Planted planted =
                    RandomProblems.planted(random, n, random.nextInt(1, n + 1), RandomProblems.convexShape(random));
            DenseQp qp = planted.qp();
            Problem problem = qp.problem();
            try (Solver solver = Solver.create(problem, settings)) {
                if (random.nextBoolean()) {
                    solver.solve();
                }
                switch (random.nextInt(4)) {
                    case 0 -> solver.setLinear(spoiled(random, qp.c));
                    case 1 ->
                        solver.setRowMatrix(problem.rowMatrix()
                                .withValues(spoiled(random, problem.rowMatrix().values())));
                    case 2 -> solver.setHessian(SymmetricMatrix.diagonal(spoiled(random, qp.c)));
                    default ->
                        solver.startFrom(
                                spoiled(random, qp.c), spoiled(random, new double[qp.m]), spoiled(random, qp.c));
                }
                Solution extreme = solver.solve();
                assertNotEquals(Status.ITERATION_LIMIT, extreme.status());
                if (extreme.status().isOptimum()) {
                    assertTrue(Double.isFinite(extreme.objective()), extreme::toString);
                    assertTrue(extreme.residuals().worst() <= settings.tolerance(), extreme::toString);
                }
                solver.setProblem(problem);
                Optimality.assertOptimal(problem, solver.solve(), planted.objective());
            }
        });
    }
}

package org.qpblu.sdp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.qpblu.Problem;
import org.qpblu.Settings;
import org.qpblu.Solution;
import org.qpblu.Solver;
import org.qpblu.Status;
import org.qpblu.io.ProblemFiles;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.sdp.linear.Matrices;

class SemidefiniteBoundTest {
    private static final SemidefiniteSettings DEFAULTS = SemidefiniteSettings.defaults();
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private static SemidefiniteBound bound(Problem problem, SemidefiniteSettings settings) {
        return SemidefiniteBound.of(problem, Solver.solveOnce(problem, Settings.defaults()), settings);
    }

    /** With a negative diagonal the minimum over a box lies at a vertex. */
    @Test
    void neverPassesTheBestVertexEvenWhenCutShort() {
        int n = 7;
        int closed = 0;
        for (int seed = 0; seed < 20; seed++) {
            Random random = new Random(seed);
            double[][] h = NearestCorrelationTest.uniform(n, 3, seed);
            double[] lower = random.doubles(n, -3, 1).toArray();
            double[] upper =
                    Arrays.stream(lower).map(l -> l + 4 * random.nextDouble()).toArray();
            double[] c = random.doubles(n, -2, 2).toArray();
            for (int i = 0; i < n; i++) {
                h[i][i] = -random.nextDouble();
            }
            Problem problem = Problem.builder(n)
                    .hessian(SymmetricMatrix.fromFull(h))
                    .linear(c)
                    .offset(3)
                    .bounds(lower, upper)
                    .build();
            double least = INFINITY;
            for (int vertex = 0; vertex < 1 << n; vertex++) {
                double[] x = new double[n];
                for (int i = 0; i < n; i++) {
                    x[i] = (vertex >> i & 1) == 0 ? lower[i] : upper[i];
                }
                least = Math.min(
                        least,
                        3
                                + Matrices.dot(c, x)
                                + Matrices.dot(x, problem.hessian().multiply(x)) / 2);
            }
            Solution local = Solver.solveOnce(problem, Settings.defaults());
            SemidefiniteBound full = SemidefiniteBound.of(problem, local, DEFAULTS);
            assertTrue(full.bound() <= least && full.bound() > least - 0.01 * Math.abs(least), "seed " + seed);
            assertTrue(full.status() != Status.OPTIMAL || local.objective() < least + 1e-4);
            closed += full.status() == Status.OPTIMAL ? 1 : 0;
            double early = SemidefiniteBound.of(problem, local, DEFAULTS.withIterationLimit(seed / 2))
                    .bound();
            assertTrue(early <= least && Double.isFinite(early));
        }
        assertTrue(closed >= 5, closed + " closed");
    }

    /** By Motzkin and Straus, x'Ax on the simplex is at most 1 - 1/k for a graph whose largest clique has k nodes. */
    @Test
    void takesRangesFromTheRows() {
        double[][] path = {{0, 2, 0}, {2, 0, 2}, {0, 2, 0}};
        Problem problem = Problem.builder(3)
                .maximize()
                .hessian(SymmetricMatrix.fromFull(path))
                .rows(SparseMatrix.fromDense(new double[][] {{1, 1, 1}}), new double[] {1}, new double[] {1})
                .bounds(new double[3], new double[] {INFINITY, INFINITY, INFINITY})
                .build();
        SemidefiniteBound bound = bound(problem, DEFAULTS);
        assertTrue(bound.bound() >= 0.5);
        assertEquals(Status.OPTIMAL, bound.status());
    }

    @Test
    void boundsAFreeVariableOnlyByItsCurvature() {
        Problem.Builder builder = Problem.builder(2).bounds(new double[] {-1, -INFINITY}, new double[] {1, INFINITY});
        SemidefiniteBound curved = bound(
                builder.hessian(SymmetricMatrix.fromFull(new double[][] {{0, 1}, {1, 1}}))
                        .build(),
                DEFAULTS);
        assertEquals(-0.5, curved.bound(), 1e-6);
        // A local minimum at x = 0 of a problem that is unbounded.
        Problem concave = Problem.builder(1)
                .hessian(SymmetricMatrix.diagonal(new double[] {-1}))
                .linear(new double[] {1})
                .bounds(new double[1], new double[] {INFINITY})
                .build();
        assertEquals(-INFINITY, bound(concave, DEFAULTS).bound());
    }

    @Test
    void isValidOnTheBoxProblems() throws IOException {
        int largest = Integer.getInteger("qpblu.sparOrder", 40);
        for (String[] known : PublicData.table("expected.csv")) {
            if (known[1].startsWith("spar") && Integer.parseInt(known[1].substring(4, 7)) <= largest) {
                SemidefiniteBound bound = bound(ProblemFiles.read(PublicData.file(known[2])), DEFAULTS);
                double maximum = Double.parseDouble(known[5]);
                System.out.printf("%s: maximum %s, bound %.6f, %s%n", known[1], maximum, bound.bound(), bound.status());
                // The published maxima have nine digits.
                assertTrue(bound.bound() >= maximum * (1 - 1e-8) && bound.bound() < 1.04 * maximum, known[1]);
            }
        }
    }
}

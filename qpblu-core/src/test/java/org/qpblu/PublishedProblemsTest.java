package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.qpblu.PublishedProblem.data;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qpblu.io.ProblemFiles;

/** Public test problems, against the answers in the data folder's {@code expected.csv}. */
class PublishedProblemsTest {
    @ParameterizedTest
    @CsvSource({"galenet", "itest6", "bgprtr", "woodinfe", "forest6", "klein1"})
    void conflictsAreIrreducible(String name) throws IOException {
        Problem problem = ProblemFiles.read(data().resolve("infeasible/" + name + ".mps.gz"));
        Explanation explanation = Explanation.of(problem, Solves.cold(problem, Solves.DEFAULT), Solves.DEFAULT);
        ExplanationTest.checkConflict(problem, explanation.conflict());
        assertTrue(explanation.leastViolation().orElseThrow().objective() > 0);
    }

    /** Every x = (1 - t) x0 + t x1 meets the moved rows, so the path cannot end before t = 1. */
    @ParameterizedTest
    @CsvSource({"kb2", "bore3d", "brandy", "capri", "vtp-base"})
    void pathsPassThroughNearlyDependentRows(String name) throws IOException {
        Problem read = ProblemFiles.read(data().resolve("netlib/" + name + ".mps.gz"));
        Problem problem =
                read.toBuilder().hessian(read.hessian().plusDiagonal(1)).build();
        Random random = new Random(1);
        double[] lower = problem.lower();
        double[] upper = problem.upper();
        try (Solver solver = Solver.create(problem, Solves.DEFAULT)) {
            double[] x = solver.solve().x();
            Arrays.setAll(
                    x,
                    j -> Math.max(
                            lower[j] - x[j], Math.min(upper[j] - x[j], (1 + Math.abs(x[j])) * random.nextGaussian())));
            double[] rates = problem.rowMatrix().multiply(x);
            SolutionPath path = solver.path(Perturbation.none().withRowBounds(rates, rates), 0.9);
            assertEquals(Status.OPTIMAL, path.status());
            double[] rowLower = problem.rowLower();
            double[] rowUpper = problem.rowUpper();
            Arrays.setAll(rowLower, i -> rowLower[i] + 0.5 * rates[i]);
            Arrays.setAll(rowUpper, i -> rowUpper[i] + 0.5 * rates[i]);
            solver.setRowBounds(rowLower, rowUpper);
            double[] expected = solver.solve().x();
            assertArrayEquals(expected, path.x(0.5), 1e-7 * Math.sqrt(Optimality.dot(expected, expected)));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "small, .*",
        "maros-meszaros, hs\\d+|dualc1|primalc1|qafiro|qscagr7|cvxqp3_s|qbore3d",
        "netlib-qp, afiro|blend|degen2|share1b",
        "netlib-lp, adlittle|bore3d|kb2|recipe",
        "infeasible, itest\\d|galenet|woodinfe|klein1"
    })
    void everyRouteReachesTheExpectedAnswer(String set, String names) throws IOException {
        for (PublishedProblem problem : PublishedProblem.of(set, names)) {
            for (Named<Settings> route : Solves.routes()) {
                problem.assertSolved(route.getPayload(), route.getName());
            }
        }
    }

    /** On this degenerate problem the steps can end with a multiplier of 1e15 on a dependent row. */
    @Test
    void aRunawayMultiplierIsPulledIn() throws IOException {
        Settings settings = Solves.BASIS.withKernel("ldl-static");
        PublishedProblem.of("netlib-qp", "qap8").get(0).assertSolved(settings, "static pivots");
    }

    @ParameterizedTest
    @ValueSource(strings = {"walking", "balancing", "diesel"})
    void hotStartsFollowARecordedRun(String name) throws IOException {
        List<Problem> steps =
                ProblemFiles.readSequence(data().resolve("sequences").resolve(name));
        try (Solver solver = Solver.create(steps.get(0), Solves.DEFAULT)) {
            for (Problem step : steps) {
                solver.setProblem(step);
                Optimality.assertOptimal(step, solver.solve());
            }
        }
    }
}

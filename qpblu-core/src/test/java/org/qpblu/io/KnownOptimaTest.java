package org.qpblu.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qpblu.Problem;
import org.qpblu.Settings;
import org.qpblu.Solution;
import org.qpblu.Solver;
import org.qpblu.Status;

/** Files from other tools, and the standard form, judged by the optimum that they lead to. */
class KnownOptimaTest extends ReadingTestBase {
    private static double optimum(Problem problem) {
        try (Solver solver = Solver.create(problem, Settings.defaults())) {
            Solution solution = solver.solve();
            assertEquals(Status.OPTIMAL, solution.status());
            return solution.objective();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "formats/highs/comment.mps.gz, -4",
        "formats/highs/2821-summation.mps.gz, -6",
        "formats/qpsreader/rim_rhs.qps.gz, -2.2",
        // x = 10.75 and z = 121.5. A reader that drops the third pair of a line finds 60.75.
        "formats/josqp/test.mps.gz, 60.75",
        "formats/coin/p0033.mps.gz, 2520.5717391",
        "formats/coin/exmip1.mps.gz, 3.2368421",
        "formats/highs/small_mip.mps.gz, 3.2368421",
        "matrix-files/lp_afiro, -464.75314286"
    })
    void filesOfOtherToolsHaveTheirPublishedOptima(String name, double expected) throws IOException {
        assertEquals(expected, optimum(ProblemFiles.read(data(name), options.withRelaxedIntegrality(true))), 1e-7);
    }

    @Test
    void theStandardFormHasASlackForEachInequality() {
        Problem standard = StandardForm.of(Samples.problem());
        assertArrayEquals(new double[] {10, -1, 0, 0}, standard.rowLower());
        assertArrayEquals(standard.rowLower(), standard.rowUpper());
        assertEquals(
                List.of("slack_oven", "slack_demand", "slack_window"),
                names(standard).subList(4, 7));
        assertArrayEquals(
                new double[] {1, -2, 0, -3}, standard.rowMatrix().multiply(new double[] {0, 0, 0, 0, 1, 2, 3}));
        assertEquals(optimum(Samples.problem()), optimum(standard), 1e-9);
        assertSameProblem(standard, StandardForm.of(standard));
    }

    @Test
    void theStandardFormIsThatOfTheCollection() throws IOException {
        Problem ours = StandardForm.of(ProblemFiles.read(data("netlib/afiro.mps.gz"), options));
        Problem theirs = ProblemFiles.read(data("matrix-files/lp_afiro"), options);
        assertEquals(theirs.variables(), ours.variables());
        assertEquals(optimum(withIdentity(theirs)), optimum(withIdentity(ours)), 1e-5);
    }

    private static Problem withIdentity(Problem problem) {
        return problem.toBuilder().hessian(problem.hessian().plusDiagonal(1)).build();
    }
}

package org.qpblu.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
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
        // Published for the reading that ignores the third pair of a line; with that pair it would be 71.5.
        "formats/josqp/test.mps.gz, 60.75",
        "formats/coin/p0033.mps.gz, 2520.5717391",
        "formats/coin/exmip1.mps.gz, 3.2368421",
        "formats/highs/small_mip.mps.gz, 3.2368421",
        "matrix-files/lp_afiro, -464.75314286"
    })
    void filesOfOtherToolsHaveTheirPublishedOptima(String name, double expected) throws IOException {
        assertEquals(expected, optimum(ProblemFiles.read(data(name), options.withRelaxedIntegrality(true))), 1e-7);
    }

    @ParameterizedTest
    @CsvSource({
        "qpsreader/rim_rhs.qps, only the first RHS set",
        "qpsreader/rim_rng.qps, only the first RANGES set",
        "qpsreader/rim_bnd.qps, only the first BOUNDS set",
        "josqp/test.mps, more than two pairs",
        "coin/share2qp.mps, a quadratic section follows ENDATA",
        "highs/2821-summation.mps, the values are added",
        "highs/qjh_quadobj_qmatrix.mps, more than one quadratic section"
    })
    void filesOnWhichToolsDisagreeWarnWithTheLine(String name, String warning) throws IOException {
        ProblemFiles.read(data("formats/" + name + ".gz"), options);
        assertTrue(
                warnings.stream().anyMatch(text -> text.matches(".*\\.gz:\\d+: .*" + warning + ".*")), "" + warnings);
    }

    @Test
    void unsupportedFeaturesAreRefusedByName() {
        Path file = data("formats/coin/spec_sections.mps.gz");
        String message = assertThrows(
                        FileFormatException.class, () -> ProblemFiles.read(file, options.withLenience(true)))
                .getMessage();
        assertTrue(message.contains("special ordered sets"), message);
    }

    @Test
    void aFileOfEveryFaultHasALenientReading() throws IOException {
        Path file = data("formats/highs/warnings.mps.gz");
        assertRefused(() -> ProblemFiles.read(file, options), 12, "row \"R11\" is not in ROWS");
        Problem problem = ProblemFiles.read(file, options.withLenience(true).withRelaxedIntegrality(true));
        assertEquals(14, problem.linear()[0]);
        assertEquals(20, problem.rowMatrix().get(0, 0));
        assertEquals(5, problem.rowLower()[0]);
        assertEquals(10, problem.rowUpper()[0]);
        assertEquals("C10", problem.variableName(9));
        assertEquals(
                List.of("upper_C4", "upper_C6", "upper_C7", "upper_C8"),
                names(problem).subList(16, 20));
        assertEquals(
                List.of("12", "14", "34", "39", "44", "54", "64"),
                warnings.stream()
                        .map(text -> text.replaceAll(".*gz:(\\d+): .*", "$1"))
                        .toList());
        try (Solver solver = Solver.create(problem, Settings.defaults())) {
            assertEquals(Status.INFEASIBLE, solver.solve().status());
        }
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

package org.qpblu.sqp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.qpblu.sqp.NonlinearSettings.Hessian;
import org.qpblu.sqp.ampl.NlProgram;

/** The small CUTE problems that have a known objective. A local method may miss a few, or end at another optimum. */
class CuteSolvesTest {
    @ParameterizedTest
    @EnumSource(names = {"EXACT", "BFGS"})
    void solvesNearlyAll(Hessian hessian) throws IOException {
        Path folder = folder();
        NonlinearSettings settings =
                NonlinearSettings.defaults().withHessian(hessian).withIterationLimit(5000);
        List<String> unsolved = new ArrayList<>();
        List<String> worse = new ArrayList<>();
        int count = 0;
        for (String line : Files.readAllLines(folder.resolve("expected.csv"))) {
            String[] fields = line.split(",");
            Path file = folder.resolve(fields[0] + ".nl.gz");
            if (!fields[2].equals("solved") || Files.size(file) > 5_000) {
                continue;
            }
            NlProgram program = NlProgram.read(file);
            NonlinearSolution solution = NonlinearSolver.solveOnce(program, program.initialPoint(), settings);
            double best = (program.maximizes() ? -1 : 1) * Double.parseDouble(fields[1]);
            count++;
            if (solution.status() != NonlinearStatus.FIRST_ORDER_POINT) {
                unsolved.add(fields[0]);
            } else if (solution.objective() > best + 1e-5 * Math.max(1, Math.abs(best))) {
                worse.add(fields[0]);
            }
        }
        assertTrue(count > 150 && unsolved.size() <= count / 50, count + " problems, unsolved: " + unsolved);
        assertTrue(worse.size() <= count / 10, "at another optimum: " + worse);
    }

    @ParameterizedTest(name = "{1}")
    @CsvSource({
        "catenary, the filter method crawls, -348403.16, 0.01",
        "bdexp, the objective is flat, 0, 2e-6",
        "humps, the curvature is mostly negative, 0, 1e-9",
        "kissing, the rows are degenerate, 1, 1e-6"
    })
    void solvesAHardOneInFewSteps(String name, String difficulty, double objective, double slack) throws IOException {
        NlProgram program = NlProgram.read(folder().resolve(name + ".nl.gz"));
        NonlinearSolution solution = NonlinearSolver.solveOnce(
                program, program.initialPoint(), NonlinearSettings.defaults().withIterationLimit(1500));
        assertEquals(NonlinearStatus.FIRST_ORDER_POINT, solution.status(), difficulty);
        assertTrue(solution.objective() <= objective + slack, solution.toString());
    }

    private static Path folder() {
        Path folder = Path.of(System.getProperty("qpblu.data", ""), "nlp");
        assumeTrue(Files.isDirectory(folder) || System.getProperty("qpblu.requireData") != null);
        return folder;
    }
}

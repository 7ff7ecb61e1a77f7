package org.qpblu.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IntegerVariablesTest {
    /** (x - 1.4)^2 + (y - 0.9)^2 - 2.77 for a whole x, and y zero or from 2 to 5. It is -1.8 at (1, 0). */
    private static final String LP =
            "min|-2.8 x - 1.8 y + [ 2 x^2 + 2 y^2 ] / 2|st|x + y <= 9|bounds|2 <= y <= 5|general|x|semi|y|end|";

    @TempDir
    Path folder;

    private Path lp(String text) throws IOException {
        return Samples.write(folder, "p.lp", text.replace('|', '\n'));
    }

    @Test
    void everyFormOfTheAnswerHasTheBoundAndPassesTheCheck() throws IOException {
        for (String name : List.of("a.json", "a.csv", "a.txt")) {
            Path answer = folder.resolve(name);
            Shell shell = Shell.run("solve", lp(LP), "--gap", "1e-9", "--solution", answer)
                    .exits(0);
            assertEquals(-1.8, shell.number("objective"), 1e-9);
            assertEquals(-1.8, shell.number("bound"), 1e-8);
            assertTrue(shell.number("nodes") > 0 && shell.err().contains("gap"), shell.err());
            assertTrue(Files.readString(answer).contains("nodes"));
            assertEquals("feasible", Shell.run("check", lp(LP), answer).exits(0).value("verdict"));
        }
        assertEquals(-1.96, Shell.run("solve", lp(LP), "--relax-integrality").number("objective"), 1e-9);
        assertEquals("1 of the variables", Shell.run("info", lp(LP)).value("integer"));
        assertFalse(Shell.run("solve", Samples.portfolio(), "--format", "json")
                .out()
                .contains("nodes"));
    }

    @ParameterizedTest
    @CsvSource({
        "2, 3, feasible",
        "1.4, 0, wrong",
        "1.0000001, 0, inexact",
        "1, 0.9, wrong",
        "1, 6, wrong",
        "9, 2, wrong"
    })
    void checkMeasuresTheDistanceFromTheDomains(double x, double y, String verdict) throws IOException {
        Path answer = Samples.write(folder, "a", "x " + x + "\ny " + y);
        assertEquals(verdict, Shell.run("check", lp(LP), answer).value("verdict"));
    }

    @Test
    void aCertificateMustHoldWhenASemiContinuousVariableIsZero() throws IOException {
        Path answer = Samples.write(folder, "a.json", "{\"status\": \"infeasible\", \"y\": [-1]}");
        assertEquals(
                "inexact",
                Shell.run("check", lp(LP.replace("<= 9", "<= 1")), answer).value("verdict"));
        assertEquals(
                "solved",
                Shell.run("check", lp(LP.replace("<= 9", "<= -1")), answer).value("verdict"));
    }

    @Test
    void whatBranchAndBoundCannotTakeIsBadInput() throws IOException {
        Path nonconvex = lp(LP.replace("+ 2 y^2", "- 2 y^2"));
        Shell.run("solve", nonconvex, "--quiet").refuses("convex");
        assertFalse(Shell.run("solve", nonconvex, nonconvex).exits(2).err().contains("internal"));
        Shell.run("solve", lp(LP.replace("x + y", "[ x^2 ] + y"))).refuses("--relax-integrality");
    }

    @Test
    void anInfeasibleProblemCanBeAskedToExplainItself() throws IOException {
        Shell.run("solve", lp("min|x|st|2 x = 1|general|x|end"), "--explain").exits(3);
    }

    @Test
    void amplMayHaveThemInAQpAlone() throws IOException {
        // (x - 1.4)^2 with a whole x.
        String text = "g3 1 1 0|1 0 1 0 0|0 1|0 0|0 1 0|0 0 0 1|0 0 0 0 1|0 0|0 0|0 0 0 0 0|O0 0|o5|o0|v0|n-1.4|n2|b|3|"
                .replace('|', '\n');
        Path file = Samples.write(folder, "p.nl", text);
        Shell.run(file, "-AMPL").exits(0);
        assertTrue(Files.readString(folder.resolve("p.sol")).contains("\n1.0\nobjno 0 0\n"));
        Samples.write(folder, "p.nl", text.replace("n2", "n4"));
        Shell.run(file, "-AMPL").refuses("integer variables, such as \"v0\"");
        Shell.run(file, "-AMPL", "relax_integrality=1").exits(0);
    }
}

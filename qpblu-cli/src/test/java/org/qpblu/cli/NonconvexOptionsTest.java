package org.qpblu.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** On x - x^2 over [0, 3], which has a local minimum of 0 at 0 and its least value, -6, at 3. */
class NonconvexOptionsTest {
    private static final String HILL =
            "NAME\nROWS\n N f\nCOLUMNS\n x f 1\nRHS\nBOUNDS\n UP b x 3\nQUADOBJ\n x x -2\nENDATA\n";

    @TempDir
    Path folder;

    private Path hill;
    private Path answer;

    @BeforeEach
    void writeProblem() throws IOException {
        hill = Samples.write(folder, "hill.qps", HILL);
        answer = folder.resolve("answer.json");
    }

    @Test
    void oneStartEndsAtTheNearMinimumAndProvesItStrict() throws IOException {
        Shell shell = Shell.run("solve", hill, "--solution", answer).exits(0);
        assertEquals("local-optimum", Json.read(answer).text("status"));
        assertEquals(0, Json.read(answer).number("objective"), 0);
        assertEquals("true", Json.read(answer).text("provenStrict"));
        assertTrue(shell.out().lines().anyMatch(line -> line.matches("strict +proven")), shell.out());
    }

    @Test
    void anAssumptionOfConvexityIsTakenOnTrustAndTheCheckExposesIt() throws IOException {
        Path options = Samples.write(folder, "options.ini", "assume-convex = on\n");
        assertEquals(
                "optimal",
                Shell.run("solve", hill, "--options", options).exits(0).value("status"));
        Shell.run("solve", hill, "--assume-convex", "--solution", answer).exits(0);
        assertEquals("optimal", Json.read(answer).text("status"));
        assertEquals("inexact", Shell.run("check", hill, answer).exits(1).value("verdict"));
    }

    @Test
    void moreStartsFindTheFarOne() throws IOException {
        Shell.run("solve", hill, "--starts", 20, "--seed", 7, "--solution", answer)
                .exits(0);
        assertEquals(-6, Json.read(answer).number("objective"));
        assertEquals(20, Json.read(answer).number("starts"));
        assertTrue(Shell.run("solve", hill, "--starts", 0).exits(2).err().contains("at least 1"));
    }

    @Test
    void convexifyingReportsAShiftWithWhichTheAnswerPassesTheCheck() throws IOException {
        Shell.run("solve", hill, "--convexify", "--solution", answer).exits(0);
        double shift = Json.read(answer).number("hessianShift");
        assertEquals("optimal", Json.read(answer).text("status"));
        assertTrue(shift >= 2.5 && shift <= 5, "the shift is " + shift);
        Shell.run("check", hill, answer, "--add-hessian", shift).exits(0);
    }
}

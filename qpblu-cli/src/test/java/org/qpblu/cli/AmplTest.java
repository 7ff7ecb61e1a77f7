package org.qpblu.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.qpblu.cli.options.AmplOptions;
import org.qpblu.cli.options.Arguments;
import org.qpblu.cli.options.Flag;

/** The protocol of AMPL, and .nl files in the other commands. */
class AmplTest {
    /** Maximize the given expression plus y, subject to x + y <= 2 and 0.1 <= x <= 5. */
    private static final String NL = "g3 1 1 0|2 1 1 0 0|0 1|0 0|0 1 0|0 0 0 1|0 0 0 0 0|2 1|0 0|0 0 0 0 0|"
            + "C0|n0|O0 1|%s|x1|0 %s|r|1 2|b|0 0.1 5|3|J0 2|0 1|1 1|G0 1|1 1|";

    /** 3 log x, for which x = 3. */
    static final String LOGARITHM = nl("o2|n3|o43|v0", 1);

    /** 2x - x^2, for which x = 0.5. */
    private static final String PARABOLA = nl("o2|v0|o1|n2|v0", 1);

    @TempDir
    Path folder;

    private static String nl(String expression, double start) {
        return NL.formatted(expression, start).replace('|', '\n');
    }

    private List<String> solve(String text, String... options) throws IOException {
        Samples.write(folder, "p.nl", text);
        List<Object> words = new ArrayList<>(List.of(folder.resolve("p"), "-AMPL"));
        words.addAll(List.of(options));
        Shell.run(words.toArray()).exits(0);
        return Files.readAllLines(folder.resolve("p.sol"));
    }

    @Test
    void theSolFileHasTheOptionsTheDualsThePointAndTheResult() throws IOException {
        List<String> sol = solve(LOGARITHM);
        assertTrue(sol.get(0).contains("first-order-point"), sol.get(0));
        assertEquals(List.of("", "Options", "3", "1", "1", "0", "1", "1", "2", "2"), sol.subList(2, 12));
        assertEquals(1, Double.parseDouble(sol.get(12)), 1e-6);
        assertEquals(3, Double.parseDouble(sol.get(13)), 1e-5);
        assertEquals(List.of("objno 0 0", "suffix 4 2 11 0 0", "bound_dual"), sol.subList(15, 18));
        assertTrue(solve(LOGARITHM, "max_iter=0").contains("objno 0 400"));
        assertTrue(solve(PARABOLA.replace("r\n1 2", "r\n3")).contains("objno 0 300"));
    }

    @Test
    void aQpGoesToTheQpSolverUnlessGradientsAloneAreAskedFor() throws IOException {
        assertTrue(solve(PARABOLA).get(0).contains(": optimal; objective 2.25"));
        assertTrue(solve(PARABOLA, "hessian=bfgs").get(1).contains("function evaluations"));
        Path file = folder.resolve("p.nl");
        Path lp = folder.resolve("p.lp");
        Shell.run("convert", file, lp).exits(0);
        assertEquals(2.25, Shell.run("solve", lp).exits(0).number("objective"), 1e-12);
    }

    @Test
    void theInitialPointOfANonconvexQpIsHeeded() throws IOException {
        // (x - 2)^2 - x + 2 has local maxima at both bounds.
        Path file = Samples.write(folder, "p.nl", nl("o5|o0|v0|n-2|n2", 4.9).replace("x1\n", "x2\n1 -2.9\n"));
        assertEquals(6, Shell.run("solve", file).exits(0).number("objective"), 1e-9);
    }

    @Test
    void solveTakesANonlinearFileAndWritesEveryForm() throws IOException {
        Path file = Samples.write(folder, "p.nl", LOGARITHM);
        Path names = Samples.write(folder, "p.col", "bread\ncake\n");
        assertEquals(3 * Math.log(3) - 1, Shell.run("solve", file).exits(0).number("objective"), 1e-9);
        for (String format : List.of("json", "csv", "text")) {
            String answer =
                    Shell.run("solve", file, "--format", format).exits(0).out();
            assertTrue(answer.contains("first-order-point") && answer.contains("cake"), answer);
        }
        Shell.run("solve", file, "--solution", names).refuses("would overwrite the names");
        Shell.run("solve", file, "--explain").refuses("only for the QP solver");
        Shell.run("convert", file, "-").refuses("this is no QP");
    }

    @Test
    void badInputLeavesNoAnswer() throws IOException {
        Path file = Samples.write(folder, "p.nl", nl("o43|o16|v0", 1));
        Shell.run(file, "-AMPL", "outlev=0").refuses("cannot be evaluated at the starting point");
        Shell.run(file, "-AMPL", "hesian=bfgs").refuses("did you mean \"hessian\"?");
        Shell.run(file, "-AMPL", "hessian=some").refuses("the option hessian needs one of auto, exact");
        Shell.run(file, "-AMPL", "tolerance").refuses("needs a value");
        Shell.run(folder.resolve("q"), "-AMPL").refuses("q.nl: no such file");
        assertFalse(Files.exists(folder.resolve("p.sol")));
    }

    @Test
    void argumentsOverrideTheEnvironment() throws IOException {
        Arguments arguments = AmplOptions.parse(
                AmplCommand.flags(),
                " TOL = 1e-3 time_limit 5 convexify kernel=\"my own\" wantsol=1",
                List.of("tol=1e-4"));
        assertEquals(1e-4, arguments.number(Flag.TOLERANCE, 0));
        assertEquals(5, arguments.number(Flag.TIME_LIMIT, 0));
        assertTrue(arguments.isOn(Flag.CONVEXIFY));
        assertEquals("my own", arguments.text(Flag.KERNEL, ""));
    }

    @Test
    @Timeout(600)
    void pyomoGetsValuesDualsAndStatuses() throws Exception {
        Path python = Path.of(
                System.getProperty("qpblu.python", System.getProperty("user.home") + "/.qpblu/python/bin/python"));
        assumeTrue(Files.exists(python) || System.getProperty("qpblu.requireSolvers") != null, "Pyomo is absent");
        String command = String.join("' '", Shell.java(Main.class));
        assertTrue(Samples.write(folder, "qpblu", "#!/bin/sh\nexec '" + command + "' \"$@\"\n")
                .toFile()
                .setExecutable(true));
        ProcessBuilder builder = new ProcessBuilder(
                python.toString(),
                Path.of(AmplTest.class.getResource("pyomo_models.py").toURI()).toString());
        builder.environment().merge("PATH", folder.toString(), (path, first) -> first + File.pathSeparator + path);
        Process process = builder.redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes());
        assertEquals(0, process.waitFor(), output);
        assertTrue(output.contains("all solved"), output);
    }
}

package org.qpblu.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qpblu.Problem;
import org.qpblu.Settings;
import org.qpblu.Solution;
import org.qpblu.Solver;
import org.qpblu.Status;
import org.qpblu.io.ProblemFiles;

class ExamplesTest {
    private static String run(int expectedStatus, String... args) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        PrintStream out = new PrintStream(bytes, true, UTF_8);
        int status = Examples.run(args, out, out);
        assertEquals(expectedStatus, status, bytes.toString(UTF_8));
        return bytes.toString(UTF_8);
    }

    @ParameterizedTest
    @CsvSource({
        "control 100, 0, 300 variables",
        "mpc 20 3, 0, 100 variables",
        "mpc 1 3, 0, 5 variables",
        "cartpole 10 3, 0, median",
        "cartpole 1 1, 0, 9 variables",
        "heat 3, 0, 54 variables",
        "heat 3 qr, 2, no kernel \"qr\"",
        "heat 501, 2, 500 points at most",
        "frontier 50 3, 0, holdings",
        "frontier 1 1, 0, holdings",
        "rebalance 30 5, 0, optimal",
        "--help, 0, usage",
        "simplex, 2, no example \"simplex\"",
        "mpc 0, 2, \"0\" is not",
        "mpc ten, 2, \"ten\" is not",
        "mpc-file 10, 2, cannot take 1"
    })
    void commandsReportWhatHappened(String line, int status, String expected) {
        String output = run(status, line.split(" "));
        assertTrue(output.contains(expected), output);
    }

    @Test
    void multigridHeatsTheCubeAsADirectKernelDoes() {
        Solution direct = new Heat(15).solve("ldl");
        Solution iterative = new Heat(15).solve("minres");
        assertEquals(Status.OPTIMAL, iterative.status());
        assertArrayEquals(direct.x(), iterative.x(), 1e-8);
        assertTrue(Arrays.stream(iterative.x()).anyMatch(heat -> heat == Heat.MOST_HEAT));
        assertEquals(0, iterative.statistics().kernelFallbacks());
    }

    @Test
    void warmQpsTakeFewerIterationsThanColdOnes() {
        Matcher totals = Pattern.compile("(\\d+) warm, (\\d+) cold").matcher(run(0, "sqp"));
        assertTrue(totals.find());
        assertTrue(Integer.parseInt(totals.group(1)) < Integer.parseInt(totals.group(2)), totals.group());
    }

    @Test
    void theControllerTracksItsTargetAndShiftedStartsChangeOnlyTheCost() {
        List<Mpc.Step> warm = new Mpc(60).simulate(70, true);
        List<Mpc.Step> cold = new Mpc(60).simulate(70, false);
        for (int time = 0; time < 70; time++) {
            assertEquals(Status.OPTIMAL, warm.get(time).status());
            assertEquals(cold.get(time).force(), warm.get(time).force(), 1e-6);
        }
        assertEquals(Mpc.MOST_FORCE, warm.get(0).force());
        assertEquals(1, warm.get(22).position(), 0.1);
        assertEquals(-1, warm.get(62).position(), 0.1);
        assertTrue(factorizations(warm) < factorizations(cold) / 2);
    }

    private static long factorizations(List<Mpc.Step> log) {
        return log.stream().mapToLong(step -> step.cost().factorizations()).sum();
    }

    @Test
    void theWrittenProblemIsTheLoopsFirst(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("mpc.qps");
        run(0, "mpc-file", "30", file.toString());
        Problem problem = ProblemFiles.read(file);
        assertEquals(150, problem.variables());
        try (Solver solver = Solver.create(problem, Settings.defaults())) {
            assertEquals(
                    new Mpc(30).simulate(1, true).get(0).force(), solver.solve().x()[0], 1e-9);
        }
    }

    @Test
    void theFrontierHasTheSlopeThatEachAppetiteImplies() {
        Frontier market = new Frontier(200);
        List<Frontier.Point> frontier =
                market.trace().breakpoints().stream().map(market::describe).toList();
        assertEquals(1, frontier.get(frontier.size() - 1).appetite());
        for (int k = 1; k < frontier.size(); k++) {
            Frontier.Point before = frontier.get(k - 1);
            Frontier.Point point = frontier.get(k);
            assertEquals(Status.OPTIMAL, point.solution().status());
            assertEquals(1, Arrays.stream(point.solution().x(), 0, 200).sum(), 1e-9);
            double gain = point.expectedReturn() - before.expectedReturn();
            double price = (Math.pow(point.risk(), 2) - Math.pow(before.risk(), 2)) / 2 / gain;
            // Between two corners the return is linear in the appetite, so the price is the mean appetite.
            assertTrue(gain > 0);
            assertEquals((before.appetite() + point.appetite()) / 2, price, 1e-7);
        }
        assertTrue(
                frontier.get(frontier.size() - 1).holdings() < frontier.get(0).holdings());
    }
}

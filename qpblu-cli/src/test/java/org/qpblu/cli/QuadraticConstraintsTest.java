package org.qpblu.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuadraticConstraintsTest {
    @TempDir
    Path folder;

    private Path lp(String text) throws IOException {
        return Samples.write(folder, "p.lp", text.replace('|', '\n') + "\nend\n");
    }

    /** The last three are nonconvex, but only the last has no convex Lagrangian at its solution. */
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            max|3 x + 4 y|st|[ x^2 + y^2 ] <= 4; optimal; 10
            min|x + [ 2 y^2 ] / 2|st|x - [ y^2 ] - 2 y >= 1|bounds|y free; optimal; 0.5
            min|x|st|[ x^2 + y^2 ] <= 4|x + y >= 1; optimal; 0
            min|[ 2 x^2 + 6 y^2 ] / 2|st|[ x^2 + y^2 ] = 4|bounds|x free|y free; optimal; 4
            min|-3 x - 4 y|st|[ x^2 + y^2 ] = 4; optimal; -10
            min|x + y|st|[ x * y ] >= 4|bounds|x >= 1|y >= 1; first-order-point; 4
            """)
    void onlyAProvenOptimumIsCalledOptimal(String text, String status, double objective) throws IOException {
        Path answer = folder.resolve("answer.json");
        Shell shell = Shell.run("solve", lp(text), "--solution", answer).exits(0);
        assertEquals(status, shell.value("status"));
        assertEquals(objective, shell.number("objective"), status.equals("optimal") ? 1e-9 : 1e-6);
        Shell.run("check", lp(text), answer, "--tolerance", "1e-6").exits(0);
        Files.writeString(answer, Files.readString(answer).replace("first-order-point", "optimal"));
        Shell.run("check", lp(text), answer).exits(status.equals("optimal") ? 0 : 1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            min|x|st|[ x^2 ] >= 4|bounds|-3 <= x <= 1|x >= 0.5; locally-infeasible
            """)
    void onlyProvenInfeasibilityIsCalledSo(String text, String status) throws IOException {
        assertEquals(status, Shell.run("solve", lp(text)).exits(3).value("status"));
    }

    @Test
    void checkSeesAViolatedQuadraticRow() throws IOException {
        Path file = lp("max|x|st|[ x^2 ] <= 4");
        assertEquals(
                "feasible",
                Shell.run("check", file, Samples.write(folder, "a", "x 2")).value("verdict"));
        assertEquals(
                "wrong",
                Shell.run("check", file, Samples.write(folder, "a", "x 2.1")).value("verdict"));
        Shell.run("convert", file, "-").refuses("quadratic constraints are not supported here");
    }

    /** Balls around random centres, some of which hold a planted point with a planted multiplier. */
    @Test
    void randomConvexProblemsReachTheirPlantedOptimum() throws IOException {
        for (int seed = 0; seed < Integer.getInteger("qpblu.cases", 30); seed++) {
            Random random = new Random(seed);
            int n = 2 + random.nextInt(20);
            double[] x = random.doubles(n, 0.5, 2).toArray();
            double[] cost = new double[n];
            StringBuilder rows = new StringBuilder();
            for (int i = 0; i < 2 + seed % 7; i++) {
                double multiplier = i % 2 == 0 ? Math.pow(10, random.nextInt(4) - 2) : 0;
                double unit = Math.pow(10, random.nextInt(7) - 3);
                double bound = multiplier > 0 ? 0 : 1;
                for (int j = 0; j < n; j++) {
                    double slope = random.nextDouble();
                    rows.append(" + " + unit * slope + " x" + j + " + [ " + unit + " x" + j + "^2 ]");
                    bound += (slope + x[j]) * x[j];
                    cost[j] += multiplier * (slope + 2 * x[j]);
                }
                rows.append(" <= " + unit * bound + "|");
            }
            StringBuilder objective = new StringBuilder();
            double best = 0;
            for (int j = 0; j < n; j++) {
                objective.append(" + " + cost[j] + " x" + j);
                best += cost[j] * x[j];
            }
            Shell shell = Shell.run("solve", lp("max|" + objective + "|st|" + rows));
            assertEquals("optimal", shell.value("status"), "case " + seed);
            assertEquals(best, shell.number("objective"), 1e-8 * best, "case " + seed);
        }
    }
}

package org.qpblu.sqp.ampl;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

class CuteDerivativesTest {
    @TestFactory
    Stream<DynamicTest> derivativesAgreeWithDifferences() throws IOException {
        Path folder = Path.of(System.getProperty("qpblu.data", ""), "nlp");
        assumeTrue(Files.isDirectory(folder) || System.getProperty("qpblu.requireData") != null);
        return Files.walk(folder)
                .filter(file -> file.toString().endsWith(".nl.gz"))
                .sorted()
                .map(file -> DynamicTest.dynamicTest(folder.relativize(file).toString(), () -> check(file)));
    }

    private static void check(Path file) throws IOException {
        NlProgram program = NlProgram.read(file);
        int n = program.variables();
        double[] lower = new double[n];
        double[] upper = new double[n];
        program.bounds(lower, upper, new double[program.rows()], new double[program.rows()]);
        Random random = new Random(1);
        double[] x = program.initialPoint();
        // Off the bounds and off round numbers, where kinks lie.
        for (int j = 0; j < n; j++) {
            double inside = Math.max(lower[j], Math.min(upper[j], x[j]));
            double step = (0.01 + 0.02 * random.nextDouble()) * Math.min(1, upper[j] - lower[j]);
            x[j] = inside + step < upper[j] ? inside + step : inside - step;
        }
        try {
            Differences.check(program, x, random);
        } catch (AssertionError e) {
            throw new AssertionError(file.getFileName() + ": " + e.getMessage(), e);
        }
    }
}

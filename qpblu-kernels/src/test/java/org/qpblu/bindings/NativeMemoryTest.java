package org.qpblu.bindings;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.Kernels;
import org.qpblu.spi.KktMatrix;

/** Measures the resident size of a JVM of its own, whose heap is touched in advance and cannot grow. */
class NativeMemoryTest {
    private static final int CYCLES = 10_000;
    private static final int WARM_UP = 2_000;

    /** A hundred bytes a cycle. The smallest block that a missing close would leave is several times that. */
    private static final long MOST_KILOBYTES = 1000;

    @ParameterizedTest
    @ValueSource(strings = {"umfpack", "superlu", "mumps", "pardiso"})
    void factoringAndClosingDoesNotGrowTheProcess(String name) throws Exception {
        long growth = growth(name, true);
        assertTrue(growth < MOST_KILOBYTES, name + " grew by " + growth + " kB");
    }

    @Test
    void theMeasurementSeesAMissingClose() throws Exception {
        assertTrue(growth("umfpack", false) > MOST_KILOBYTES);
    }

    private static long growth(String name, boolean close) throws IOException, InterruptedException {
        assumeTrue(Kernels.installed().stream()
                .anyMatch(k -> k.name().equals(name) && k.obstacle().isEmpty()));
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xms32m",
                        "-Xmx32m",
                        "-XX:+AlwaysPreTouch",
                        "-XX:+UseSerialGC",
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        NativeMemoryTest.class.getName(),
                        name,
                        String.valueOf(close))
                .redirectErrorStream(true)
                .start();
        String output = new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertEquals(0, child.waitFor(), output);
        List<String> lines = output.lines().toList();
        return Long.parseLong(lines.get(lines.size() - 1));
    }

    /** Prints by how many kilobytes the cycles grow this process. */
    public static void main(String[] args) throws IOException {
        Kernel kernel = Kernels.named(args[0]);
        long before = residentKilobytes();
        for (int cycle = -WARM_UP; cycle < CYCLES; cycle++) {
            before = cycle == 0 ? residentKilobytes() : before;
            KktMatrix matrix = matrix(cycle % 4 == 0);
            Factorization factors = kernel.create(KernelOptions.defaults());
            factors.analyse(matrix);
            if (factors.factor(matrix, () -> false) == Factorization.Result.FACTORED) {
                factors.solve(new double[] {1, 2, 3, 4});
            } else if (cycle % 4 != 0) {
                throw new AssertionError("a nonsingular matrix was not factored");
            }
            if (Boolean.parseBoolean(args[1])) {
                factors.close();
            }
        }
        System.out.println(residentKilobytes() - before);
    }

    private static KktMatrix matrix(boolean singular) {
        KktMatrix matrix = new KktMatrix();
        matrix.reset(2);
        for (int j = 0; j < 2; j++) {
            matrix.addColumn(j, 2);
            matrix.addEntry(2, 1);
            matrix.addEntry(3, singular || j == 0 ? 1 : -1);
        }
        matrix.addColumn(2, 0);
        matrix.addColumn(3, 0);
        return matrix;
    }

    private static long residentKilobytes() throws IOException {
        return Files.readAllLines(Path.of("/proc/self/status")).stream()
                .filter(line -> line.startsWith("VmRSS:"))
                .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                .sum();
    }
}

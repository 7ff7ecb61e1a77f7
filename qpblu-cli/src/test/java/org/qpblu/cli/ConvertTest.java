package org.qpblu.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qpblu.Problem;
import org.qpblu.io.ProblemFiles;

class ConvertTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"q.qps", "q.lp", "q.lp.gz", "q.mps.bz2"})
    void theStandardFormHasOnlyEqualitiesAndTheSameOptimum(String name) throws IOException {
        Path output = folder.resolve(name);
        Shell.run("convert", problem(), output, "--standard-form").exits(0);
        Problem converted = ProblemFiles.read(output);
        assertArrayEquals(converted.rowLower(), converted.rowUpper());
        assertEquals(Samples.objective(3), Shell.run("solve", output).exits(0).number("objective"), 1e-12);
    }

    @Test
    void theEndingOrTheOptionChoosesTheFormat() throws IOException {
        Shell.run("convert", problem(), folder.resolve("q.lp")).exits(0);
        assertEquals(
                Files.readString(folder.resolve("q.lp")),
                Shell.run("convert", problem(), "-", "--to", "lp").out());
        assertTrue(
                Shell.run("convert", folder.resolve("q.lp"), "-").exits(0).out().endsWith("ENDATA\n"));
    }

    @Test
    void neitherOverwritesTheProblemNorMisnamesItsFormat() throws IOException {
        Shell.run("convert", problem(), problem(), "--standard-form").refuses("would overwrite the problem");
        Shell.run("convert", problem(), folder.resolve("q.mtx.gz")).refuses("only QPS and LP are written");
        assertArrayEquals(new String[] {"p.qps"}, folder.toFile().list());
        Shell.run("convert", problem(), folder.resolve("q.mtx"), "--to", "qps").exits(0);
    }

    @Test
    void anotherSolversAnswerMayListTheVariableThatHoldsTheConstant() throws IOException {
        Path linear = Samples.write(folder, "l.lp", "min\n 2 x + 7\nst\n x >= 1\nend\n");
        assertTrue(Shell.run("convert", linear, "-").out().contains("qpblu_constant"));
        for (String answer : new String[] {"x 1\nqpblu_constant 1\n", "{\"x\": [1, 1]}"}) {
            Shell checked = Shell.run("check", linear, Samples.write(folder, "answer", answer));
            assertEquals("feasible", checked.exits(0).value("verdict"));
        }
    }

    @Test
    void takesTheHessianFromAMatrixFile() throws IOException {
        Path hessian = Samples.write(
                folder, "h.mtx", "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 2\n2 2 2\n");
        assertEquals(
                -1.5,
                Shell.run("solve", problem(), "--hessian", hessian).exits(0).number("objective"),
                1e-12);
        Shell.run("solve", Samples.portfolio(), "--hessian", hessian).refuses("h.mtx");
    }

    @Test
    void integerVariablesAreRelaxedOnlyOnRequest() throws IOException {
        Path file =
                Samples.write(folder, "i.qps", Samples.projection(3).replace("QUADOBJ", "BOUNDS\n UI b x 9\nQUADOBJ"));
        assertEquals(-3.5, Shell.run("solve", file).exits(0).number("objective"), 1e-9);
        assertEquals(
                Samples.objective(3),
                Shell.run("solve", file, "--relax-integrality").exits(0).number("objective"),
                1e-12);
    }

    private Path problem() throws IOException {
        return Samples.write(folder, "p.qps", Samples.projection(3));
    }
}

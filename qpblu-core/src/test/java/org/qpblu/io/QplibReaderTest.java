package org.qpblu.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qpblu.Domain;
import org.qpblu.Problem;
import org.qpblu.Settings;
import org.qpblu.Solver;

class QplibReaderTest extends ReadingTestBase {
    private static final String TEXT = """
            ! a comment
            plant
            QGL
            maximize
            3
            1
            2 # quadratic terms
            1 1 -4
            2 1 3
            1.5
            1
            3 -1
            7
            2
            1 1 2
            1 3 5
            1e10
            -1e10
            0
            9
            0
            0
            0
            1e10
            1
            2 6
            0
            0
            0
            0
            0
            0
            0
            0
            1
            2 cake
            0
            """;

    @Test
    void everyPartIsRead() throws IOException {
        Problem problem = read(TEXT);
        assertTrue(problem.isMaximization());
        assertEquals(-4, problem.hessian().get(0, 0));
        assertEquals(1.5, problem.hessian().get(1, 0));
        assertArrayEquals(new double[] {1.5, 1.5, -1}, problem.linear());
        assertEquals(7, problem.offset());
        assertEquals(5, problem.rowMatrix().get(0, 2));
        assertArrayEquals(new double[] {-Samples.INF}, problem.rowLower());
        assertArrayEquals(new double[] {9}, problem.rowUpper());
        assertArrayEquals(new double[] {Samples.INF, 6, Samples.INF}, problem.upper());
        assertEquals(List.of("x2", "cake", "x4", "e2"), names(problem));
        assertEquals(List.of(), warnings);
    }

    @Test
    void theRemarkGivesTheDialectAndItsAbsenceAWarning() throws IOException {
        Problem galahad = read(edit(TEXT, "quadratic terms", "nonzeros in H"));
        assertEquals(3, galahad.hessian().get(1, 0));
        assertEquals(List.of("x1", "cake", "x3", "c1"), names(galahad));
        String bare = edit(TEXT, " # quadratic terms", "");
        assertSameProblem(galahad, read(bare));
        assertWarned(9, "as by GALAHAD");
        assertEquals(1.5, read(edit(bare, "plant", "QPLIB_1")).hessian().get(1, 0));
        assertWarned(9, "as in QPLIB's files");
    }

    @Test
    void aBinaryProblemWithoutRowsLeavesOutTheirParts() throws IOException {
        byte[] text = "b\nLBN\nminimize\n2\n1\n0\n0\n1e20\n0\n0\n0\n0\n0\n0\n".getBytes(UTF_8);
        assertEquals(Domain.BINARY, read(text, options).domain(1));
        assertArrayEquals(
                new double[] {1, 1},
                read(text, options.withRelaxedIntegrality(true)).upper());
    }

    @Test
    void quadraticRowsAreTerms() throws IOException {
        String text = edit(edit(TEXT, "QGL", "QGQ"), "7|2|", "7|2|1 2 2 8|1 3 1 3|2|");
        assertEquals(
                List.of(new Qcqp.Term(0, 1, 1, 4), new Qcqp.Term(0, 2, 0, 1.5)),
                ProblemFiles.readQcqp(file("p", text), options).terms());
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            maximize|3; maximize|2000000000; 5; the number of variables
            2 1 3; 4 1 3; 9; from 1 to 3
            2 # quad; 3 # quad; 10; is a count above it wrong?
            1 3 5; 1 3 inf; 16; must be finite
            2 6|0|0; 2 6|3|0; 27; must be 0, 1 or 2
            2 6; 2 -6; 26; --lenient
            2 cake; 2 x2; 36; two variables are named "x2"
            """)
    void faultsNameTheirLine(String from, String to, int line, String cause) {
        assertRefused(() -> read(edit(TEXT, from, to)), line, cause);
    }

    @Test
    void aTruncatedFileIsRefused() {
        for (int end = TEXT.length() - 3; end > 0; end--) {
            String cut = TEXT.substring(0, end);
            assertThrows(FileFormatException.class, () -> read(cut), cut);
        }
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            qplib-format/QPLIB_8616.qplib.gz, 245.0685978
            other-tools/pyomo-h-only.mps, 1.775
            other-tools/objsen.mps, 4
            other-tools/one-line.lp, 2
            """)
    void filesOfOtherToolsHaveTheirKnownOptima(String name, double objective) throws IOException {
        Problem problem = ProblemFiles.read(data(name), options);
        assertEquals(objective, Solver.solveOnce(problem, Settings.defaults()).objective(), 1e-7);
    }
}

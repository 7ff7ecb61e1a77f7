package org.qpblu.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qpblu.Problem;
import org.qpblu.matrix.SparseMatrix;

class LpReaderTest extends ReadingTestBase {
    private static final String LP = Samples.LP;

    @Test
    void readsEveryFeature() throws IOException {
        assertIsSample(read(LP));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            Maximize| profit:; MAX
            Subject To; s.t.
            Subject To; SUCH   THAT\\ the rows
            Subject To|; `st `
            oven: 2 bread + 1.25 cake <= 10; oven : 2bread+125e-2cake=<1e1
            oven: 2 bread + 1.25 cake <= 10; oven:|2|bread|+|1.25 * cake|<|10
            bread >= -1; -1 <= bread
            bread >= -1; bread + 3 => 2
            bread >= -1; bread\u00a0>= \u22121
            bread >= -1; -1 <= bread <= +INF
            cake - 4 rolls = 0|; `cake + - 4 rolls == 0 `
            2 <= rolls + 0.001 jam <= 6; 6 >= rolls + .001 jam >= 2
            bread * cake; 0.25 bread*cake + 0.75 cake * bread
            bread^2; bread * bread
            + [ -2 bread^2 + bread * cake - 6 cake ^ 2 ] / 2; -[2bread^2-bread*cake+6cake^2]/2
            bread <= 4; 4 >= bread
            cake free; -1e30 <= cake <= infinity
            -inf <= rolls <= 9; rolls >= -Infinity| rolls <= 9
            End|; bin|gen|semi|sos|end
            """)
    void dialectsGiveTheSameProblem(String from, String to) throws IOException {
        assertIsSample(read(edit(LP, from, to)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"x[1,-2]", "x[a][b]", "x(1)", "e1", "d2", "end", "bin", "min", "a.b/c", "gr\u00fcn", "inflow"})
    void namesMayLookLikeOtherThings(String name) throws IOException {
        Problem problem = read(LP.replace("cake", name).replace("oven", name).replace("blend: ", "blend: 1 "));
        assertSameButForRowBounds(Samples.problem(), problem);
        assertEquals(name, problem.variableName(1));
        assertEquals(name, problem.rowName(0));
    }

    @Test
    void rowsNeedNeitherNamesNorTerms() throws IOException {
        Problem problem = read("min\n x\nst\n x >= 1\n -x >= -5\n 0 x <= 2\n 0 >= -3\n - 2 x = 4\n last: <= 7\nend\n");
        assertEquals(SparseMatrix.fromDense(new double[][] {{1}, {-1}, {0}, {0}, {-2}, {0}}), problem.rowMatrix());
        assertArrayEquals(new double[] {1, -5, -Samples.INF, -3, 4, -Samples.INF}, problem.rowLower());
        assertArrayEquals(new double[] {Samples.INF, Samples.INF, 2, Samples.INF, 4, 7}, problem.rowUpper());
        assertEquals(List.of("x", "c1", "c2", "c3", "c4", "c5", "last"), names(problem));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            -2 bread^2 + bread * cake - 6 cake ^ 2 ] / 2; -bread^2 + 0.5 bread * cake - 3 cake^2 ]; 4; not halved
            2 bread +; bread + bread +; 6; the values are added
            1.25; 0.125D+01; 6; Fortran exponent
            End; End|stray; 16; after End is ignored
            """)
    void doubtfulReadingsWarn(String from, String to, int line, String warning) throws IOException {
        assertSameProblem(Samples.problem(), read(edit(LP, from, to)));
        assertWarned(line, warning);
    }

    @Test
    void aMistypedBoundWarns() throws IOException {
        assertEquals(5, read(edit(LP, "jam = 2", "jma = 2")).variables());
        assertWarned(14, "\"jma\" is in no row");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            2 bread + 1.25; 2 bread 1.25; 6; expected <=, >= or =, but found "1.25"
            1.25; 1,25; 6; no commas
            1.25; 1e999; 6; must be finite
            <= 10; <= 10 jam; 6; the end of the row
            <= 10; <= jam; 6; expected a number
            2 bread + 1.25 cake; [ bread^2 ]; 6; quadratic constraints are not supported here: row "oven"
            bread >= -1; jam = 1 -> bread >= -1; 7; indicator constraints
            3.5 bread; 3.5 bread^2; 3; in brackets
            bread^2; bread^3; 4; expected ^2
            ] / 2; ] / 4; 4; expected 2
            jam <= 6; jam >= 6; 9; both be <=
            jam <= 6; jam <= 1; 9; row "window" has the lower bound 2.0 above
            bread <= 4; bread <= -4; 11; variable "bread" has the lower bound 0.0 above
            End; SOS| s1: S1:: jam:1|End; 16; special ordered sets
            End; Minimize| jam|End; 15; multiple objectives
            End|; ``; 14; truncated
            \\Problem name: plant|Maximize; max: 3 x; 1; lp_solve
            """)
    void faultsNameTheirLine(String from, String to, int line, String cause) {
        assertRefused(() -> read(edit(LP, from, to)), line, cause);
    }

    @Test
    void relaxedBinariesLieBetweenZeroAndOne() throws IOException {
        Problem problem = read(
                edit(LP, "End", "Binaries| cake|Generals| bread|End").getBytes(UTF_8),
                options.withRelaxedIntegrality(true));
        assertArrayEquals(new double[] {0, 0, -Samples.INF, 2}, problem.lower());
        assertArrayEquals(new double[] {4, 1, 9, 2}, problem.upper());
    }
}

package org.qpblu.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qpblu.Problem;
import org.qpblu.io.text.BadInputException;
import org.qpblu.matrix.SparseMatrix;

class MatrixFilesTest extends ReadingTestBase {
    private static final SparseMatrix A = SparseMatrix.fromDense(new double[][] {{1, 0, -2.5}, {0, 3, 4}});
    private static final String BANNER = "%%MatrixMarket matrix ";

    private SparseMatrix matrix(String text) throws IOException {
        try {
            return Readers.matrix(file("m", text), options.policy()).toMatrix();
        } catch (BadInputException e) {
            throw new FileFormatException(e);
        }
    }

    private void vector(String name, String... values) throws IOException {
        file(name, BANNER + "array real general\n" + values.length + " 1\n" + String.join("\n", values) + "\n");
    }

    @Test
    void readsMatrixMarket() throws IOException {
        assertEquals(A, matrix(Samples.MATRIX_MARKET));
        assertEquals(A, matrix(BANNER + "ARRAY Real General\n2 3\n1\n0\n0\n3\n\n-2.5 % note\n4\n"));
        assertEquals(
                SparseMatrix.fromDense(new double[][] {{1, 2}, {2, 3}}),
                matrix(BANNER + "array integer symmetric\n2 2\n1\n2\n3\n"));
        assertEquals(
                SparseMatrix.fromDense(new double[][] {{0, -5}, {5, 0}}),
                matrix(BANNER + "array real skew-symmetric\n2 2\n5\n"));
        assertEquals(List.of(), warnings);
        assertEquals(
                1, matrix(BANNER + "coordinate pattern symmetric\n2 2 1\n2 1\n").get(0, 1));
        assertWarned(1, "every entry is 1");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            key; key
            `A small matrix                                                          key`; ``
            1212; 1 2 1 2
            ` 3.000E+00`; 30.000D-01
            ` 3.000E+00`; ` 3.000+000`
            ` 3.000E+00`; ` 3.000E 00`
            ` 3.000E+00`; `    30.000`
            (1P,2E10.3); (2(1x,d9.3))
            """)
    void readsFortranFields(String from, String to) throws IOException {
        assertEquals(A, matrix(edit(Samples.RUTHERFORD_BOEING, from, to)));
        assertEquals(List.of(), warnings);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            real; complex; 1; complex
            general; symmetric; 3; must be square
            2 3 4|1; 2 3 5|1; 7; truncated
            2 3 4|1; 2 3 3|1; 7; more entries
            2 3 4|1; 2000000000 3 4|1; 3; the number of rows
            2 3 4|1; 2 3 999999999|1; 7; truncated
            2 2 3; 0 2 3; 5; from 1 to 2
            2 2 3; 2 2; 5; expected 3 numbers
            2 2 3; 2 2 inf; 5; must be finite
            """)
    void matrixMarketFaultsNameTheirLine(String from, String to, int line, String cause) {
        assertRefused(() -> matrix(edit(Samples.MATRIX_MARKET, from, to)), line, cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            rra; rse; 3; elemental
            (4I1); (4Q1); 4; the format of the row indices
            1 2 3 5; 1 3 2 5; 5; column pointers
            1 2 3 5; 1 2 3 4; 5; column pointers
            1212; 1213; 6; row indices
            1212; 12121; 6; holds more
            -2.500E+00 4.000E+00|; ``; 7; truncated
            """)
    void rutherfordBoeingFaultsNameTheirLine(String from, String to, int line, String cause) {
        assertRefused(() -> matrix(edit(Samples.RUTHERFORD_BOEING, from, to)), line, cause);
    }

    @ParameterizedTest
    @ValueSource(strings = {"p.mtx", "p.rb"})
    void readsTheCollectionForm(String name) throws IOException {
        Path a = file(name, name.endsWith("rb") ? Samples.RUTHERFORD_BOEING : Samples.MATRIX_MARKET);
        assertRefused(() -> ProblemFiles.read(a, options), 0, "p_b.mtx");
        vector("p_b.mtx", "5", "0");
        vector("p_c.mtx", "1", "0", "-1");
        vector("p_lo.mtx", "0", "-1e308", "-Inf");
        vector("p_hi.mtx", "1e308", "7", "8");
        assertEquals(0, ProblemFiles.read(a, options).offset());
        assertWarned(0, "no p_z0.mtx");
        vector("p_z0.mtx", "2.5");
        Problem expected = Problem.builder(3)
                .name("p")
                .offset(2.5)
                .linear(new double[] {1, 0, -1})
                .rows(A, new double[] {5, 0}, new double[] {5, 0})
                .bounds(new double[] {0, -Samples.INF, -Samples.INF}, new double[] {Samples.INF, 7, 8})
                .build();
        assertSameProblem(expected, ProblemFiles.read(a, options));
        assertSameProblem(expected, ProblemFiles.read(folder, options));
        assertEquals(List.of(), warnings);

        vector("p_lo.mtx", "1e308", "0", "0");
        assertEquals(-Samples.INF, ProblemFiles.read(a, options).lower()[0]);
        assertWarned(3, "read as free");
        vector("p_lo.mtx", "0", "9", "0");
        assertRefused(() -> ProblemFiles.read(a, options), 4, "variable 2 has the lower bound 9.0 above");
        vector("p_c.mtx", "1", "0");
        assertRefused(() -> ProblemFiles.read(a, options), 2, "a vector of length 3");
        assertRefused(() -> read(Samples.MATRIX_MARKET), 1, "give it as a file");
    }

    @Test
    void takesTheHessianFromAnotherFile() throws IOException {
        byte[] problem = Samples.QPS.getBytes(UTF_8);
        String lower = BANNER + "coordinate real symmetric\n4 4 2\n1 1 2\n4 1 -1\n";
        ReadOptions withHessian = options.withHessian(file("h.mtx", lower));
        assertArrayEquals(
                new double[] {-2, 0, 0, -1},
                read(problem, withHessian).hessian().multiply(new double[] {1, 2, 3, 4}));
        assertWarned(0, "replaces the H");
        file("h.mtx", edit(lower, "symmetric", "general"));
        assertRefused(() -> read(problem, withHessian), 4, "not symmetric");
        file("h.mtx", edit(lower, "4 4 2", "5 5 2"));
        assertRefused(() -> read(problem, withHessian), 2, "the problem has 4 variables");
        file("h.mtx", Samples.QPS);
        assertRefused(() -> read(problem, withHessian), 1, "expected a Matrix Market");
    }

    @ParameterizedTest
    @CsvSource({
        "rb/bcsstk01.rb.gz, rb/bcsstk01.rsa.gz",
        "rb/west0479.rb.gz, rb/west0479.rua.gz",
        "rb/lp_afiro.rra.gz, lp_afiro/lp_afiro.mtx.gz"
    })
    void twoPublishedFormsOfAMatrixAgree(String first, String second) throws IOException {
        assertEquals(
                Readers.matrix(data("matrix-files/" + first), options.policy()).toMatrix(),
                Readers.matrix(data("matrix-files/" + second), options.policy()).toMatrix());
    }

    @Test
    void aHarwellBoeingFileMayHoldItsRightHandSide() throws IOException {
        assertArrayEquals(
                ProblemFiles.read(data("matrix-files/lp_afiro"), options).rowLower(),
                ProblemFiles.read(data("matrix-files/rb/lp_afiro.rra.gz"), options)
                        .rowLower());
    }
}

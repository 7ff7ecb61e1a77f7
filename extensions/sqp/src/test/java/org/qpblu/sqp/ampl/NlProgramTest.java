package org.qpblu.sqp.ampl;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qpblu.Problem;

class NlProgramTest {
    private static final double INF = Double.POSITIVE_INFINITY;

    /** With u = 2x + xy: maximize 3y + sin(u) - 7 subject to 1 <= u^2 + x <= 9 and 5y + exp(u) = 4. */
    private static final NlText SAMPLE = new NlText(
            2,
            2,
            1,
            "F0 0 1 gamma|S4 1 weight|1 2.5|S1 1 tier|0 3|V2 1 0|0 2.0|o2|v0|v1|C0|o5|v2|s2|J1 1|1 5.0|C1|o44|v2|"
                    + "O0 1|o1|o41|v2|l7|d1|1 -1.5|x1|1 0.25|r|@0 1.0 9.0|@4 4.0|b|@2 -1.0|@1 1.0e20|k1|0|"
                    + "J0 1|0 1.0|G0 1|1 3.0|");

    @TempDir
    Path folder;

    private NlProgram read(String text) throws IOException {
        return NlProgram.read(Files.writeString(folder.resolve("p.nl"), text));
    }

    private NlProgram read(byte[] bytes) throws IOException {
        return NlProgram.read(Files.write(folder.resolve("p.nl"), bytes));
    }

    @Test
    void textAndEveryBinaryFormHoldTheSameProgram() throws IOException {
        for (NlProgram p : List.of(
                read(SAMPLE.text()),
                read(SAMPLE.text().replace("\n", "\t# a remark\r\n")),
                read(SAMPLE.binary('b', ByteOrder.LITTLE_ENDIAN)),
                read(SAMPLE.binary('b', ByteOrder.BIG_ENDIAN)),
                read(SAMPLE.binary('z', ByteOrder.LITTLE_ENDIAN)))) {
            double[] x = {0.5, 1};
            double[] c = new double[2];
            p.constraints(x, c);
            assertArrayEquals(new double[] {2.75, 5 + Math.exp(1.5)}, c, 1e-15);
            assertEquals(4 - Math.sin(1.5), p.objective(x), 1e-15);
            assertTrue(p.maximizes() && p.asProblem().isEmpty());
            assertArrayEquals(new double[] {0, 0.25}, p.initialPoint());
            assertArrayEquals(new double[] {0, 1.5}, p.initialMultipliers(), 1e-15);
            assertArrayEquals(new double[] {0, 2.5}, p.variableSuffix("weight").orElseThrow());
            assertArrayEquals(new double[] {3, 0}, p.rowSuffix("tier").orElseThrow());
            double[][] bounds = new double[4][2];
            p.bounds(bounds[0], bounds[1], bounds[2], bounds[3]);
            assertArrayEquals(new double[][] {{-1, -INF}, {INF, INF}, {1, 4}, {9, 4}}, bounds);
            Differences.check(p, x, new Random(1));
        }
    }

    /** At x = 0.3 and y = 1.7. The values are Python's. */
    @ParameterizedTest
    @CsvSource(textBlock = """
            o3 v0 v1, 0.17647058823529413
            o3 n2 v1, 1.1764705882352942
            o5 v0 v1, 0.12915348607498026
            o5 n2 v0, 1.2311444133449163
            o5 o16 v0 n3, -0.026999999999999996
            o5 v0 n-1.5, 6.0858061945018465
            o6 v1 v0, 1.4
            o6 v0 v1, 0
            o11 3 v1 v0 n4, 0.3
            o12 3 v0 v1 n1, 1.7
            o15 o1 v0 v1, 1.4
            o48 v0 o16 v1, 2.9669204545815537
            o52 v1, 1.123230982587296
            o79 v0, 0.574442516811659
            o80 o16 v0 v1, -0.12915348607498026
            o37 v0, 0.2913126124515909
            o38 v0, 0.30933624960962325
            o39 v0, 0.5477225575051661
            o40 v0, 0.3045202934471426
            o41 v0, 0.29552020666133955
            o42 v0, -0.5228787452803376
            o43 v0, -1.2039728043259361
            o44 v0, 1.3498588075760032
            o45 v0, 1.0453385141288605
            o46 v0, 0.955336489125606
            o47 v0, 0.30951960420311175
            o49 v0, 0.2914567944778671
            o50 v0, 0.29567304756342244
            o51 v0, 0.3046926540153975
            o53 v0, 1.2661036727794992
            o35 o22 v0 v1 o44 v0 o39 o16 v1, 1.3498588075760032
            o35 o21 o28 v0 n1 o29 o43 o16 v0 n0 o43 o16 v0 v1, 1.7
            o35 o70 3 o23 v0 v1 o30 v0 v1 o34 o24 v0 v1 v0 v1, 0.3
            o35 o71 2 o29 v0 v1 o20 n0 n0 v0 v1, 1.7
            """)
    void eachOperatorHasItsValueAndDerivatives(String expression, double value) throws IOException {
        // Inside a product, so that second derivatives pass through the operator too.
        NlProgram p = read(NlText.ofObjective(2, "o2 v1 " + expression).text());
        double[] x = {0.3, 1.7};
        assertEquals(1.7 * value, p.objective(x), 1e-14);
        Differences.check(p, x, new Random(1));
    }

    @Test
    void randomGraphsWithSharedPartsHaveExactDerivatives() throws IOException {
        for (int seed = 0; seed < 200; seed++) {
            Random random = new Random(seed);
            StringBuilder body = new StringBuilder();
            for (int k = 5; k < 11; k++) {
                body.append("V" + k + " 1 0|" + random.nextInt(k) + " 0.5|" + expression(random, k, 2));
            }
            for (int i = 0; i < 4; i++) {
                body.append("C" + i + "|" + expression(random, 11, i));
            }
            body.append("O0 0|" + expression(random, 11, 3) + "r|@3|@3|@3|@3|b|@3|@3|@3|@3|@3|");
            NlProgram p = read(new NlText(5, 4, 6, body.toString()).text());
            Differences.check(p, random.doubles(5, -0.5, 0.5).toArray(), random);
        }
    }

    private static String expression(Random random, int variables, int depth) {
        if (depth == 0) {
            return random.nextInt(5) == 0 ? "n0.7|" : "v" + random.nextInt(variables) + "|";
        }
        int code = new int[] {0, 1, 2, 2, 16, 41, 49}[random.nextInt(7)];
        String first = expression(random, variables, depth - 1);
        return "o" + code + "|" + first + (code < 16 ? expression(random, variables, random.nextInt(depth)) : "");
    }

    @Test
    void aDerivativeThatDoesNotExistIsNotCalledZero() throws IOException {
        double[] gradient = new double[1];
        read(NlText.ofObjective(1, "o5 o39 v0 n2").text()).gradient(new double[1], gradient);
        assertTrue(Double.isNaN(gradient[0]));
    }

    @Test
    void anExpressionMayHaveAnyDepth() throws IOException {
        int depth = 300_000;
        double expected = 1;
        for (int k = 0; k < depth; k++) {
            expected = Math.sin(expected);
        }
        NlProgram p = read(NlText.ofObjective(1, "o41 ".repeat(depth) + "v0").text());
        assertEquals(expected, p.objective(new double[] {1}), 1e-12);
        Differences.check(p, new double[] {1e-3}, new Random(1));
    }

    @Test
    void aNestedDifferenceOfManySquaresHasADiagonalHessian() throws IOException {
        int n = 50_000;
        String chain =
                IntStream.range(0, n).mapToObj(j -> "o1 o5 v" + j + " n2 ").collect(Collectors.joining());
        NlProgram p = read(NlText.ofObjective(n, chain + "n0").text());
        double[] h = new double[p.hessianPattern().rows().length];
        p.hessian(new double[n], 1, new double[0], h);
        assertArrayEquals(
                IntStream.range(0, n).mapToDouble(j -> j % 2 == 0 ? 2 : -2).toArray(), h);
    }

    @Test
    void aHugeDenseHessianIsGivenOnlyByItsProducts() throws IOException {
        int n = 50_000;
        String sum = IntStream.range(0, n).mapToObj(j -> " v" + j).collect(Collectors.joining());
        NlProgram p = read(NlText.ofObjective(n, "o5 o54 " + n + sum + " n2").text());
        assertNull(p.hessianPattern());
        double[] ones = new double[n];
        Arrays.fill(ones, 1);
        double[] product = new double[n];
        p.hessianProduct(ones, 1, new double[0], ones, product);
        assertEquals(2.0 * n, product[7]);
    }

    @Test
    void aQpIsRecognizedHoweverItIsWritten() throws IOException {
        // Maximize x (3 - y) - (x - 1)^2 / 4 subject to 2 (x + 1) + y <= 8.
        String body = "C0|o2|n2|o0|v0|n1|O0 1|o1|o2|v0|o1|n3|v1|o3|o5|o0|v0|n-1|n2|n4|r|@1 8|b|@3|@3|J0 1|1 1|";
        Files.writeString(folder.resolve("p.col"), "x\ny\n");
        Files.writeString(folder.resolve("p.row"), "cap\nprofit\n");
        Problem qp = read(new NlText(2, 1, 0, body).text()).asProblem().orElseThrow();
        assertTrue(qp.isMaximization());
        assertEquals(-0.25, qp.offset());
        assertArrayEquals(new double[] {3.5, 0}, qp.linear(), 1e-15);
        assertArrayEquals(new double[] {-0.5, -1}, qp.hessian().multiply(new double[] {1, 0}));
        assertArrayEquals(new double[] {2, 1}, qp.rowMatrix().values());
        assertArrayEquals(new double[] {6}, qp.rowUpper());
        assertEquals(List.of("y", "cap"), List.of(qp.variableName(1), qp.rowName(0)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            g3; x3; :1: expected the g or b
            g3; g12; :1: the header has 12 options
            2 2 1 0 0; 2000000000 2 1 0 0; :2: a file of
            2 2 1 0 0; 2 99999999999 1 0 0; :2: expected a whole number
            2 2 1 0 0; 2 -2 1 0 0; cannot hold -2 constraints
            2 2 1 0 0; 2 2; :2: expected a whole number
            2 2 1 0 0; 2 2 1 0 0 1; logical constraints
            2 1| 0 0; 2 1 1| 0 0; complementarity
            1| 0 0 0 0 0; 1| 0 0 1 0 0; integer variables are not supported, and "v1" is one
            1| 0 0 0 0 0; 1| 9 0 0 0 0; more integer variables than
            0| 0 0| 0 0; 0| 9 0| 0 0; ends after 3 of the 9 nonzeros
            o44; o13; :28: the operator o13 (floor)
            o44; o64; piecewise-linear
            o44; o999; unknown
            o44; f0 1; the imported function "gamma"
            o44; o54|2000000000; cannot hold
            weight; sosno; special ordered sets
            v1|C0; v2|C0; used before its definition
            v1|C0; v3|C0; there is no variable 3
            C1; C0; constraint 0 has this segment twice
            5.0; 5,0; expected a number, but found "5,0"
            0 1.0 9.0; 0 1.0 -9.0; constraint 0 has the bounds 1.0 and -9.0
            """)
    void refusalsNameTheirCause(String from, String to, String cause) {
        String text = SAMPLE.text().replace(from.replace('|', '\n'), to.replace('|', '\n'));
        String message = assertThrows(IOException.class, () -> read(text)).getMessage();
        assertTrue(message.contains(cause), message);
    }

    @Test
    void aTruncatedFileIsRefusedAndADamagedOneNeverCrashes() {
        String whole = SAMPLE.text().replace("0\n 0 0\n 0 0", "0\n 2 1\n 0 0");
        for (int end = 0; end < whole.length(); end++) {
            String cut = whole.substring(0, end);
            assertThrows(IOException.class, () -> read(cut), cut);
        }
        Random random = new Random(1);
        for (int trial = 0; trial < 2000; trial++) {
            byte[] bytes = trial % 2 == 0 ? whole.getBytes() : SAMPLE.binary('b', ByteOrder.LITTLE_ENDIAN);
            bytes[random.nextInt(bytes.length)] = (byte) (trial % 4 < 2 ? random.nextInt() : '0' + random.nextInt(10));
            try {
                NlProgram p = read(bytes);
                p.gradient(p.initialPoint(), new double[p.variables()]);
                p.hessianPattern();
            } catch (IOException e) {
                assertTrue(e.getMessage().contains("p.nl"), e.getMessage());
            }
        }
    }
}

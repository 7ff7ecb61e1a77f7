package org.qpblu.io;

import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qpblu.Problem;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.matrix.Triplets;

class RoundTripTest extends ReadingTestBase {
    private static final double INF = Samples.INF;

    /** Files above this size take part only with -Dqpblu.exhaustive=true. */
    private static final long QUICK_BYTES = 12_000;

    private static final List<String> AWKWARD_NAMES = List.of(
            "",
            "a b",
            "a_b",
            "a_b_2",
            "obj",
            "RHS",
            "BND",
            "ENDATA",
            "'MARKER'",
            "MARKER",
            "12",
            "1e5",
            ".5",
            "$a",
            "*",
            "#",
            "inf",
            "Free",
            "end",
            "st",
            "subject",
            "to",
            "x[1]",
            "a-b",
            "a:b",
            "a\\b",
            "a\nb",
            "\u00e9",
            "\ud800",
            "constraints",
            "name",
            "a\u200bb",
            "ab",
            "qpblu_constant",
            "qpblu_upper_1",
            "n".repeat(5000));

    private Problem through(boolean lp, Problem problem) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        if (lp) {
            ProblemFiles.writeLp(problem, out, renamed -> {});
        } else {
            ProblemFiles.writeQps(problem, out, renamed -> {});
        }
        return read(out.toByteArray(), options);
    }

    private void assertSurvives(Problem problem) throws IOException {
        warnings.clear();
        for (boolean lp : new boolean[] {false, true}) {
            Problem copy = through(lp, problem);
            assertSameButForRowBounds(problem, copy);
            double[][] bounds = {problem.rowLower(), problem.rowUpper(), copy.rowLower(), copy.rowUpper()};
            for (int i = 0; i < problem.rows(); i++) {
                double width = bounds[1][i] - bounds[0][i];
                double rounding = lp || width == 0 || width == INF ? 0 : Math.ulp(width);
                assertEquals(bounds[0][i], bounds[2][i], rounding);
                assertEquals(bounds[1][i], bounds[3][i], rounding);
            }
        }
        assertEquals(List.of(), warnings);
    }

    @ParameterizedTest
    @CsvSource({"p.qps, NAME", "p.LP, \\Problem", "p, NAME"})
    void theFileNameChoosesTheFormat(String name, String start) throws IOException {
        Path file = folder.resolve(name);
        ProblemFiles.write(Samples.problem(), file, warnings::add);
        assertTrue(Files.readString(file).startsWith(start));
        assertIsSample(ProblemFiles.read(file, options));
    }

    @Test
    void changedNamesAreReported() throws IOException {
        Path file = folder.resolve("p.lp");
        ProblemFiles.write(
                Samples.problem().toBuilder()
                        .variableNames(List.of("a b", "a_b", "7", "x[1]"))
                        .build(),
                file,
                warnings::add);
        assertWarned(0, "\"a b\" is repeated or not allowed in this format, and is written as \"a_b_2\" (and 2 more");
        assertEquals(
                List.of("a_b_2", "a_b", "_7", "x(1)"),
                names(ProblemFiles.read(file)).subList(0, 4));
    }

    @Test
    void rowsAndColumnsKeepTheNamesThatSetsUsuallyHave() throws IOException {
        Problem problem = Samples.problem().toBuilder()
                .variableNames(List.of("BND", "BND_2", "RHS", "RNG"))
                .rowNames(List.of("RHS", "RNG", "BND", "NAME"))
                .build();
        assertSameProblem(problem, through(false, problem));
    }

    @Test
    void standInsLeaveNoTrace() throws IOException {
        Problem linear =
                Samples.problem().toBuilder().hessian(SymmetricMatrix.zero(4)).build();
        assertSameProblem(linear, through(false, linear));
        assertSameProblem(linear, through(true, linear));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            0.001 jam <= 6; 0.002 jam <= 6; 4; 5
            jam <= 6; jam <= 1; 4; 5
            jam <= 6; jam >= 6; 4; 5
            jam >= 2; jam = 2; 4; 5
            qpblu_constant = 1; qpblu_constant = 2; 5; 4
            bread >= -1; bread + qpblu_constant >= -1; 5; 4
            """)
    void anEditedStandInIsReadAsItStands(String from, String to, int variables, int rows) throws IOException {
        Path file = folder.resolve("p.lp");
        ProblemFiles.write(
                Samples.problem().toBuilder().hessian(SymmetricMatrix.zero(4)).build(), file);
        Problem edited = read(edit(Files.readString(file), from, to));
        assertEquals(List.of(variables, rows), List.of(edited.variables(), edited.rows()));
    }

    @Test
    void randomProblemsKeepTheirBits() throws IOException {
        Random random = new Random(3);
        for (int trial = 0; trial < 1500; trial++) {
            int n = random.nextInt(6);
            int m = random.nextInt(6);
            Triplets a = new Triplets();
            Triplets h = new Triplets();
            double[] c = new double[n];
            for (int j = 0; j < n; j++) {
                c[j] = random.nextInt(3) == 0 ? (random.nextBoolean() ? 0 : -0.0) : number(random);
                for (int i = random.nextInt(3); i < m; i += 1 + random.nextInt(3)) {
                    a.add(i, j, random.nextInt(9) == 0 ? 0 : number(random));
                }
                for (int i = j + random.nextInt(3); i < n; i += 1 + random.nextInt(3)) {
                    h.add(i, j, random.nextInt(9) == 0 ? 0 : number(random));
                }
            }
            double[][] bounds = bounds(random, n);
            double[][] rows = bounds(random, m);
            assertSurvives(Problem.builder(n)
                    .maximize(random.nextBoolean())
                    .offset(random.nextBoolean() ? 0 : number(random))
                    .linear(c)
                    .hessian(SymmetricMatrix.fromLowerTriangle(h.toMatrix(n, n)))
                    .rows(a.toMatrix(m, n), rows[0], rows[1])
                    .bounds(bounds[0], bounds[1])
                    .variableNames(awkwardNames(random, n))
                    .rowNames(awkwardNames(random, m))
                    .build());
        }
    }

    @Test
    void testProblemsKeepTheirBits() throws IOException {
        long largest = Boolean.getBoolean("qpblu.exhaustive") ? Long.MAX_VALUE : QUICK_BYTES;
        Set<String> paths = new TreeSet<>(Set.of("matrix-files/lp_afiro", "matrix-files/ex3sta1"));
        Files.readAllLines(data("expected.csv")).stream().skip(1).forEach(row -> paths.add(row.split(",", -1)[2]));
        int count = 0;
        for (String name : paths) {
            Path path = data(name);
            boolean sequence = name.startsWith("sequences");
            if ((sequence ? Long.MAX_VALUE : Files.size(path)) <= largest) {
                for (Problem problem : sequence
                        ? ProblemFiles.readSequence(path, options)
                        : List.of(ProblemFiles.read(path, options.withRelaxedIntegrality(true)))) {
                    assertAll(name, () -> assertSurvives(problem));
                    count++;
                }
            }
        }
        assertTrue(count > 100, count + " problems");
    }

    private static List<String> awkwardNames(Random random, int count) {
        return random.ints(count, 0, AWKWARD_NAMES.size())
                .mapToObj(AWKWARD_NAMES::get)
                .toList();
    }

    private static double number(Random random) {
        double size =
                switch (random.nextInt(8)) {
                    case 0 -> Double.MAX_VALUE;
                    case 1 -> Double.MIN_VALUE;
                    case 2, 3 -> 1 + random.nextInt(100);
                    default -> Math.scalb(1 + random.nextDouble(), random.nextInt(160) - 80);
                };
        return random.nextBoolean() ? size : -size;
    }

    private static double[][] bounds(Random random, int count) {
        double[][] bounds = new double[2][count];
        for (int k = 0; k < count; k++) {
            double first = random.nextInt(3) == 0 ? 0 : number(random) % 1e19;
            double second = random.nextInt(4) == 0 ? first : number(random) % 1e19;
            bounds[0][k] = random.nextInt(3) == 0 ? -INF : Math.min(first, second);
            bounds[1][k] = random.nextInt(3) == 0 ? INF : Math.max(first, second);
        }
        return bounds;
    }
}

package org.qpblu.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.qpblu.Domain;
import org.qpblu.Problem;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.matrix.Triplets;

/** What we write has the same optimum in the readers of other solvers. The problems are built around that optimum. */
class OtherSolversTest extends ReadingTestBase {
    private static final double INF = Samples.INF;
    private static final int TRIALS = Integer.getInteger("qpblu.readerTrials", 4);

    private static final String AWKWARD = """
            RHS RHS_2 BND BND_2 RNG RANGES BOUNDS ROWS COLUMNS ENDATA NAME OBJSENSE OBJNAME OBJ QUADOBJ QMATRIX QSECTION
            QCMATRIX CSECTION SOS SETS INDICATORS MARKER 'MARKER' 'MARKER'S 'INTORG' S1 S2 N E FR UP BV MAX MIN MAXIMUM
            MINIMIZE MAXIMISE ST S.T. ST. SUBJECT TO SUCH THAT BOUND FREE END INT INTEGER INTEGERS GEN GENERAL GENERALS
            BIN BINARY BINARIES SEMI SEMIS SEMI-CONTINUOUS LAZY USER CUTS CONSTRAINTS INF INFINITY INFLOW NAN NANO
            E1 E9X D2 12 1E5 .5 -1 0X1F + - +A -A $A *A #A ;A A;B A$B A*B A:B A\\B A/B /A A<B =A A^2 [A] X[1,2] (A) "A"
            !A %S &A ?A @A _A `A {A} ~A A|B A,B QPBLU_CONSTANT QPBLU_UPPER_1 \u00c9 \u5909\u6570 A\u00a0B
            """;

    private static final List<String> TITLES =
            List.of("", "case IEEE 14", "a FREE b", "$t", "\u00e9".repeat(300), "Subject To", "two\nlines");

    private record Planted(Problem problem, double optimum) {}

    @ParameterizedTest
    @EnumSource(OtherSolver.class)
    void awkwardNamesChangeNothing(OtherSolver solver) throws IOException, InterruptedException {
        List<String> names = new ArrayList<>(List.of("", "a b", "\u00e9".repeat(100)));
        for (String word : AWKWARD.strip().split("\\s+", -1)) {
            names.addAll(List.of(word, word.toLowerCase(Locale.ROOT)));
        }
        for (int length : new int[] {7, 8, 9, 10, 11, 12, 13, 18, 19, 100, 101, 159, 160, 255, 256, 1000}) {
            names.add("n".repeat(length));
        }
        for (int seed = 0; seed < TRIALS; seed++) {
            Random random = new Random(seed);
            // SCIP takes long over a large quadratic problem.
            boolean quadratic = seed % 4 == 3;
            Collections.shuffle(names, random);
            List<String> columns = List.copyOf(names.subList(0, quadratic ? 12 : names.size()));
            Collections.shuffle(names, random);
            List<String> rows = names.subList(0, columns.size());
            assertUnderstood(solver, plant(random, columns, rows, quadratic, false));
        }
    }

    @ParameterizedTest
    @EnumSource(OtherSolver.class)
    void smallProblemsOfEveryShapeKeepTheirOptimum(OtherSolver solver) throws IOException, InterruptedException {
        for (int seed = 0; seed < 2 * TRIALS; seed++) {
            Random random = new Random(31L * seed);
            List<String> columns = List.of("x", "y", "z", "w").subList(0, 1 + random.nextInt(4));
            List<String> rows = List.of("a", "b", "c").subList(0, random.nextInt(4));
            assertUnderstood(solver, plant(random, columns, rows, (seed & 1) != 0, (seed & 2) != 0));
        }
    }

    @ParameterizedTest
    @EnumSource(OtherSolver.class)
    void aMaximumWithoutLinearTermsIsNotMinimized(OtherSolver solver) throws IOException, InterruptedException {
        Problem hill = Problem.builder(1)
                .maximize()
                .hessian(SymmetricMatrix.diagonal(new double[] {-2}))
                .rows(SparseMatrix.fromDense(new double[][] {{1}}), new double[] {2}, new double[] {3})
                .bounds(new double[] {0}, new double[] {5})
                .build();
        assertUnderstood(solver, new Planted(hill, -4));
    }

    /** Each variable's domain and bounds decide its value: 1, 7, -3, 0, 3, 0, 2, 0, 2.5 and 0.5. */
    static Problem ofEveryDomain() {
        double inf = Double.POSITIVE_INFINITY;
        double[][] rows = new double[10][10];
        Arrays.setAll(
                rows,
                i -> IntStream.range(0, 10).mapToDouble(j -> i == j ? 1 : 0).toArray());
        return Problem.builder(10)
                .linear(new double[] {-1, -2, 4, -8, 16, -32, 64, -128, 256, -512})
                .bounds(
                        new double[] {0, 0, -inf, 0, 2.5, 2, 2, 2, 2.5, 0},
                        new double[] {1, inf, inf, 0, 9, 5, 2, 5, 9, inf})
                .rows(
                        SparseMatrix.fromDense(rows),
                        new double[] {-inf, -inf, -3.5, -inf, 0.5, -inf, 1, -inf, 1, -inf},
                        new double[] {1.5, 7.5, inf, 1, inf, 1, inf, 1.5, inf, 0.5})
                .domain(Domain.BINARY, 0, 3)
                .domain(Domain.INTEGER, 1, 2)
                .domain(Domain.SEMI_INTEGER, 4, 7)
                .domain(Domain.SEMI_CONTINUOUS, 5, 6, 8)
                .build();
    }

    @ParameterizedTest
    @EnumSource(names = {"HIGHS", "SCIP"})
    void everyDomainKeepsItsMeaning(OtherSolver solver) throws IOException, InterruptedException {
        assertUnderstood(solver, new Planted(ofEveryDomain(), -1 - 14 - 12 + 48 + 128 + 640 - 256));
    }

    private void assertUnderstood(OtherSolver solver, Planted planted) throws IOException, InterruptedException {
        for (boolean lp : new boolean[] {false, true}) {
            Path file = folder.resolve(lp ? "p.lp" : "p.mps");
            ProblemFiles.write(planted.problem, file, renamed -> {});
            OtherSolver.Run run = solver.solve(file, isQuadratic(planted.problem));
            String story = run.log() + Files.readString(file);
            if (lacksFeature(solver, lp, planted.problem)) {
                assertTrue(run.isRefusal(), story);
            } else {
                assertEquals(planted.optimum, run.objective().orElse(Double.NaN), 1e-3, story);
            }
        }
    }

    /** The table of limits in the manual. */
    private static boolean lacksFeature(OtherSolver solver, boolean lp, Problem problem) {
        boolean quadratic = isQuadratic(problem);
        return switch (solver) {
            case HIGHS, SCIP -> false;
            case CLP -> lp ? quadratic : problem.isMaximization();
            case GLPK -> quadratic || (lp ? !hasBoundedRow(problem) : problem.isMaximization());
        };
    }

    private static boolean isQuadratic(Problem problem) {
        return problem.hessian().lowerTriangle().nonzeros() > 0;
    }

    private static boolean hasBoundedRow(Problem problem) {
        return Arrays.stream(problem.rowLower()).anyMatch(Double::isFinite)
                || Arrays.stream(problem.rowUpper()).anyMatch(Double::isFinite);
    }

    /** Picks a point and multipliers, and then the data for which Hx + c = A'y + z. */
    private static Planted plant(
            Random random, List<String> columns, List<String> rows, boolean quadratic, boolean maximize) {
        int n = columns.size();
        int m = rows.size();
        double sign = maximize ? -1 : 1;
        double[] x = random.ints(n, -4, 5).mapToDouble(value -> value / 2.0).toArray();
        double[][] a = new double[m][n];
        double[] activity = new double[m];
        for (int i = 0; i < m; i++) {
            for (int k = random.nextInt(4); k > 0; k--) {
                a[i][random.nextInt(n)] = random.nextInt(7) - 3;
            }
            for (int j = 0; j < n; j++) {
                activity[i] += a[i][j] * x[j];
            }
        }
        Triplets h = new Triplets();
        for (int j = 0; quadratic && j < n; j++) {
            h.add(j, j, 3 * sign);
            if (j > 0) {
                h.add(j, j - 1, random.nextBoolean() ? 1 : -0.5);
            }
        }
        SymmetricMatrix hessian = SymmetricMatrix.fromLowerTriangle(h.toMatrix(n, n));
        double[] hx = hessian.multiply(x);
        // SCIP may branch without end on the free variables of a quadratic objective.
        Sides bounds = new Sides(random, x, quadratic ? 5 : INF);
        Sides sides = new Sides(random, activity, INF);
        double[] c = new double[n];
        double offset = random.nextInt(3) * 7.25 * (random.nextBoolean() ? 1 : -1);
        double optimum = offset;
        for (int j = 0; j < n; j++) {
            c[j] = sign * bounds.multipliers[j] - hx[j];
            for (int i = 0; i < m; i++) {
                c[j] += sign * a[i][j] * sides.multipliers[i];
            }
            optimum += (c[j] + hx[j] / 2) * x[j];
        }
        Problem problem = Problem.builder(n)
                .name(TITLES.get(random.nextInt(TITLES.size())))
                .maximize(maximize)
                .offset(offset)
                .linear(c)
                .hessian(hessian)
                .rows(m == 0 ? SparseMatrix.zero(0, n) : SparseMatrix.fromDense(a), sides.lower, sides.upper)
                .bounds(bounds.lower, bounds.upper)
                .variableNames(columns)
                .rowNames(rows)
                .build();
        return new Planted(problem, optimum);
    }

    /** Bounds of every kind around some values, and multipliers for those that hold. */
    private static final class Sides {
        final double[] lower;
        final double[] upper;
        final double[] multipliers;

        Sides(Random random, double[] values, double far) {
            lower = new double[values.length];
            upper = new double[values.length];
            multipliers = new double[values.length];
            double[] distances = {0, 0, 1.0 / 3, 2, far, far};
            for (int k = 0; k < values.length; k++) {
                lower[k] = values[k] - distances[random.nextInt(distances.length)];
                upper[k] = values[k] + distances[random.nextInt(distances.length)];
                multipliers[k] = (lower[k] == values[k] ? 1 + random.nextInt(3) : 0)
                        - (upper[k] == values[k] ? 1.5 + random.nextInt(3) : 0);
            }
        }
    }
}

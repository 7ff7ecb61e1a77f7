package org.qpblu.studies.ldl;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Named.named;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.qpblu.ldl.LdlFactorization;
import org.qpblu.ldl.LdlTest;
import org.qpblu.ldl.Measures;
import org.qpblu.ldl.Samples;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.Triplets;
import org.qpblu.spi.Factorization.Result;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.KktMatrix;

/** Lungten, Schilders and Scott, "Preordering saddle-point systems for sparse LDL' factorization without pivoting". */
class SaddleKernelTest {
    private static final KernelOptions DEFAULTS = KernelOptions.defaults();

    /** Generated matrices of three of the paper's families, at about the size of its smallest. */
    static List<Named<KktMatrix>> families() {
        return List.of(
                named("resistor network", network(70, 0.6, 3)),
                named("water network", network(92, 0.03, 3)),
                named("Stokes flow in 2-D", stokes(64, 2)),
                named("Stokes flow in 3-D", stokes(16, 3)));
    }

    /** The paper accepts a scaled residual of 1e-13, and needs at most one step of refinement for it. */
    @ParameterizedTest(name = "{0}")
    @MethodSource("families")
    void delaysNoPivotOnThePapersMatrices(KktMatrix matrix, TestInfo info) {
        LdlFactorization ours = Measures.factored(new SaddleFactorization(DEFAULTS), matrix);
        LdlFactorization ldl = Measures.factored(new LdlFactorization(DEFAULTS), matrix);
        double[] b = Measures.imageOfOnes(matrix);
        double[] x = b.clone();
        ours.solve(x);
        double first = scaledResidual(matrix, x, b);
        double[] correction = Measures.residual(matrix, x, b);
        ours.solve(correction);
        Arrays.setAll(x, i -> x[i] + correction[i]);
        double refined = scaledResidual(matrix, x, b);
        int order = matrix.order();
        System.out.printf(
                "%s, %d + %d: %d delays (ldl %d), L has %d nonzeros (ldl %d), residual %.0e and refined %.0e%n",
                info.getDisplayName(),
                matrix.variables(),
                order - matrix.variables(),
                Measures.delays(ours),
                Measures.delays(ldl),
                Measures.nonzerosOfL(ours),
                Measures.nonzerosOfL(ldl),
                first,
                refined);
        assertEquals(0, Measures.delays(ours));
        assertArrayEquals(Measures.analysedOrder(ours), Measures.takenOrder(ours));
        assertEquals(order - matrix.variables(), ours.negativeEigenvalues());
        assertTrue(refined < 1e-13);
    }

    /** Beyond the paper's class, H may be singular or indefinite. */
    @Test
    void findsTheRankAndInertiaAndSolves() {
        Measures.checkStructured(new LdlStudy.Saddle().create(DEFAULTS), random -> {
            int n = 1 + random.nextInt(30);
            return new Measures.Full(trapezoidal(random, n, random.nextInt(n + 1), random.nextInt(3) / 2.0), n);
        });
    }

    @Test
    void refusesRowsWithNeitherATriangularBasisNorADiagonal() {
        KktMatrix matrix = Samples.arrow(9, 3, 1, new Random(1));
        SaddleFactorization factors = new SaddleFactorization(DEFAULTS);
        factors.analyse(matrix);
        assertEquals(Result.UNSUITED, factors.factor(matrix, () -> false));
        assertTrue(factors.objection().contains("3 rows"), factors.objection());
        IntStream.range(9, 12).forEach(i -> matrix.setDiagonal(i, -1));
        assertEquals(Result.FACTORED, factors.factor(matrix, () -> false));
        LdlTest.checkSolves(matrix, factors, new Random(1), "with a diagonal");
    }

    /** Small integers, a triangular basis in shuffled columns, and curvature on this share of the variables. */
    private static double[][] trapezoidal(Random random, int n, int m, double curved) {
        List<Integer> columns = new ArrayList<>(IntStream.range(0, n).boxed().toList());
        Collections.shuffle(columns, random);
        double[][] full = new double[n + m][n + m];
        for (int j = 0; j < n; j++) {
            int other = random.nextInt(n);
            if (random.nextDouble() < curved) {
                full[j][j] += 2;
                full[other][other] += 1;
                full[other][j] += 1;
                full[j][other] += 1;
            }
        }
        for (int i = 0; i < m; i++) {
            for (int e = random.nextInt(4); e >= 0; e--) {
                int j = columns.get(e == 0 ? i : random.nextInt(i, n));
                full[n + i][j] = (1 + random.nextInt(3)) * (random.nextBoolean() ? 1 : -1);
                full[j][n + i] = full[n + i][j];
            }
        }
        return full;
    }

    /**
     * Flows on a random spanning tree of a square grid and on this share of its other edges, with a row for each node
     * but the ground. The resistances are spread over so many decades on either side of 1.
     */
    private static KktMatrix network(int side, double loops, int decades) {
        Random random = new Random(side);
        List<int[]> arcs = new ArrayList<>();
        for (int node = 1; node < side * side; node++) {
            boolean both = random.nextDouble() < loops;
            boolean left = node < side || (node % side > 0 && random.nextBoolean());
            if (left || (both && node % side > 0)) {
                arcs.add(new int[] {node - 1, node});
            }
            if (!left || (both && node >= side)) {
                arcs.add(new int[] {node - side, node});
            }
        }
        int n = arcs.size();
        Triplets lower = new Triplets();
        for (int j = 0; j < n; j++) {
            lower.add(j, j, Math.pow(10, random.nextDouble(-decades, decades)));
            addArc(lower, n, j, arcs.get(j)[0], arcs.get(j)[1]);
        }
        return kkt(lower, n, side * side - 1);
    }

    /** Velocities on the inner faces of a cube of cells, and a pressure in each cell but the first. */
    private static KktMatrix stokes(int side, int dimensions) {
        int cells = (int) Math.round(Math.pow(side, dimensions));
        int n = dimensions * cells / side * (side - 1);
        Triplets lower = new Triplets();
        int j = 0;
        for (int normal = 1; normal < cells; normal *= side) {
            int[] faces = new int[cells];
            for (int cell = 0; cell < cells; cell++) {
                if (cell / normal % side < side - 1) {
                    faces[cell] = j;
                    lower.add(j, j, 2.0 * dimensions * side);
                    for (int step = 1; step < cells; step *= side) {
                        if (cell / step % side > 0) {
                            lower.add(j, faces[cell - step], -side);
                        }
                    }
                    addArc(lower, n, j++, cell, cell + normal);
                }
            }
        }
        return kkt(lower, n, cells - 1);
    }

    /** Node 0 is the ground, which has no row. */
    private static void addArc(Triplets lower, int variables, int arc, int from, int to) {
        lower.add(variables + to - 1, arc, -1);
        if (from > 0) {
            lower.add(variables + from - 1, arc, 1);
        }
    }

    private static KktMatrix kkt(Triplets entries, int variables, int rows) {
        SparseMatrix lower = entries.toMatrix(variables + rows, variables + rows);
        KktMatrix matrix = new KktMatrix();
        matrix.reset(variables);
        for (int j = 0; j < variables + rows; j++) {
            matrix.addColumn(j, lower.get(j, j));
            for (int p = lower.columnStart(j) + 1; p < lower.columnStart(j + 1); p++) {
                matrix.addEntry(lower.rowIndex(p), lower.value(p));
            }
        }
        return matrix;
    }

    /** |K x - b| / (|K| |x| + |b|) in the maximum norm. */
    private static double scaledResidual(KktMatrix matrix, double[] x, double[] b) {
        double[] sums = new double[matrix.order()];
        for (int j = 0; j < sums.length; j++) {
            for (int p = matrix.columnStarts()[j]; p < matrix.columnStarts()[j + 1]; p++) {
                int i = matrix.rowIndices()[p];
                sums[i] += Math.abs(matrix.values()[p]);
                sums[j] += i == j ? 0 : Math.abs(matrix.values()[p]);
            }
        }
        return norm(Measures.residual(matrix, x, b)) / (norm(sums) * norm(x) + norm(b));
    }

    private static double norm(double[] x) {
        return Arrays.stream(x).map(Math::abs).max().orElse(0);
    }
}

package org.qpblu.iterative;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.KernelOptions.Preconditioner;
import org.qpblu.spi.Kernels;
import org.qpblu.spi.KktMatrix;

/** The iterations of {@code minres} stay level as the mesh of a control problem is refined. It prints them. */
class ControlMeshTest {
    private static final double PRICE = 1e-2;
    private static final double MOST_HEAT = 2.5;

    /** Table 1 of Battermann and Heinkenschloss has 23, 25, 21 and 19 for the first four of these meshes. */
    @Test
    void boundaryControlOfASquare() {
        List<Integer> counts = new ArrayList<>();
        for (int d : new int[] {5, 10, 20, 30, 60, 120}) {
            KktMatrix matrix = boundaryControl(d);
            double[] b = new double[matrix.order()];
            matrix.multiply(new Random(1).doubles(b.length).toArray(), b);
            counts.add(Runs.once("minres", Runs.with(Preconditioner.STATE_CONTROL), matrix, b, 1e-5));
        }
        System.out.println("minres, state-control, meshes 5 to 120: " + counts);
        assertLevel(counts, 30);
    }

    /** Linear elements for -Laplace(y) + y = f on the unit square, with the normal derivative as the control. */
    private static KktMatrix boundaryControl(int d) {
        int states = (d + 1) * (d + 1);
        int n = states + 4 * d;
        double h = 1.0 / d;
        Entries k = new Entries(n, states);
        double[][] stiffness = {{0.5, -0.5, 0}, {-0.5, 1, -0.5}, {0, -0.5, 0.5}};
        for (int cell = 0; cell < 2 * d * d; cell++) {
            int corner = cell / 2 / d * (d + 1) + cell / 2 % d;
            int[] nodes = {corner, corner + (cell % 2 == 0 ? 1 : d + 1), corner + d + 2};
            for (int pair = 0; pair < 9; pair++) {
                int i = pair / 3;
                int j = pair % 3;
                double mass = h * h / (i == j ? 12 : 24);
                k.add(nodes[i], nodes[j], i <= j ? mass : 0);
                k.add(n + nodes[i], nodes[j], stiffness[i][j] + mass);
            }
        }
        for (int edge = 0; edge < 4 * d; edge++) {
            int[] ends = {edge, (edge + 1) % (4 * d)};
            for (int pair = 0; pair < 4; pair++) {
                double mass = h / (pair / 2 == pair % 2 ? 3 : 6);
                k.add(states + ends[pair / 2], states + ends[pair % 2], pair == 2 ? 0 : mass);
                k.add(n + around(ends[pair / 2], d), states + ends[pair % 2], -mass);
            }
        }
        return k.matrix();
    }

    private static int around(int step, int d) {
        int along = step % d;
        int[] x = {along, d, d - along, 0};
        int[] y = {0, along, d, d - along};
        return y[step / d] * (d + 1) + x[step / d];
    }

    /** Tani's table 5.5 has 20, 19.5 and 18.7 iterations for each active set, on meshes of the first three sizes. */
    @Test
    void boundedControlOfACube() {
        List<Integer> counts = IntStream.of(7, 15, 31)
                .map(ControlMeshTest::meanIterations)
                .boxed()
                .toList();
        System.out.println("minres, active-set, sides 7 to 31: " + counts);
        assertLevel(counts, 32);
    }

    /** Runs the primal-dual active-set iteration to its end. A control on a bound keeps its column, but no entry. */
    private static int meanIterations(int side) {
        int points = side * side * side;
        double h = 2.0 / (side + 1);
        double[] held = new double[points];
        Arrays.fill(held, Double.NaN);
        int total = 0;
        for (int sweep = 1; ; sweep++) {
            double[] b = new double[3 * points];
            for (int i = 0; i < points; i++) {
                b[i] = Math.abs((i % side + 1) * h - 1) <= 0.5 ? 1 : -2;
                b[2 * points + i] = Double.isNaN(held[i]) ? 0 : held[i];
            }
            KktMatrix matrix = cube(side, held);
            double[] x = b.clone();
            total += Runs.once("minres", Runs.with(Preconditioner.ACTIVE_SET), matrix, x, 1e-10);
            Runs.assertResidual(matrix, x, b, 1e-6);
            double[] before = held.clone();
            for (int i = 0; i < points; i++) {
                double wanted = x[2 * points + i] / PRICE;
                held[i] = wanted < 0 ? 0 : wanted > MOST_HEAT ? MOST_HEAT : Double.NaN;
            }
            if (Arrays.equals(before, held)) {
                return Math.round((float) total / sweep);
            }
        }
    }

    private static KktMatrix cube(int side, double[] held) {
        int points = held.length;
        double weight = (side + 1) * (side + 1) / 4.0;
        Entries k = new Entries(2 * points, points);
        for (int i = 0; i < points; i++) {
            k.add(i, i, 1);
            k.add(points + i, points + i, PRICE);
            k.add(2 * points + i, points + i, Double.isNaN(held[i]) ? -1 : 0);
            k.add(2 * points + i, i, 6 * weight);
            for (int stride : new int[] {1, side, side * side}) {
                if (i / stride % side > 0) {
                    k.add(2 * points + i, i - stride, -weight);
                    k.add(2 * points + i - stride, i, -weight);
                }
            }
        }
        return k.matrix();
    }

    private static void assertLevel(List<Integer> counts, int most) {
        assertTrue(Collections.max(counts) <= most, counts.toString());
        assertTrue(counts.get(counts.size() - 1) <= 1.4 * counts.get(1), counts.toString());
    }

    @Test
    void theUnitsOfStatesAndRowsDoNotMatterMuch() {
        KktMatrix plain = cube(15, new double[15 * 15 * 15]);
        double[] units = new Random(1).doubles(plain.order(), 0.5, 2).toArray();
        Entries scaled = new Entries(plain.variables(), plain.order() - plain.variables());
        for (int j = 0; j < plain.order(); j++) {
            for (int p = plain.columnStarts()[j]; p < plain.columnStarts()[j + 1]; p++) {
                int i = plain.rowIndices()[p];
                scaled.add(i, j, plain.values()[p] * units[i] * units[j]);
            }
        }
        int count = Runs.once("minres", Runs.with(Preconditioner.ACTIVE_SET), scaled.matrix(), units.clone(), 1e-10);
        assertTrue(count <= 35, count + " iterations");
    }

    @Test
    void saysSoWhenTheRowsAreNoStateEquation() {
        Entries k = new Entries(6, 2);
        for (int j = 0; j < 6; j++) {
            k.add(j, j, 1);
            k.add(6, j, 1);
            k.add(7, j, j + 1);
        }
        try (Factorization factors = Kernels.named("minres").create(Runs.with(Preconditioner.STATE_CONTROL))) {
            factors.analyse(k.matrix());
            assertEquals(Factorization.Result.UNSUITED, factors.factor(k.matrix(), () -> false));
            assertTrue(factors.objection().contains("state equation"), factors.objection());
        }
    }
}

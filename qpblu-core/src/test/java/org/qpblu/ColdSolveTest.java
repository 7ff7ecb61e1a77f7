package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.qpblu.DenseQp.INF;
import static org.qpblu.Optimality.assertOptimal;
import static org.qpblu.Optimality.assertProved;
import static org.qpblu.Solves.cold;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.qpblu.RandomProblems.Planted;
import org.qpblu.RandomProblems.Shape;

/** First solves of random convex problems, against answers known by other means. */
class ColdSolveTest {
    @ParameterizedTest
    @MethodSource("org.qpblu.Solves#routes")
    void agreesWithEnumerationOfWorkingSets(Settings settings) {
        Seeds.check(400, random -> {
            Shape shape = RandomProblems.convexShape(random);
            DenseQp qp = RandomProblems.arbitrary(
                    random, random.nextInt(1, 5), random.nextInt(5), shape, shape != Shape.DEFINITE);
            Solution solution = cold(qp.problem(), settings);
            OptionalDouble optimum = Enumeration.optimum(qp);
            if (optimum.isPresent()) {
                assertOptimal(qp.problem(), solution, optimum.getAsDouble());
            } else {
                assertEquals(Status.INFEASIBLE, solution.status());
                assertProved(qp.problem(), solution);
            }
        });
    }

    @ParameterizedTest
    @MethodSource("org.qpblu.Solves#routes")
    void provesWhateverItClaims(Settings settings) {
        Set<Status> seen = EnumSet.noneOf(Status.class);
        Seeds.check(400, random -> {
            int n = random.nextInt(1, 25);
            Shape shape = RandomProblems.convexShape(random);
            Problem problem = RandomProblems.arbitrary(random, n, random.nextInt(n + 2), shape, false)
                    .problem();
            Solution solution = cold(problem, settings);
            assertProved(problem, solution);
            seen.add(solution.status());
        });
        assertEquals(EnumSet.of(Status.OPTIMAL, Status.INFEASIBLE, Status.UNBOUNDED), seen);
    }

    @ParameterizedTest
    @MethodSource("org.qpblu.Solves#combinations")
    void findsPlantedDegenerateOptima(Settings settings) {
        Seeds.check(60, random -> {
            Planted planted = RandomProblems.planted(random, 50);
            Problem problem = planted.qp().problem();
            assertOptimal(problem, cold(problem, Solves.varied(random, settings)), planted.objective());
        });
    }

    @ParameterizedTest
    @MethodSource("org.qpblu.Solves#routes")
    void findsPlantedOptimaOfLargerProblems(Settings settings) {
        Seeds.check(6, random -> {
            Planted planted = RandomProblems.planted(random, 300, 200, RandomProblems.convexShape(random));
            Problem problem = planted.qp().problem();
            Solution solution = cold(problem, settings);
            assertOptimal(problem, solution, planted.objective());
            Statistics cost = solution.statistics();
            assertTrue(
                    cost.factorizations() <= cost.interiorIterations() + cost.iterations() / 5 + 20,
                    cost.factorizations() + " factorizations in " + cost.iterations() + " iterations");
        });
    }

    @ParameterizedTest
    @MethodSource("org.qpblu.Solves#routes")
    void certifiesARowThatContradictsASumOfOthers(Settings settings) {
        Seeds.check(80, random -> {
            Planted planted = RandomProblems.planted(random, 40);
            DenseQp qp = planted.qp().grown(0, 1);
            double[] sum = qp.a[qp.m - 1];
            double least = 0;
            for (int k = 0; k < qp.lower.length - 1; k++) {
                if (qp.lower[k] > -INF && random.nextInt(3) == 0) {
                    double[] normal = qp.normal(k);
                    Arrays.setAll(sum, j -> sum[j] + normal[j]);
                    least += qp.lower[k];
                }
            }
            qp.upper[qp.upper.length - 1] = least - (random.nextBoolean() ? 1 : 1e-3);
            Solution solution = cold(qp.problem(), settings);
            assertEquals(Status.INFEASIBLE, solution.status());
            assertProved(qp.problem(), solution);
        });
    }

    @ParameterizedTest
    @MethodSource("org.qpblu.Solves#routes")
    void certifiesAColumnThatCancelsFreeVariables(Settings settings) {
        Seeds.check(80, random -> {
            DenseQp base = RandomProblems.planted(random, 40).qp();
            DenseQp qp = base.grown(1, 0);
            // The ray is d followed by 1, which lies in the null spaces of H and A.
            double[] d = RandomProblems.integers(random, base.n, 4);
            double[] hd = base.hessianTimes(d);
            for (int j = 0; j < base.n; j++) {
                qp.h[j][base.n] = -hd[j];
                qp.h[base.n][j] = -hd[j];
                qp.bound(j, d[j] < 0 ? -INF : qp.lower[j], d[j] > 0 ? INF : qp.upper[j]);
            }
            for (int i = 0; i < qp.m; i++) {
                qp.a[i][base.n] = -Optimality.dot(base.a[i], d);
            }
            qp.h[base.n][base.n] = Optimality.dot(hd, d);
            qp.c[base.n] = -Optimality.dot(base.c, d) - 1;
            qp.lower[base.n] = 0;
            Solution solution = cold(qp.problem(), settings);
            assertEquals(Status.UNBOUNDED, solution.status());
            assertProved(qp.problem(), solution);
        });
    }

    @ParameterizedTest
    @MethodSource("org.qpblu.Solves#routes")
    void isUnmovedByOrderUnitsAndSense(Settings settings) {
        Seeds.check(100, random -> {
            Planted planted = RandomProblems.planted(random, 40);
            DenseQp qp = planted.qp().select(shuffled(random, planted.qp().n), shuffled(random, planted.qp().m));
            rescale(random, qp);
            DenseQp copy = random.nextBoolean() ? qp.mirrored() : qp;
            assertOptimal(copy.problem(), cold(copy.problem(), settings), copy.sense() * planted.objective());
        });
    }

    @ParameterizedTest
    @MethodSource("org.qpblu.Solves#routes")
    void isUnmovedByHugeBoundsThatAreNotActive(Settings settings) {
        Seeds.check(100, random -> {
            Planted planted = RandomProblems.planted(random, 30);
            DenseQp qp = planted.qp();
            double huge = random.nextBoolean() ? 1e15 : 1e30;
            for (int k = 0; k < qp.n + qp.m; k++) {
                qp.bound(k, Math.max(qp.lower[k], -huge), Math.min(qp.upper[k], huge));
            }
            assertOptimal(qp.problem(), cold(qp.problem(), settings), planted.objective());
        });
    }

    private static int[] shuffled(Random random, int count) {
        List<Integer> order = new ArrayList<>(IntStream.range(0, count).boxed().toList());
        Collections.shuffle(order, random);
        return order.stream().mapToInt(k -> k).toArray();
    }

    /** Changes the unit and the sign of every variable and row, by up to 100 either way. */
    private static void rescale(Random random, DenseQp qp) {
        double[] unit = new double[qp.n + qp.m];
        for (int k = 0; k < unit.length; k++) {
            unit[k] = Math.pow(10, random.nextDouble(-2, 2)) * (random.nextBoolean() ? 1 : -1);
            double low = qp.lower[k] * unit[k];
            double high = qp.upper[k] * unit[k];
            qp.bound(k, Math.min(low, high), Math.max(low, high));
        }
        for (int j = 0; j < qp.n; j++) {
            qp.c[j] /= unit[j];
            for (int i = 0; i < qp.n; i++) {
                qp.h[i][j] /= unit[i] * unit[j];
            }
            for (int i = 0; i < qp.m; i++) {
                qp.a[i][j] *= unit[qp.n + i] / unit[j];
            }
        }
    }
}

package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.qpblu.DenseQp.INF;

import java.util.EnumSet;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whether a problem is convex is found out once, and does not depend on what the solver has solved before. */
class VerdictTest {
    /** H = diag(2, curvature, 1) and x0 + x1 = 1, in a box. It is convex on the row for a curvature above -2. */
    private static DenseQp onARow(double curvature) {
        DenseQp qp = new DenseQp(3, 1);
        qp.h[0][0] = 2;
        qp.h[1][1] = curvature;
        qp.h[2][2] = 1;
        qp.a[0] = new double[] {1, 1, 0};
        qp.bound(3, 1, 1);
        for (int j = 0; j < 3; j++) {
            qp.bound(j, -5, 5);
        }
        return qp;
    }

    @ParameterizedTest
    @ValueSource(doubles = {-1, -3})
    void newCostsAndBoundsNeedNoFactorizationWhenHIsIndefinite(double curvature) {
        DenseQp qp = onARow(curvature);
        try (Solver solver = Solver.create(qp.problem(), Solves.GENERAL)) {
            solver.solve();
            solver.setLinear(new double[] {0.1, 0, 0.2});
            solver.setRowBounds(new double[] {1.1}, new double[] {1.1});
            Solution solution = solver.solve();
            assertEquals(curvature > -2 ? Status.OPTIMAL : Status.LOCAL_OPTIMUM, solution.status());
            Optimality.assertStationary(solver.problem(), solution.x(), solution.y(), solution.z());
            assertEquals(0, solution.statistics().factorizations());
        }
    }

    @ParameterizedTest
    @MethodSource("org.qpblu.Solves#routes")
    void aConvexSolveLeavesNothingThatHidesTheEqualities(Settings settings) {
        try (Solver solver = Solver.create(onARow(1).problem(), settings)) {
            solver.solve();
            solver.setHessian(onARow(-1).hessian());
            Optimality.assertOptimal(onARow(-1).problem(), solver.solve(), -1);
        }
    }

    @Test
    void aVerdictThatWasCutShortIsNotKept() {
        Problem problem = onARow(-1).problem();
        try (Solver solver = Solver.create(problem, Solves.GENERAL.withTimeLimit(0))) {
            solver.startFrom(new double[3]);
            assertEquals(Status.TIME_LIMIT, solver.solve().status());
            solver.setSettings(Solves.GENERAL);
            Optimality.assertOptimal(problem, solver.solve(), -1);
        }
    }

    @ParameterizedTest
    @MethodSource("org.qpblu.Solves#routes")
    void afterAnyChangeTheStatusIsThatOfANewSolver(Settings settings) {
        Set<Status> seen = EnumSet.noneOf(Status.class);
        Seeds.check(40, random -> {
            DenseQp qp = onARow(-1);
            double[] weight = {INF};
            double mu = 0;
            try (Solver solver = Solver.create(qp.problem(), settings)) {
                for (int step = 0; step < 25; step++) {
                    switch (random.nextInt(7)) {
                        case 0 -> weight[0] = random.nextInt(3) == 0 ? 100 : INF;
                        case 1 -> mu = random.nextInt(3) == 0 ? 0.01 : 0;
                        case 2 -> solver.setSettings(settings.withConvexify(random.nextInt(3) == 0));
                        default -> change(random, qp, solver);
                    }
                    solver.setElastic(weight);
                    solver.setDualRegularization(mu, new double[1]);
                    try (Solver fresh = Solver.create(qp.problem(), solver.settings())) {
                        fresh.setElastic(weight);
                        fresh.setDualRegularization(mu, new double[1]);
                        Status expected = fresh.solve().status();
                        assertEquals(expected, solver.solve().status(), "step " + step);
                        seen.add(expected);
                    }
                }
            }
        });
        assertTrue(seen.containsAll(Set.of(Status.OPTIMAL, Status.LOCAL_OPTIMUM)));
    }

    private static void change(Random random, DenseQp qp, Solver solver) {
        switch (random.nextInt(5)) {
            case 0 -> {
                qp.h[1][1] = 1.1 - 2 * random.nextInt(3);
                solver.setHessian(qp.hessian());
            }
            case 1 -> {
                double weight = random.nextBoolean() ? 1.37 : -1.37;
                qp.h[1][1] += weight;
                solver.updateHessian(weight, new double[] {0, 1, 0});
            }
            case 2 -> {
                qp.a[0][1] = random.nextInt(3);
                solver.setRowMatrix(DenseQp.sparse(qp.a, 3));
            }
            case 3 -> {
                qp.bound(3, 1, 1 + random.nextInt(2));
                solver.setRowBounds(qp.rowPart(qp.lower), qp.rowPart(qp.upper));
            }
            default -> {
                qp.bound(1, random.nextBoolean() ? 1 : -5, 1);
                solver.setBounds(qp.variablePart(qp.lower), qp.variablePart(qp.upper));
            }
        }
    }
}

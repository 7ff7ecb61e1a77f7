package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.qpblu.RandomProblems.Planted;
import org.qpblu.RandomProblems.Shape;
import org.qpblu.matrix.SymmetricMatrix;

/** The caller's word takes the place of the test of convexity, and of nothing else. */
class AssumeConvexTest {
    private static final Settings ASSUMING = Solves.GENERAL.withAssumeConvex(true);

    @Test
    void aTrueAssumptionGivesTheOptimum() {
        Seeds.check(100, random -> {
            Planted planted = RandomProblems.planted(random, 12, 8, RandomProblems.convexShape(random));
            Problem problem = planted.qp().problem();
            Optimality.assertOptimal(problem, Solves.cold(problem, ASSUMING), planted.objective());
        });
    }

    @Test
    void itSavesTheFactorizationOfH() {
        Problem problem = Problem.builder(2)
                .hessian(SymmetricMatrix.fromFull(new double[][] {{1, 2}, {2, 5}}))
                .linear(new double[] {1, 1})
                .build();
        assertEquals(
                Solves.cold(problem, Solves.GENERAL).statistics().factorizations() - 1,
                Solves.cold(problem, ASSUMING).statistics().factorizations());
    }

    @Test
    void aFalseOneStillGivesOnlyStationaryPointsAndValidCertificates() {
        Seeds.check(200, random -> {
            Problem problem = RandomProblems.arbitrary(random, 6, 4, Shape.INDEFINITE, random.nextBoolean())
                    .problem();
            Solution solution = Solves.cold(problem, ASSUMING);
            switch (solution.status()) {
                case OPTIMAL -> Optimality.assertStationary(problem, solution.x(), solution.y(), solution.z());
                case INFEASIBLE -> Optimality.assertFarkas(problem, solution.y());
                case UNBOUNDED -> Optimality.assertRay(problem, solution.x(), solution.ray());
                default -> assertNotEquals(Status.LOCAL_OPTIMUM, solution.status());
            }
        });
    }

    @Test
    void withdrawingItOrConvexifyingBringsTheTestBack() {
        Problem hill = Problem.builder(1)
                .hessian(SymmetricMatrix.diagonal(new double[] {-2}))
                .linear(new double[] {1})
                .bounds(new double[] {0}, new double[] {3})
                .build();
        try (Solver solver = Solver.create(hill, ASSUMING)) {
            assertEquals(Status.OPTIMAL, solver.solve().status());
            solver.setSettings(Solves.GENERAL);
            assertEquals(Status.LOCAL_OPTIMUM, solver.solve().status());
            solver.setSettings(ASSUMING.withConvexify(true));
            assertTrue(solver.solve().hessianShift() >= 2);
        }
    }
}

package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.qpblu.DenseMethodTest.boxed;
import static org.qpblu.DenseMethodTest.open;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.qpblu.Solution.Reuse;
import org.qpblu.data.Change;
import org.qpblu.data.UserData;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.solve.DenseMethod;
import org.qpblu.solve.QpMethod;
import org.qpblu.solve.Session;
import org.qpblu.solve.SparseMethod;

/** Each reason for which the dense method leaves a problem to the general one, and the way back. */
class MethodChoiceTest {
    private static Solution solveBy(Class<? extends QpMethod> method, Session session) {
        session.solve();
        assertInstanceOf(method, session.method());
        return new Solution(session);
    }

    private static Solution solveGenerally(DenseQp qp, Settings settings) {
        try (Session session = open(ProblemConversion.of(qp.problem()), settings)) {
            return solveBy(SparseMethod.class, session);
        }
    }

    /** Returns how many iterations the dense method has wasted. */
    private static long assertHandedOver(DenseQp qp) {
        Solution general = Solves.cold(qp.problem(), Solves.GENERAL);
        Solution solution = solveGenerally(qp, Solves.DEFAULT);
        assertEquals(general.status(), solution.status());
        assertArrayEquals(general.x(), solution.x());
        return solution.statistics().iterations() - general.statistics().iterations();
    }

    static List<Settings> ofTheGeneralMethod() {
        return List.of(
                Solves.GENERAL,
                Solves.BASIS,
                Solves.DEFAULT.withKernel("dense"),
                Solves.DEFAULT.withRepair(Settings.Repair.REGULARIZATION),
                Solves.DEFAULT.withScaling(false),
                Solves.DEFAULT.withConvexify(true));
    }

    @ParameterizedTest
    @MethodSource("ofTheGeneralMethod")
    void aSettingOfTheGeneralMethodAsksForIt(Settings settings) {
        DenseQp qp = boxed(Seeds.random(1), 8, 4);
        Optimality.assertOptimal(qp.problem(), solveGenerally(qp, settings));
    }

    private static DenseQp separable(int n) {
        DenseQp qp = new DenseQp(n, 0);
        for (int j = 0; j < n; j++) {
            qp.h[j][j] = 1;
            qp.c[j] = 2 + j;
            qp.bound(j, -1, 1);
        }
        return qp;
    }

    @Test
    void aLargeSparseProblemIsNotTried() {
        assertEquals(0, assertHandedOver(separable(200)));
    }

    @Test
    void anIndefiniteOrSingularHessianIsRefused() {
        for (double coupling : new double[] {1, 1 - 1e-14, 2}) {
            DenseQp qp = separable(3);
            qp.h[0][1] = coupling;
            qp.h[1][0] = coupling;
            assertEquals(0, assertHandedOver(qp));
        }
    }

    /** H = L L' with 1 on the diagonal of L and -2 below it. Every pivot is 1, and the condition number is 4^n. */
    @Test
    void aNearlySingularHessianWithLargePivotsIsRefused() {
        DenseQp qp = separable(40);
        for (int j = 1; j < qp.n; j++) {
            qp.h[j][j] = 5;
            qp.h[j][j - 1] = -2;
            qp.h[j - 1][j] = -2;
        }
        assertEquals(0, assertHandedOver(qp));
    }

    /** The rows meet at an angle whose square is rounding error, so they seem dependent and contradictory. */
    @Test
    void aProofThatFailsTheCheckIsNotClaimed() {
        DenseQp qp = new DenseQp(2, 2);
        qp.h[0][0] = 1;
        qp.h[1][1] = 1;
        qp.a[0] = new double[] {1, 1};
        qp.a[1] = new double[] {1, 1 + 0x1p-30};
        qp.bound(2, -DenseQp.INF, 0);
        qp.bound(3, 0x1p-20, DenseQp.INF);
        assertTrue(assertHandedOver(qp) > 0);
        assertEquals(Status.OPTIMAL, Solves.cold(qp.problem(), Solves.DEFAULT).status());
    }

    /** The method has no column for a row without entries, so only the check sees that it is violated. */
    @Test
    void anAnswerThatFailsTheCheckIsNotClaimed() {
        DenseQp qp = separable(3).grown(0, 1);
        qp.bound(3, 1, 2);
        assertTrue(assertHandedOver(qp) > 0);
        assertEquals(
                Status.INFEASIBLE, Solves.cold(qp.problem(), Solves.DEFAULT).status());
    }

    /** Nearly a linear program, and sparse: the dual method exchanges rows many times on its way to a vertex. */
    @Test
    void aSpentBudgetEndsTheAttempt() {
        Random random = Seeds.random(2);
        DenseQp qp = new DenseQp(100, 400);
        for (int j = 0; j < qp.n; j++) {
            qp.h[j][j] = 1;
            qp.c[j] = 1e4 * random.nextGaussian();
        }
        for (int i = 0; i < qp.m; i++) {
            for (int entry = 0; entry < 3; entry++) {
                qp.a[i][random.nextInt(qp.n)] = Math.scalb(random.nextGaussian(), random.nextInt(6));
            }
            qp.bound(qp.n + i, -1, 1);
        }
        assertTrue(assertHandedOver(qp) > qp.n);
    }

    @Test
    void newMatricesWithManyHeldBoundsGoToTheGeneralMethod() {
        UserData data = ProblemConversion.of(separable(100).problem());
        try (Session session = open(data, Solves.DEFAULT)) {
            Solution first = solveBy(DenseMethod.class, session);
            data.hessian = SymmetricMatrix.diagonal(DenseQp.filled(100, 1.5));
            session.notice(Change.HESSIAN);
            Solution second = solveBy(SparseMethod.class, session);
            assertArrayEquals(first.x(), second.x());
            assertEquals(0, second.statistics().iterations());
        }
    }

    @Test
    void theWorkingSetGoesToTheOtherMethodAndBack() {
        DenseQp qp = boxed(Seeds.random(3), 10, 6);
        UserData data = ProblemConversion.of(qp.problem());
        try (Session session = open(data, Solves.DEFAULT)) {
            Solution first = solveBy(DenseMethod.class, session);
            for (double weight : new double[] {1e3, DenseQp.INF, 1e4, DenseQp.INF}) {
                Arrays.fill(data.weight, qp.n, qp.n + qp.m, weight);
                session.notice(Change.BOUNDS);
                Solution next = solveBy(weight == DenseQp.INF ? DenseMethod.class : SparseMethod.class, session);
                assertArrayEquals(first.x(), next.x(), 1e-12);
                assertEquals(0, next.statistics().iterations());
                assertTrue(next.reused().contains(Reuse.WORKING_SET));
            }
        }
    }

    @Test
    void eachMethodLearnsOfTheChangesThatItHasMissed() {
        Random random = Seeds.random(4);
        UserData data = ProblemConversion.of(boxed(random, 8, 5).problem());
        try (Session session = open(data, Solves.DEFAULT)) {
            for (int step = 0; step < 20; step++) {
                Problem problem = boxed(random, 8, 5).problem();
                data.hessian = problem.hessian();
                data.rows = problem.rowMatrix();
                problem.copyVectors(data.cost, data.lower, data.upper);
                List.of(Change.HESSIAN, Change.ROW_MATRIX, Change.COST).forEach(session::notice);
                Optimality.assertOptimal(problem, solveBy(DenseMethod.class, session));
                session.solveNextByGeneral();
                Optimality.assertOptimal(problem, solveBy(SparseMethod.class, session));
            }
        }
    }
}

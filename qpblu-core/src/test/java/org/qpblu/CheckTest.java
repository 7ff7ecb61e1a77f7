package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.qpblu.DenseQp.INF;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.qpblu.check.Answer;
import org.qpblu.check.Certificates;
import org.qpblu.check.OptimalityCheck;

/** The checks alone, on false answers whose residuals are small. */
class CheckTest {
    private static final double TOLERANCE = 1e-9;

    private static OptimalityCheck measured(DenseQp qp, double[] x, double[] y, double[] z) {
        Answer answer = new Answer(qp.n, qp.m);
        answer.setFinal(x, y, z);
        answer.setExtended(false);
        OptimalityCheck check = new OptimalityCheck(ProblemConversion.of(qp.problem()), answer);
        check.isOptimal(TOLERANCE);
        return check;
    }

    private static void assertOnlyResidualsAreFooled(DenseQp qp, double[] x, double... y) {
        OptimalityCheck check = measured(qp, x, y, new double[qp.n]);
        assertTrue(new Residuals(check.primal(), check.dual(), check.gap()).worst() <= TOLERANCE);
        assertFalse(check.isOptimal(TOLERANCE));
        assertFalse(besideALargeBlock(qp, x, y).isOptimal(TOLERANCE));
    }

    /** With one more variable at its minimizer, whose objective dwarfs any other. */
    private static OptimalityCheck besideALargeBlock(DenseQp qp, double[] x, double[] y) {
        DenseQp both = qp.grown(1, 0);
        both.h[qp.n][qp.n] = 1;
        both.c[qp.n] = -1e60;
        double[] point = Arrays.copyOf(x, both.n);
        point[qp.n] = 1e60;
        return measured(both, point, y, new double[both.n]);
    }

    @Test
    void aTinyRowCounts() {
        DenseQp qp = new DenseQp(1, 1);
        qp.h[0][0] = 1;
        qp.a[0][0] = 1e-12;
        qp.bound(1, 1e-12, INF);
        assertOnlyResidualsAreFooled(qp, new double[1], 0);
    }

    @Test
    void aTinyCostCounts() {
        DenseQp qp = new DenseQp(2, 1);
        qp.h[0][0] = 1;
        qp.c[0] = -1;
        qp.c[1] = -1e-11;
        qp.bound(1, 0, 1e13);
        assertOnlyResidualsAreFooled(qp, new double[] {1, 0}, 0);
    }

    @Test
    void aPointFarOutOnARayDoesNotVouchForItself() {
        DenseQp qp = new DenseQp(2, 1);
        qp.addToHessian(1, new double[] {1, 2}, new double[] {1, 2});
        qp.c[0] = 1;
        assertOnlyResidualsAreFooled(qp, new double[] {-2e15, 1e15}, 0);
    }

    @Test
    void aHugePointDoesNotHideAContradiction() {
        DenseQp qp = new DenseQp(2, 2);
        qp.a[0] = new double[] {1, -1};
        qp.a[1] = new double[] {1, -1};
        qp.bound(2, 1, INF);
        qp.bound(3, -INF, 0);
        assertOnlyResidualsAreFooled(qp, new double[] {1e17, 1e17}, 0, 0);
        qp.addToHessian(1, qp.a[0], qp.a[0]);
        assertOnlyResidualsAreFooled(qp, new double[] {1e17, 1e17}, 0, 0);
    }

    @Test
    void hugeMultipliersThatCancelDoNotHideASlope() {
        DenseQp qp = new DenseQp(2, 2);
        qp.h[0][0] = 1;
        qp.h[1][1] = 1;
        for (int i = 0; i < 2; i++) {
            qp.a[i] = new double[] {1, 1};
            qp.bound(2 + i, 2, 2);
        }
        assertOnlyResidualsAreFooled(qp, new double[] {2, 0}, 1e15, -1e15);
    }

    @Test
    void norDoTheyAtTheOrigin() {
        DenseQp qp = new DenseQp(2, 2);
        qp.c[0] = 1;
        for (int i = 0; i < 2; i++) {
            qp.a[i] = new double[] {1, 1};
            qp.bound(2 + i, 0, 0);
        }
        assertOnlyResidualsAreFooled(qp, new double[2], 1e15, -1e15);
    }

    @Test
    void aBlockIsNotExcusedByARowThatDoesNotPull() {
        DenseQp qp = new DenseQp(3, 1);
        qp.addToHessian(1, new double[] {1, 2, 0}, new double[] {1, 2, 0});
        qp.c[0] = 1;
        qp.h[2][2] = 1;
        qp.c[2] = -1e40;
        qp.a[0] = new double[] {1, 0, -1};
        qp.bound(3, -INF, 0);
        assertOnlyResidualsAreFooled(qp, new double[] {-2e15, 1e15, 1e40}, 0);
    }

    @Test
    void noiseWhereAllTermsVanishPasses() {
        DenseQp qp = new DenseQp(3, 1);
        for (int j = 0; j < 3; j++) {
            qp.h[j][j] = 1;
        }
        qp.c[0] = -1;
        qp.a[0] = new double[] {0, 1, -1};
        qp.bound(3, 0, 0);
        assertTrue(measured(qp, new double[] {1, 3e-17, -1e-17}, new double[1], new double[3])
                .isOptimal(TOLERANCE));
    }

    @Test
    void theUnitFreeErrorOfAPoorPointIsTheSameInAnyUnits() {
        Seeds.check(100, random -> {
            DenseQp qp = Family.DEFINITE.draw(random).qp();
            Solution solution = Solves.cold(qp.problem(), Solves.DEFAULT);
            double[] x = Arrays.stream(solution.x())
                    .map(v -> v + 1e-5 * random.nextGaussian())
                    .toArray();
            double[] y = solution.y();
            double[] z = solution.z();
            double error = measured(qp, x, y, z).error();
            Units units = Units.random(random, qp);
            Arrays.setAll(x, j -> x[j] / units.variables()[j]);
            Arrays.setAll(y, i -> y[i] * units.objective() / units.rows()[i]);
            Arrays.setAll(z, j -> z[j] * units.objective() * units.variables()[j]);
            assertTrue(error > TOLERANCE);
            assertEquals(error, measured(units.applyTo(qp), x, y, z).error(), 1e-4 * error);
        });
    }

    @Test
    void aLeftoverThatIsItsOwnOnlyTermSpoilsAFarkasCertificate() {
        DenseQp qp = new DenseQp(2, 1);
        qp.a[0] = new double[] {1, 1e-20};
        qp.bound(0, -INF, 0);
        qp.bound(2, 1, INF);
        assertEquals(
                0, Certificates.contradiction(ProblemConversion.of(qp.problem()), new double[] {1}, new double[2]));
        qp.bound(1, -INF, 1);
        assertEquals(
                1,
                Certificates.contradiction(ProblemConversion.of(qp.problem()), new double[] {1}, new double[2]),
                1e-15);
    }

    @Test
    void aRayMayNotCreepIntoARow() {
        DenseQp qp = new DenseQp(2, 1);
        qp.c[0] = -1;
        qp.a[0] = new double[] {1e-20, 1};
        qp.bound(2, -INF, 1);
        assertFalse(Certificates.isRay(ProblemConversion.of(qp.problem()), new double[2], new double[] {1, 0}));
        assertTrue(Certificates.isRay(ProblemConversion.of(qp.problem()), new double[2], new double[] {1, -1e-20}));
    }

    @Test
    void roundingInTheHessianIsNoDescent() {
        DenseQp qp = new DenseQp(2, 0);
        qp.addToHessian(1, new double[] {0.1, 0.3}, new double[] {0.1, 0.3});
        for (double sign : new double[] {1, -1}) {
            for (double error : new double[] {0, 1e-10}) {
                double[] d = {3 * sign, -sign + error};
                assertFalse(Certificates.isRay(ProblemConversion.of(qp.problem()), new double[] {1, 1}, d));
            }
        }
        qp.c[1] = 1e-30;
        assertTrue(Certificates.isRay(ProblemConversion.of(qp.problem()), new double[] {1, 1}, new double[] {3, -1}));
    }
}

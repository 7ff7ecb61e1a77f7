package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.qpblu.DenseQp.INF;
import static org.qpblu.Optimality.assertOptimal;
import static org.qpblu.Optimality.assertProved;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.qpblu.WorkingSet.Activity;

/** Problems at the edges of the definition, whose answers can be worked out on paper. */
@ParameterizedClass
@MethodSource("org.qpblu.Solves#routes")
class SpecialProblemsTest {
    private final Settings settings;

    SpecialProblemsTest(Settings settings) {
        this.settings = settings;
    }

    private Solution solve(DenseQp qp, Status status) {
        Solution solution = Solves.cold(qp.problem(), settings);
        assertEquals(status, solution.status());
        assertProved(qp.problem(), solution);
        return solution;
    }

    @Test
    void noVariables() {
        DenseQp qp = new DenseQp(0, 0);
        qp.offset = 7;
        assertEquals(7, solve(qp, Status.OPTIMAL).objective());
        DenseQp withRow = qp.grown(0, 1);
        withRow.bound(0, -1, 0);
        assertEquals(7, solve(withRow, Status.OPTIMAL).objective());
        withRow.bound(0, 1, 2);
        solve(withRow, Status.INFEASIBLE);
    }

    @Test
    void noDataAtAll() {
        DenseQp qp = new DenseQp(3, 2);
        assertEquals(0, solve(qp, Status.OPTIMAL).objective(), 0);
        qp.c[1] = 1e-3;
        solve(qp, Status.UNBOUNDED);
    }

    @Test
    void noConstraints() {
        DenseQp qp = new DenseQp(2, 0);
        qp.h[0] = new double[] {2, 1};
        qp.h[1] = new double[] {1, 2};
        qp.c[0] = -3;
        assertArrayEquals(new double[] {2, -1}, solve(qp, Status.OPTIMAL).x(), 1e-12);
    }

    @Test
    void onlyFixedVariables() {
        DenseQp qp = new DenseQp(2, 1);
        qp.h[0][0] = 2;
        qp.a[0] = new double[] {1, 1};
        qp.bound(0, 3, 3);
        qp.bound(1, -1, -1);
        qp.bound(2, 2, 2);
        assertArrayEquals(new double[] {3, -1}, solve(qp, Status.OPTIMAL).x());
        qp.bound(2, 2.5, INF);
        solve(qp, Status.INFEASIBLE);
    }

    @Test
    void multipliersHaveTheDocumentedSigns() {
        DenseQp qp = new DenseQp(3, 1);
        for (int j = 0; j < 3; j++) {
            qp.h[j][j] = 1;
        }
        qp.a[0] = new double[] {1, 1, 0};
        qp.bound(2, -INF, -2);
        qp.bound(3, 2, 5);
        for (DenseQp form : new DenseQp[] {qp, qp.mirrored()}) {
            Solution solution = solve(form, Status.OPTIMAL);
            assertArrayEquals(new double[] {1, 1, -2}, solution.x(), 1e-12);
            assertArrayEquals(new double[] {form.sense()}, solution.y(), 1e-12);
            assertArrayEquals(new double[] {0, 0, -2 * form.sense()}, solution.z(), 1e-12);
            assertEquals(Activity.INACTIVE, solution.workingSet().variable(0));
            assertEquals(Activity.UPPER, solution.workingSet().variable(2));
            assertEquals(Activity.LOWER, solution.workingSet().row(0));
        }
    }

    @Test
    void aProblemWithARayButNoFeasiblePointIsInfeasible() {
        DenseQp qp = new DenseQp(3, 2);
        qp.c[2] = -1;
        qp.a[0] = new double[] {1, 1, 0};
        qp.a[1] = new double[] {2, 2, 0};
        qp.bound(3, 1, INF);
        qp.bound(4, -INF, 1);
        solve(qp, Status.INFEASIBLE);
    }

    /** The textbook simplex method cycles on this problem of Beale's. */
    @Test
    void aCyclingLinearProgram() {
        DenseQp qp = new DenseQp(4, 3);
        System.arraycopy(new double[] {-0.75, 150, -0.02, 6}, 0, qp.c, 0, 4);
        qp.a[0] = new double[] {0.25, -60, -0.04, 9};
        qp.a[1] = new double[] {0.5, -90, -0.02, 3};
        qp.a[2] = new double[] {0, 0, 1, 0};
        System.arraycopy(new double[4], 0, qp.lower, 0, 4);
        System.arraycopy(new double[] {0, 0, 1}, 0, qp.upper, 4, 3);
        assertOptimal(qp.problem(), solve(qp, Status.OPTIMAL), -0.05);
    }

    @Test
    void manyCopiesOfOneEquality() {
        DenseQp qp = new DenseQp(2, 30);
        qp.h[0][0] = 1;
        qp.h[1][1] = 1;
        for (int i = 0; i < qp.m; i++) {
            double scale = 0.1 * (i + 1);
            qp.a[i] = new double[] {scale, 3 * scale};
            qp.bound(2 + i, 10 * scale, 10 * scale);
        }
        assertArrayEquals(new double[] {1, 3}, solve(qp, Status.OPTIMAL).x(), 1e-9);
    }

    @Test
    void aTinyCurvatureStillBoundsTheObjective() {
        DenseQp qp = new DenseQp(2, 0);
        qp.h[0][0] = 1;
        qp.h[1][1] = 1e-12;
        qp.c[1] = -1;
        assertEquals(1e12, solve(qp, Status.OPTIMAL).x()[1], 1e4);
    }

    @Test
    void aHugeBoundThatIsActiveHolds() {
        DenseQp qp = new DenseQp(1, 0);
        qp.c[0] = -1;
        qp.upper[0] = 1e15;
        assertEquals(1e15, solve(qp, Status.OPTIMAL).x()[0]);
    }
}

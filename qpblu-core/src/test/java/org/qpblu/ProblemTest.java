package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

class ProblemTest {
    private static final double INF = Double.POSITIVE_INFINITY;

    private static void assertRefused(String message, Problem.Builder builder) {
        String actual =
                assertThrows(IllegalArgumentException.class, builder::build).getMessage();
        assertTrue(actual.contains(message), actual);
    }

    @Test
    void theDefaultIsAFreeMinimizationOfZero() {
        Problem problem = Problem.builder(2).build();
        assertFalse(problem.isMaximization());
        assertEquals(0, problem.rows());
        assertEquals(SymmetricMatrix.zero(2), problem.hessian());
        assertArrayEquals(new double[2], problem.linear());
        assertArrayEquals(new double[] {-INF, -INF}, problem.lower());
        assertArrayEquals(new double[] {INF, INF}, problem.upper());
        assertEquals("x1", problem.variableName(1));
        assertThrows(IndexOutOfBoundsException.class, () -> problem.variableName(2));
        assertThrows(IndexOutOfBoundsException.class, () -> problem.rowName(0));
    }

    @Test
    void nothingChangesAProblem() {
        double[] values = {1, 2};
        Problem.Builder builder = Problem.builder(2).linear(values).bounds(values, values);
        values[0] = 9;
        Problem problem = builder.build();
        problem.linear()[1] = 9;
        problem.lower()[1] = 9;
        builder.linear(values).offset(9);
        problem.toBuilder().maximize().build();
        assertArrayEquals(new double[] {1, 2}, problem.linear());
        assertArrayEquals(new double[] {1, 2}, problem.lower());
        assertEquals(0, problem.offset());
        assertFalse(problem.isMaximization());
    }

    @Test
    void hugeBoundsAreInfiniteAndSurviveACopy() {
        Problem problem = Problem.builder(2)
                .bounds(new double[] {-1e20, -9e19}, new double[] {1e30, 1e15})
                .rows(SparseMatrix.zero(1, 2), new double[] {-1e308}, new double[] {3})
                .rowNames(List.of("cap"))
                .build()
                .toBuilder()
                .build();
        assertArrayEquals(new double[] {-INF, -9e19}, problem.lower());
        assertArrayEquals(new double[] {INF, 1e15}, problem.upper());
        assertArrayEquals(new double[] {-INF}, problem.rowLower());
        assertEquals("cap", problem.rowName(0));
    }

    @Test
    void badDataAreRefusedWithTheirPlace() {
        double[] one = {1};
        assertThrows(IllegalArgumentException.class, () -> Problem.builder(-1));
        assertRefused("linear has length 1", Problem.builder(2).linear(one));
        assertRefused("linear[1] = NaN", Problem.builder(2).linear(new double[] {0, Double.NaN}));
        assertRefused("offset = Infinity", Problem.builder(1).offset(INF));
        assertRefused("the Hessian has order 3", Problem.builder(2).hessian(SymmetricMatrix.zero(3)));
        assertRefused("has 3 columns", Problem.builder(2).rows(SparseMatrix.zero(1, 3), one, one));
        assertRefused("rowLower has length 1", Problem.builder(2).rows(SparseMatrix.zero(2, 2), one, one));
        assertRefused("variableNames has length 1", Problem.builder(2).variableNames(List.of("a")));
        assertRefused("upper[0] = NaN", Problem.builder(1).bounds(one, new double[] {Double.NaN}));
        assertRefused("counts as infinite", Problem.builder(1).bounds(new double[] {1e20}, new double[] {INF}));
        assertRefused(
                "rowLower[0] = 1.0 is above rowUpper[0] = 0.0 (for \"cap\")",
                Problem.builder(1)
                        .rows(SparseMatrix.zero(1, 1), one, new double[1])
                        .rowNames(List.of("cap")));
    }
}

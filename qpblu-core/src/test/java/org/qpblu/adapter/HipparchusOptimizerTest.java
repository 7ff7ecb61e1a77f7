package org.qpblu.adapter;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.LocalizedOptimFormats;
import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.vector.constrained.ADMMQPOptimizer;
import org.hipparchus.optim.nonlinear.vector.constrained.ADMMQPOption;
import org.hipparchus.optim.nonlinear.vector.constrained.LagrangeSolution;
import org.hipparchus.optim.nonlinear.vector.constrained.LinearBoundedConstraint;
import org.hipparchus.optim.nonlinear.vector.constrained.LinearEqualityConstraint;
import org.hipparchus.optim.nonlinear.vector.constrained.LinearInequalityConstraint;
import org.hipparchus.optim.nonlinear.vector.constrained.QuadraticFunction;
import org.junit.jupiter.api.Test;
import org.qpblu.Settings;
import org.qpblu.Solution;

class HipparchusOptimizerTest {
    private static ObjectiveFunction objective(double curvature, double... linear) {
        double[][] p = new double[linear.length][linear.length];
        for (int j = 0; j < linear.length; j++) {
            p[j][j] = curvature;
        }
        return new ObjectiveFunction(new QuadraticFunction(p, linear, 1));
    }

    @Test
    void agreesWithAdmmInPointValueAndMultipliers() {
        Random random = new Random(4);
        ADMMQPOption accurate = new ADMMQPOption();
        accurate.setEps(1e-9);
        for (int trial = 0; trial < 10; trial++) {
            double[][] a = new double[5][];
            Arrays.setAll(a, i -> random.doubles(6, -1, 1).toArray());
            OptimizationData[] data = {
                objective(2, random.doubles(6, -9, 9).toArray()),
                new LinearBoundedConstraint(Arrays.copyOfRange(a, 3, 5), new double[] {-1, 0}, new double[] {0, 0.5}),
                new LinearInequalityConstraint(Arrays.copyOfRange(a, 1, 3), new double[] {1, -1}),
                new LinearEqualityConstraint(Arrays.copyOf(a, 1), new double[] {2}),
                accurate
            };
            LagrangeSolution expected = new ADMMQPOptimizer().optimize(data);
            LagrangeSolution actual = new HipparchusOptimizer().optimize(data);
            assertArrayEquals(expected.getX().toArray(), actual.getX().toArray(), 1e-4);
            assertArrayEquals(expected.getLambda().toArray(), actual.getLambda().toArray(), 1e-4);
            assertEquals(expected.getValue(), actual.getValue(), 1e-4);
        }
    }

    @Test
    void keepsDataAndTheWorkingSetBetweenCalls() {
        HipparchusOptimizer optimizer = new HipparchusOptimizer();
        optimizer.optimize(objective(1, -4, 4), new SimpleBounds(new double[] {0, 0}, new double[] {3, 3}));
        assertArrayEquals(new double[] {3, 0}, optimizer.optimize().getX().toArray(), 1e-9);
        assertTrue(optimizer.solution().reused().contains(Solution.Reuse.WORKING_SET));
        LagrangeSolution maximum =
                optimizer.optimize(objective(-1, 1, 5), GoalType.MAXIMIZE, new InitialGuess(new double[2]));
        assertArrayEquals(new double[] {1, 3}, maximum.getX().toArray(), 1e-9);
        assertEquals(12, maximum.getValue(), 1e-9);
        assertTrue(optimizer.isConverged());
    }

    @Test
    void aSolveThatIsCutShortReturnsNoPoint() {
        OptimizationData[] data = {
            objective(2, -9, -9, -9),
            new LinearInequalityConstraint(
                    new double[][] {{-1, -2, 0}, {0, -1, -2}, {-2, 0, -1}}, new double[] {-3, -3, -3})
        };
        assertArrayEquals(
                new ADMMQPOptimizer().optimize(data).getX().toArray(),
                new HipparchusOptimizer().optimize(data).getX().toArray(),
                1e-3);
        Settings plain = Settings.defaults();
        for (Settings settings :
                List.of(plain.withIterationLimit(0), plain.withTimeLimit(0), plain.withListener(progress -> false))) {
            HipparchusOptimizer optimizer = new HipparchusOptimizer(settings);
            assertThrows(MathIllegalStateException.class, () -> optimizer.optimize(data));
            assertFalse(optimizer.isConverged());
        }
    }

    @Test
    void failuresAreHipparchusExceptions() {
        HipparchusOptimizer optimizer = new HipparchusOptimizer();
        assertThrows(MathIllegalArgumentException.class, optimizer::optimize);
        assertThrows(MathIllegalArgumentException.class, () -> optimizer.optimize(objective(1, Double.NaN)));
        assertEquals(
                LocalizedOptimFormats.UNBOUNDED_SOLUTION,
                assertThrows(MathIllegalStateException.class, () -> optimizer.optimize(objective(0, 1)))
                        .getSpecifier());
        OptimizationData impossible = new LinearInequalityConstraint(new double[][] {{1}, {-1}}, new double[] {1, 0});
        assertEquals(
                LocalizedOptimFormats.NO_FEASIBLE_SOLUTION,
                assertThrows(MathIllegalStateException.class, () -> optimizer.optimize(impossible))
                        .getSpecifier());
        assertFalse(optimizer.isConverged());
        assertThrows(MathIllegalArgumentException.class, () -> optimizer.optimize(objective(1, 1, 1)));
    }
}

package org.qpblu.adapter;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;
import org.qpblu.Settings;

class OjAlgoIntegrationTest {
    private static final int N = 6;

    /** A strictly convex (for a negative sign, concave) model with every kind of row, one of them badly scaled. */
    private static ExpressionsBasedModel randomModel(long seed, double sign) {
        Random random = new Random(seed);
        ExpressionsBasedModel model = new ExpressionsBasedModel();
        for (int j = 0; j < N; j++) {
            model.addVariable("x" + j).weight(random.nextDouble(-9, 9));
        }
        model.getVariable(0).lower(-1).upper(1);
        Expression risk = model.addExpression("risk").weight(sign);
        for (int j = 0; j < N; j++) {
            risk.set(j, j, 1.0).set(j, (j + 1) % N, 0.3);
        }
        List<Expression> rows = List.of(
                model.addExpression("equal").level(1),
                model.addExpression("above").lower(0.5),
                model.addExpression("below").upper(-500),
                model.addExpression("range").lower(-0.5).upper(0.5));
        for (Expression row : rows) {
            for (int j = 0; j < N; j++) {
                row.set(j, random.nextDouble(-1, 1) * (row == rows.get(2) ? 1000 : 1));
            }
        }
        return model;
    }

    private static Map<String, Double> rowMultipliers(Optimisation.Result result) {
        Map<String, Double> multipliers = new TreeMap<>();
        for (var dual : result.getDualValues()) {
            if (dual.getKey().left() instanceof Expression row && Math.abs(dual.doubleValue()) > 1e-9) {
                multipliers.put(row.getName() + " " + dual.getKey().right(), dual.doubleValue());
            }
        }
        return multipliers;
    }

    @ParameterizedTest
    @EnumSource(Optimisation.Sense.class)
    void agreesWithTheBuiltInSolver(Optimisation.Sense sense) {
        double sign = sense == Optimisation.Sense.MIN ? 1 : -1;
        for (int seed = 0; seed < 10; seed++) {
            Optimisation.Result expected = sense.solve(randomModel(seed, sign));
            Optimisation.Result actual = sense.solve(randomModel(seed, sign), new OjAlgoIntegration());
            assertEquals(Optimisation.State.OPTIMAL, actual.getState());
            assertArrayEquals(expected.toRawCopy1D(), actual.toRawCopy1D(), 1e-7);
            assertEquals(expected.getValue(), actual.getValue(), 1e-7);
            Map<String, Double> multipliers = rowMultipliers(actual);
            assertEquals(rowMultipliers(expected).keySet(), multipliers.keySet());
            rowMultipliers(expected).forEach((row, value) -> assertEquals(value, multipliers.get(row), 1e-6, row));
        }
    }

    @Test
    void aRegisteredIntegrationSolvesWhatPresolveLeaves() {
        Optimisation.Environment environment = Optimisation.newEnvironment();
        environment.addIntegration(new OjAlgoIntegration());
        ExpressionsBasedModel model = environment.newModel();
        Variable x = model.addVariable("x");
        Variable y = model.addVariable("y");
        Variable fixed = model.addVariable("fixed");
        model.addExpression("fix").set(fixed, 2).level(4);
        model.addExpression("sum").set(x, 1).set(y, 1).set(fixed, 1).level(6);
        model.addExpression("cost").set(x, x, 1).set(y, y, 1).set(x, fixed, 2).weight(1);
        assertArrayEquals(new double[] {1, 3, 2}, model.minimise().toRawCopy1D(), 1e-9);
        assertEquals(3, y.getValue().doubleValue(), 1e-9);
    }

    @Test
    void otherOutcomesHaveTheirStates() {
        assertEquals(
                Optimisation.State.UNBOUNDED,
                randomModel(0, 0).minimise(new OjAlgoIntegration()).getState());
        ExpressionsBasedModel model = randomModel(0, 1);
        model.addExpression("first").set(1, 1).set(2, 1).lower(1);
        model.addExpression("second").set(2, -1).set(3, 1).lower(1);
        model.addExpression("third").set(1, 1).set(3, 1).upper(1);
        assertEquals(
                Optimisation.State.INFEASIBLE,
                model.minimise(new OjAlgoIntegration()).getState());
        model = new ExpressionsBasedModel();
        Variable x = model.addVariable("x").lower(-1).upper(1);
        model.addExpression("hill").set(x, x, -1).weight(1);
        Optimisation.Result local = model.minimise(new OjAlgoIntegration());
        assertEquals(Optimisation.State.FEASIBLE, local.getState());
        assertEquals(-1, local.getValue(), 1e-9);
        Optimisation.Result convexified =
                model.minimise(new OjAlgoIntegration(Settings.defaults().withConvexify(true)));
        assertEquals(Optimisation.State.FEASIBLE, convexified.getState());
        model = randomModel(0, 1);
        model.options.iterations_abort = 0;
        assertEquals(
                Optimisation.State.APPROXIMATE,
                model.minimise(new OjAlgoIntegration()).getState());
    }

    @Test
    void anIntegerModelIsSolvedWhenAskedAndOtherwiseLeftToTheSearchOfOjAlgo() {
        ExpressionsBasedModel model = new ExpressionsBasedModel();
        var x = model.addVariable("x").integer().weight(-5.2);
        var y = model.addVariable("y").lower(0).weight(-1);
        model.addExpression("cost").set(x, x, 1).set(y, y, 1).weight(1);
        model.addExpression("room").set(x, 1).set(y, 1).upper(3.25);
        assertFalse(new OjAlgoIntegration().isCapable(model));
        Optimisation.Result result = model.minimise(new OjAlgoIntegration());
        assertEquals(Optimisation.State.OPTIMAL, result.getState());
        assertEquals(3, result.doubleValue(0));
        assertEquals(0.25, result.doubleValue(1), 1e-12);
    }

    @Test
    void quadraticRowsAreDeclined() {
        ExpressionsBasedModel model = randomModel(0, 1);
        model.getExpression("risk").upper(1);
        assertFalse(new OjAlgoIntegration().isCapable(model));
        Exception error = assertThrows(IllegalArgumentException.class, () -> OjAlgoIntegration.toProblem(model));
        assertTrue(error.getMessage().contains("risk"), error.getMessage());
    }
}

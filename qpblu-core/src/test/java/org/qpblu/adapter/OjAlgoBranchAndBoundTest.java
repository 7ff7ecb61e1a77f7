package org.qpblu.adapter;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Optimisation.Sense;
import org.ojalgo.optimisation.Optimisation.State;
import org.ojalgo.optimisation.Variable;
import org.ojalgo.optimisation.integer.GomorySolver;
import org.qpblu.Settings;

/** ojAlgo's own integer solvers with QPBLU at their nodes, against enumeration. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class OjAlgoBranchAndBoundTest {
    private static final int ASSETS = 6;
    private static final int LOTS = 10;

    /** A covariance of two factors, and what is done to it. */
    enum Risk {
        NONE,
        DEFINITE,
        SINGULAR,
        ROUNDED,
        INDEFINITE
    }

    /** Minimize x'Qx + c'x over whole lots that add up to the budget. Only the budget bounds them from above. */
    private static final class Portfolio {
        final double[][] q = new double[ASSETS][ASSETS];
        final double[] c;

        Portfolio(Risk risk, long seed) {
            Random random = new Random(seed);
            double[] f = random.doubles(ASSETS, -0.3, 0.3).toArray();
            double[] g = random.doubles(ASSETS, -0.3, 0.3).toArray();
            c = random.doubles(ASSETS, -0.1, 0).toArray();
            for (int i = 0; i < ASSETS; i++) {
                for (int j = 0; j < ASSETS; j++) {
                    double exact = f[i] * f[j] + g[i] * g[j];
                    q[i][j] = switch (risk) {
                        case NONE -> 0;
                        case DEFINITE -> exact + (i == j ? 0.01 : 0);
                        case SINGULAR -> exact;
                        case ROUNDED -> Math.rint(exact * 1e4) / 1e4;
                        case INDEFINITE -> exact - (i == j ? 0.02 : 0);
                    };
                }
            }
        }

        ExpressionsBasedModel model(Settings settings, double sign) {
            ExpressionsBasedModel model = newModel(settings);
            Expression risk = model.addExpression("risk").weight(sign);
            Expression budget = model.addExpression("budget").level(LOTS);
            for (int i = 0; i < ASSETS; i++) {
                budget.set(model.addVariable().lower(0).integer().weight(sign * c[i]), 1);
            }
            for (int k = 0; k < ASSETS * ASSETS; k++) {
                risk.set(k / ASSETS, k % ASSETS, q[k / ASSETS][k % ASSETS]);
            }
            return model;
        }

        double value(double[] x) {
            double sum = 0;
            for (int i = 0; i < ASSETS; i++) {
                sum += c[i] * x[i];
                for (int j = 0; j < ASSETS; j++) {
                    sum += q[i][j] * x[i] * x[j];
                }
            }
            return sum;
        }

        double least() {
            return least(new double[ASSETS], 0, LOTS);
        }

        private double least(double[] x, int asset, int left) {
            if (asset == ASSETS - 1) {
                x[asset] = left;
                return value(x);
            }
            double least = Double.POSITIVE_INFINITY;
            for (int lots = 0; lots <= left; lots++) {
                x[asset] = lots;
                least = Math.min(least, least(x, asset + 1, left - lots));
            }
            return least;
        }

        void assertSolved(Optimisation.Result result) {
            assertEquals(State.OPTIMAL, result.getState());
            double[] x = Arrays.stream(result.toRawCopy1D()).map(Math::rint).toArray();
            assertEquals(LOTS, Arrays.stream(x).sum());
            assertWithinGap(least(), value(x));
            assertEquals(Math.abs(value(x)), Math.abs(result.getValue()), 1e-7);
        }
    }

    private static ExpressionsBasedModel newModel(Settings settings) {
        Optimisation.Environment environment = Optimisation.newEnvironment();
        environment.addIntegration(new OjAlgoIntegration(settings));
        return environment.newModel();
    }

    /** The search stops when five digits agree. */
    private static void assertWithinGap(double expected, double actual) {
        assertEquals(expected, actual, 2e-4 * Math.abs(expected) + 1e-7);
    }

    @ParameterizedTest
    @EnumSource(Risk.class)
    void wholeLotsAreTheBestOfAll(Risk risk) {
        for (int seed = 0; seed < (risk == Risk.ROUNDED ? 30 : 8); seed++) {
            Portfolio portfolio = new Portfolio(risk, seed);
            Sense sense = seed % 2 == 0 ? Sense.MIN : Sense.MAX;
            portfolio.assertSolved(sense.solve(portfolio.model(Settings.defaults(), sense == Sense.MIN ? 1 : -1)));
        }
    }

    @Test
    void noSettingCutsANodeShortOrChangesItsObjective() {
        Settings settings =
                Settings.defaults().withIterationLimit(0).withTimeLimit(0).withConvexify(true);
        for (Risk risk : Risk.values()) {
            Portfolio portfolio = new Portfolio(risk, 1);
            portfolio.assertSolved(portfolio.model(settings, 1).minimise());
        }
    }

    @Test
    void theLimitOfTheSearchGivesNoFalseClaim() {
        for (int seed = 0; seed < 10; seed++) {
            Portfolio portfolio = new Portfolio(Risk.DEFINITE, seed);
            ExpressionsBasedModel model = portfolio.model(Settings.defaults(), 1);
            model.options.iterations_abort = 2;
            Optimisation.Result result = model.minimise();
            if (result.getState() != State.FEASIBLE && result.getState() != State.FAILED) {
                portfolio.assertSolved(result);
            }
        }
    }

    /** With at most two assets held, the weights lie on an edge of the simplex, where the objective is a parabola. */
    @ParameterizedTest
    @EnumSource(names = {"ROUNDED", "INDEFINITE"})
    void continuousWeightsOfChosenAssetsAreTheBestOfAll(Risk risk) {
        for (int seed = 0; seed < 5; seed++) {
            Portfolio portfolio = new Portfolio(risk, seed);
            ExpressionsBasedModel model = portfolio.model(Settings.defaults(), 1);
            Expression held = model.addExpression("held").upper(2);
            double least = Double.POSITIVE_INFINITY;
            for (int i = 0; i < ASSETS; i++) {
                Variable chosen = model.addVariable().binary();
                held.set(chosen, 1);
                model.addExpression()
                        .set(model.getVariable(i).integer(false), 1)
                        .set(chosen, -LOTS)
                        .upper(0);
                for (int j = 0; j < i; j++) {
                    for (int step = 0; step <= 10_000; step++) {
                        double[] x = new double[ASSETS];
                        x[i] = LOTS * step / 10_000.0;
                        x[j] = LOTS - x[i];
                        least = Math.min(least, portfolio.value(x));
                    }
                }
            }
            Optimisation.Result result = model.minimise();
            assertEquals(State.OPTIMAL, result.getState());
            assertWithinGap(least, result.getValue());
        }
    }

    @Test
    void onlyAnInfeasibleModelIsCalledSo() {
        ExpressionsBasedModel odd = new Portfolio(Risk.ROUNDED, 0).model(Settings.defaults(), 1);
        odd.addExpression().set(0, 2).set(1, 2).set(2, -2).level(1);
        assertEquals(State.INFEASIBLE, odd.minimise().getState());
        ExpressionsBasedModel unbounded = new Portfolio(Risk.NONE, 0).model(Settings.defaults(), 1);
        unbounded.getExpression("budget").set(0, -1);
        assertEquals(State.FAILED, unbounded.minimise().getState());
    }

    @Test
    void aNodeThatCannotBeSettledIsAnException() {
        ExpressionsBasedModel cancelled =
                new Portfolio(Risk.DEFINITE, 0).model(Settings.defaults().withListener(progress -> false), 1);
        Exception error = assertThrows(RuntimeException.class, cancelled::minimise);
        assertTrue(error.getMessage().contains("cancelled"), error.getMessage());

        ExpressionsBasedModel open = newModel(Settings.defaults());
        Variable x = open.addVariable().lower(0).integer().weight(1);
        Variable y = open.addVariable().lower(0).integer().weight(1);
        open.addExpression().set(x, y, 1).weight(1);
        open.addExpression().set(x, 2).set(y, 3).lower(7);
        error = assertThrows(RuntimeException.class, open::minimise);
        assertTrue(error.getMessage().contains("give them bounds"), error.getMessage());
    }

    @Test
    void aRelaxationThatTheUserMakesIsNoNode() {
        ExpressionsBasedModel model = new Portfolio(Risk.INDEFINITE, 0).model(Settings.defaults(), 1);
        model.relax(true);
        Optimisation.Result result = model.minimise();
        assertEquals(State.FEASIBLE, result.getState());
        assertFalse(result.getDualValues().isEmpty());
    }

    @Test
    void theCuttingPlaneSolverKeepsItsOwnSimplex() {
        ExpressionsBasedModel model = newModel(Settings.defaults());
        Variable x = model.addVariable().lower(0).integer();
        Variable y = model.addVariable().lower(0).integer().weight(-1);
        model.addExpression().set(x, 3).set(y, 2).upper(6);
        model.addExpression().set(x, -3).set(y, 2).upper(0);
        assertEquals(-1, model.minimise(GomorySolver.INTEGRATION).getValue(), 1e-9);
    }
}

package org.qpblu.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.qpblu.Domain;
import org.qpblu.Problem;
import org.qpblu.Settings;
import org.qpblu.Solution;
import org.qpblu.Solver;

class NamedModelTest {
    private static Solution solve(NamedModel model) {
        try (Solver solver = Solver.create(model.toProblem(), Settings.defaults())) {
            return solver.solve();
        }
    }

    @Test
    void absoluteValuesCostAndConstrain() {
        NamedModel model = new NamedModel();
        model.variable("x");
        model.variable("x_above");
        model.addToObjective(1, "x", "x").addAbsoluteToObjective(1, "x", 2);
        model.addToObjective(1, "x_above", "x_above").addToObjective(10, "x_above");
        model.row("turnover").addAbsolute(2, "x_above", 1).atMost(4);
        Solution solution = solve(model);
        assertTrue(model.toProblem().isContinuous());
        assertEquals(0.5, model.values(solution).get("x"), 1e-12);
        assertEquals(-1, model.values(solution).get("x_above"), 1e-12);
        assertEquals(0.25 + 1.5 + 1 - 10, solution.objective(), 1e-12);
        assertEquals(-4, model.multipliers(solution).get("turnover"), 1e-12);
    }

    @Test
    void anAbsoluteValueThatGainsByGrowingIsExactWithinBounds() {
        NamedModel model = new NamedModel();
        model.variable("x");
        model.addToObjective(1, "x", "x").row("away").addAbsolute(1, "x", 0.5).atLeast(2);
        assertTrue(assertThrows(IllegalArgumentException.class, model::toProblem)
                .getMessage()
                .contains("\"x\" needs"));
        model.variable("x").between(-5, 5);
        assertEquals(-1.5, model.values(solve(model)).get("x"), 1e-12);
        model.addAbsoluteToObjective(-4, "x", -1);
        assertEquals(2.5, model.values(solve(model)).get("x"), 1e-12);
    }

    @Test
    void aLimitOnNonzerosKeepsTheBestWithinTheirDomains() {
        NamedModel model = new NamedModel();
        model.variable("lot").between(2, 5).in(Domain.SEMI_CONTINUOUS);
        model.variable("short").between(-9, 9).in(Domain.INTEGER);
        model.variable("small").between(0, 9);
        Map.of("lot", -3.0, "short", 6.6, "small", -2.0)
                .forEach((name, cost) -> model.addToObjective(cost, name).addToObjective(1, name, name));
        model.limitNonzeros(2, "lot", "short", "small");
        assertEquals(Map.of("lot", 2.0, "short", -3.0, "small", 0.0), model.values(solve(model)));
    }

    @Test
    void termsAreTakenAsWritten() {
        NamedModel model = new NamedModel();
        model.variable("x").atLeast(0);
        model.variable("y").between(0, 4);
        model.addToObjective(1, "x", "x").addToObjective(-3, "y");
        model.row("budget").add(1, "x").add(1, "y").equalTo(5);
        Solution solution = solve(model);
        // y goes to its bound, so x = 1, and the budget costs d(x^2)/dx = 2.
        assertEquals(1, model.values(solution).get("x"), 1e-9);
        assertEquals(4, model.values(solution).get("y"), 1e-9);
        assertEquals(2, model.multipliers(solution).get("budget"), 1e-9);
        assertEquals(-11, solution.objective(), 1e-9);
    }

    @Test
    void repeatedTermsAddUp() {
        NamedModel model = new NamedModel().maximize();
        model.variable("a");
        assertEquals(1, model.variable("b").atMost(3).index());
        model.variable("b").atLeast(-2);
        model.addToObjective(1, "a", "b")
                .addToObjective(2, "b", "a")
                .addToObjective(5)
                .addToObjective(1);
        model.row("r").add(1, "b").atMost(7);
        model.row("r").add(0.5, "b");
        Problem problem = model.toProblem();
        assertTrue(problem.isMaximization());
        assertEquals(3, problem.hessian().get(0, 1));
        assertEquals(6, problem.offset());
        assertEquals(1.5, problem.rowMatrix().get(0, 1));
        assertArrayEquals(new double[] {Double.NEGATIVE_INFINITY, -2}, problem.lower());
        assertArrayEquals(new double[] {Double.POSITIVE_INFINITY, 3}, problem.upper());
    }

    @Test
    void mistakesAreNamed() {
        NamedModel model = new NamedModel();
        model.variable("x").equalTo(1);
        Solution stale = solve(model);
        assertMessage("no variable \"z\"", () -> model.row("r").add(1, "z"));
        assertMessage("the coefficient of x is NaN", () -> model.addToObjective(Double.NaN, "x"));
        model.variable("y").between(2, 1);
        assertMessage("\"y\"", model::toProblem);
        assertMessage("the model has 2", () -> model.values(stale));
    }

    private static void assertMessage(String part, Executable call) {
        String message = assertThrows(IllegalArgumentException.class, call).getMessage();
        assertTrue(message.contains(part), message);
    }
}

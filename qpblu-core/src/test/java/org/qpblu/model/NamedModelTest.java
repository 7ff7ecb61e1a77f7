package org.qpblu.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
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

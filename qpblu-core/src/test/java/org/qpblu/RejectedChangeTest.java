package org.qpblu;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.params.provider.Arguments.arguments;
import static org.qpblu.DenseQp.INF;
import static org.qpblu.DenseQp.filled;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;

/** Bad input is refused with its place, and changes nothing. */
class RejectedChangeTest {
    private static final int N = 10;
    private static final int M = 5;
    private static final double NAN = Double.NaN;

    private final Problem problem = ControlProblem.random(Seeds.random(2), M).problem();

    /** Ones, but for the entry at index 3. */
    private static double[] spoiled(int length, double value) {
        double[] vector = filled(length, 1);
        vector[3] = value;
        return vector;
    }

    private static Arguments call(String inMessage, Consumer<Solver> call) {
        return arguments(inMessage, call);
    }

    static List<Arguments> badCalls() {
        double[] perVariable = filled(N, 1);
        double[] perRow = filled(M, 1);
        double[] four = filled(4, 1);
        return List.of(
                call("[3]", s -> s.setLinear(spoiled(N, NAN))),
                call("[3]", s -> s.setLinear(spoiled(N, INF))),
                call("4", s -> s.setLinear(four)),
                call("NaN", s -> s.setOffset(NAN)),
                call("[3]", s -> s.setBounds(spoiled(N, 2), perVariable)),
                call("[3]", s -> s.setBounds(perVariable, spoiled(N, NAN))),
                call("[3]", s -> s.setBounds(spoiled(N, INF), spoiled(N, INF))),
                call("4", s -> s.setBounds(perVariable, four)),
                call("[3]", s -> s.setRowBounds(spoiled(M, 2), perRow)),
                call("4", s -> s.setRowBounds(four, perRow)),
                call("4", s -> s.setHessian(SymmetricMatrix.diagonal(four))),
                call("4", s -> s.setRowMatrix(SparseMatrix.zero(4, N))),
                call("4", s -> s.setRowMatrix(SparseMatrix.zero(M, 4))),
                call("stores 10", s -> s.setHessianValues(four)),
                call("entry (3, 3)", s -> s.setHessianValues(spoiled(N, NAN))),
                call("stores 14", s -> s.setRowMatrixValues(four)),
                call("entry (1, 2)", s -> s.setRowMatrixValues(spoiled(14, INF))),
                call("7", s -> s.addRows(SparseMatrix.zero(4, 7), four, four)),
                call("[3]", s -> s.addRows(SparseMatrix.zero(4, N), spoiled(4, 2), four)),
                call("4", s -> s.addRows(SparseMatrix.zero(2, N), four, four)),
                call("7", s -> s.addVariables(SparseMatrix.zero(7, 4), four, four, four)),
                call("[3]", s -> s.addVariables(SparseMatrix.zero(M, 4), spoiled(4, NAN), four, four)),
                call("[3]", s -> s.addVariables(SparseMatrix.zero(M, 4), four, spoiled(4, 2), four)),
                call("17", s -> s.removeRows(0, 17)),
                call("-1", s -> s.removeRows(-1)),
                call("17", s -> s.removeVariables(0, 17)),
                call("NaN", s -> s.updateHessian(NAN, perVariable)),
                call("[3]", s -> s.updateHessian(1, spoiled(N, NAN))),
                call("4", s -> s.updateHessian(1, four)),
                call("[3]", s -> s.updateHessianProduct(perVariable, spoiled(N, INF))),
                call("4", s -> s.updateHessianProduct(four, perVariable)),
                call("4", s -> s.startFrom(RandomProblems.workingSet(Seeds.random(0), N, 4))),
                call("[3]", s -> s.startFrom(spoiled(N, NAN))),
                call("4", s -> s.startFrom(perVariable, four, perVariable)),
                call("[3]", s -> s.startFrom(perVariable, perRow, spoiled(N, NAN))),
                call("11 variables", s -> s.shift(N + 1, 1)),
                call("-1 rows", s -> s.shift(2, -1)),
                call("[3]", s -> s.setElastic(spoiled(M, -1))),
                call("[3]", s -> s.setElastic(spoiled(M, NAN))),
                call("4", s -> s.setElastic(four)),
                call("linear[3]", s -> s.setSoftRows(spoiled(M, -1), perRow)),
                call("quadratic[3]", s -> s.setSoftRows(perRow, spoiled(M, NAN))),
                call("4", s -> s.setSoftRows(perRow, four)),
                call("[3] are both 0", s -> s.setSoftBounds(spoiled(N, 0), spoiled(N, 0))),
                call("4", s -> s.setSoftBounds(four, perVariable)),
                call("-1", s -> s.setDualRegularization(-1, perRow)),
                call("NaN", s -> s.setDualRegularization(NAN, perRow)),
                call("[3]", s -> s.setDualRegularization(1, spoiled(M, NAN))),
                call("4", s -> s.solveInto(new double[N], new double[4], new double[N])));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("badCalls")
    void isRefusedAndChangesNothing(String inMessage, Consumer<Solver> call) {
        try (Solver solver = Solver.create(problem, Solves.DEFAULT)) {
            Solution before = solver.solve();
            String message = assertThrows(IllegalArgumentException.class, () -> call.accept(solver))
                    .getMessage();
            assertTrue(message.contains(inMessage), message);
            Solution after = solver.solve();
            Optimality.assertOptimal(problem, after, before.objective());
            assertEquals(0, after.statistics().iterations());
            assertEquals(0, after.statistics().factorizations());
        }
    }

    @Test
    void thereIsNoSolutionBeforeASolveAndNoSolveAfterClosing() {
        Solver solver = Solver.create(problem, Solves.DEFAULT);
        assertThrows(IllegalStateException.class, solver::solution);
        solver.close();
        solver.close();
        assertThrows(IllegalStateException.class, solver::solve);
    }

    /** Each call that changes a solver, or works with its factors. */
    static List<Consumer<Solver>> changes() {
        double[] perVariable = filled(N, 1);
        double[] perRow = filled(M, 1);
        double[] one = {1};
        return List.of(
                Solver::solve,
                s -> s.solveInto(new double[N], new double[M], new double[N]),
                s -> s.path(Perturbation.none(), 1),
                Solver::sensitivity,
                s -> s.setSettings(Solves.DEFAULT.withKernel("lu")),
                s -> s.setLinear(perVariable),
                s -> s.setOffset(1),
                s -> s.setBounds(perVariable, perVariable),
                s -> s.setRowBounds(perRow, perRow),
                s -> s.setHessian(SymmetricMatrix.zero(N)),
                s -> s.setRowMatrix(SparseMatrix.zero(M, N)),
                s -> s.setHessianValues(perVariable),
                s -> s.setRowMatrixValues(filled(14, 1)),
                s -> s.setProblem(Problem.builder(1).build()),
                s -> s.addRows(SparseMatrix.zero(1, N), one, one),
                s -> s.removeRows(0),
                s -> s.addVariables(SparseMatrix.zero(M, 1), one, one, one),
                s -> s.removeVariables(0),
                s -> s.updateHessian(1, perVariable),
                s -> s.updateHessianProduct(perVariable, perVariable),
                Solver::resetHessianUpdates,
                s -> s.startFrom(RandomProblems.workingSet(Seeds.random(0), N, M)),
                s -> s.startFrom(perVariable),
                s -> s.startFrom(perVariable, perRow, perVariable),
                Solver::startCold,
                s -> s.shift(2, 1),
                s -> s.setElastic(perRow),
                s -> s.setSoftRows(perRow, perRow),
                s -> s.setSoftBounds(perVariable, perVariable),
                s -> s.setDualRegularization(1, perRow));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("changes")
    void aListenerCannotChangeItsSolver(Consumer<Solver> change) {
        AtomicInteger refusals = new AtomicInteger();
        try (Solver solver = Solver.create(problem, Solves.DEFAULT)) {
            solver.setSettings(Solves.DEFAULT.withListener(progress -> {
                for (Consumer<Solver> call : List.of(change, Solver::close)) {
                    String message = assertThrows(IllegalStateException.class, () -> call.accept(solver))
                            .getMessage();
                    assertTrue(message.contains("listener"), message);
                }
                return refusals.incrementAndGet() > 0;
            }));
            Solves.assertSameBits(Solves.cold(problem, Solves.DEFAULT), solver.solve());
            assertTrue(refusals.getAndSet(0) > 0);
            SolutionPath path = solver.path(Perturbation.none().withLinear(filled(N, 1)), 100);
            assertEquals(Status.OPTIMAL, path.status());
            assertTrue(refusals.get() > 0);
        }
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("changes")
    void aClosedSolverKeepsItsSolutionAndTakesNoChange(Consumer<Solver> change) {
        Solver solver = Solver.create(problem, Solves.DEFAULT);
        solver.solveInto(new double[N], new double[M], new double[N]);
        solver.close();
        assertThrows(IllegalStateException.class, () -> change.accept(solver));
        Optimality.assertOptimal(problem, solver.solution());
    }

    @Test
    void theCallersArraysAreCopied() {
        try (Solver solver = Solver.create(problem, Solves.DEFAULT)) {
            double[] linear = problem.linear();
            double[] lower = problem.lower();
            solver.setLinear(linear);
            solver.setBounds(lower, problem.upper());
            linear[3] = NAN;
            lower[3] = NAN;
            Optimality.assertOptimal(problem, solver.solve());
        }
    }
}

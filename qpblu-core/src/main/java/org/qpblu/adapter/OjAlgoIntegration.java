package org.qpblu.adapter;

import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ojalgo.array.ArrayR256;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.ModelEntity;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;
import org.ojalgo.optimisation.integer.GomorySolver;
import org.ojalgo.optimisation.integer.IntegerSolver;
import org.qpblu.Domain;
import org.qpblu.Problem;
import org.qpblu.Settings;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.matrix.Triplets;

/**
 * QPBLU as the solver of an ojAlgo model: {@code model.minimise(new OjAlgoIntegration())}, or register it with an
 * {@code Optimisation.Environment}. Needs {@code org.ojalgo:ojalgo} 57.0 or newer.
 *
 * <p>Row duals have the signs of ojAlgo's convex solver, and bound multipliers are the reduced gradient. Solves start
 * afresh or from the caller's point; for hot starts, give {@link #toProblem} to a {@code Solver}. OPTIMAL, INFEASIBLE
 * and UNBOUNDED keep their names. A local or convexified optimum is FEASIBLE, a limit or a cancellation APPROXIMATE,
 * and a numerical failure FAILED.
 *
 * <p>Passed to {@code minimise} or {@code maximise}, it solves a convex integer model by its own branch and bound.
 *
 * <p>ojAlgo's branch and bound hands its nodes to a registered integration, and drops any that is not OPTIMAL as
 * infeasible. So each node is settled, or throws an {@link IllegalStateException}, which worker threads wrap. A convex
 * node is solved without the limits or {@code convexify} of the settings; the model's limits apply between nodes. An
 * unbounded node ends the search as FAILED, and a cancellation or a numerical failure throws.
 *
 * <p>A nonconvex node is bounded by a convex underestimator, so OPTIMAL is global within ojAlgo's gap tolerance. The
 * work is exponential in the continuous quadratic variables. It throws after 100,000 splits, or if a quadratic variable
 * has no finite range and the others cannot make the node convex.
 *
 * <p>ojAlgo 57 can declare optimality while a better node is being solved. Weakening the bounds of open nodes prevents
 * that, and shows in ojAlgo's log. {@code GomorySolver} needs a tableau and keeps its own solver.
 */
public final class OjAlgoIntegration extends ExpressionsBasedModel.Integration<Optimisation.Solver> {
    private final Settings settings;

    /** An integration with the default settings. */
    public OjAlgoIntegration() {
        this(Settings.defaults());
    }

    /** An integration with these settings. A model's {@code time_abort} and {@code iterations_abort} also apply. */
    public OjAlgoIntegration(Settings settings) {
        this.settings = settings;
    }

    /**
     * Accepts a model with continuous variables and linear constraints, and so the nodes of ojAlgo's branch and bound.
     * Its cutting-plane solver needs a simplex tableau, and would wait for a cut without end.
     */
    @Override
    public boolean isCapable(ExpressionsBasedModel model) {
        return !model.isAnyVariableInteger()
                && !model.isAnyConstraintQuadratic()
                && !isRelaxedBy(GomorySolver.class, model);
    }

    @Override
    public Optimisation.Solver build(ExpressionsBasedModel model) {
        if (isRelaxedBy(IntegerSolver.class, model)) {
            return new OjAlgoNode(toProblem(model), model, settings);
        }
        Settings limited = settings.withTimeLimit(Math.min(settings.timeLimit(), model.options.time_abort / 1000.0))
                .withIterationLimit(Math.min(settings.iterationLimit(), model.options.iterations_abort));
        return new OjAlgoSolver(toProblem(model), model.constraints().toList(), limited);
    }

    /** Nothing public in a model tells a search's relaxation from one that the user made, so the callers must. */
    private static boolean isRelaxedBy(Class<?> search, ExpressionsBasedModel model) {
        return model.getVariables().stream().anyMatch(Variable::isInteger)
                && StackWalker.getInstance()
                        .walk(frames ->
                                frames.anyMatch(frame -> frame.getClassName().equals(search.getName())));
    }

    /** Passes on a caller's point only. The one that ojAlgo would make up is worse than a cold start. */
    @Override
    public Optimisation.@Nullable Result prepareSolverCandidate(
            Optimisation.@Nullable Result candidate, ExpressionsBasedModel model) {
        return candidate;
    }

    /**
     * Returns a model as a problem, with the rows that ojAlgo has not found redundant. It is a minimization unless the
     * model was last maximized.
     *
     * @throws IllegalArgumentException for a quadratic constraint
     */
    public static Problem toProblem(ExpressionsBasedModel model) {
        List<Variable> variables = model.getVariables();
        List<Expression> rows = model.constraints().toList();
        int n = variables.size();
        Triplets entries = new Triplets();
        for (int i = 0; i < rows.size(); i++) {
            Expression row = rows.get(i);
            if (row.isAnyQuadraticFactorNonZero()) {
                throw new IllegalArgumentException(
                        "quadratic constraints are not supported: \"" + row.getName() + "\"");
            }
            for (var term : row.getLinearEntrySet()) {
                entries.add(i, term.getKey().index, term.getValue().doubleValue());
            }
        }
        Expression objective = model.objective();
        double[] linear = new double[n];
        for (var term : objective.getLinearEntrySet()) {
            linear[term.getKey().index] = term.getValue().doubleValue();
        }
        Triplets hessian = new Triplets();
        for (var term : objective.getQuadraticEntrySet()) {
            hessian.addProduct(
                    term.getKey().row, term.getKey().column, term.getValue().doubleValue());
        }
        ArrayR256 origin = ArrayR256.make(n);
        origin.fillAll(BigDecimal.ZERO);
        return Problem.builder(n)
                .maximize(model.getOptimisationSense() == Optimisation.Sense.MAX)
                .offset(objective.evaluate(origin).doubleValue())
                .linear(linear)
                .hessian(SymmetricMatrix.fromLowerTriangle(hessian.toMatrix(n, n)))
                .bounds(limits(variables, true), limits(variables, false))
                .rows(entries.toMatrix(rows.size(), n), limits(rows, true), limits(rows, false))
                .domain(
                        Domain.INTEGER,
                        IntStream.range(0, n)
                                .filter(j -> model.isAnyVariableInteger()
                                        && variables.get(j).isInteger())
                                .toArray())
                .variableNames(names(variables))
                .rowNames(names(rows))
                .build();
    }

    private static double[] limits(List<? extends ModelEntity<?>> entities, boolean lower) {
        ToDoubleFunction<ModelEntity<?>> limit = lower
                ? entity -> entity.getLowerLimit(false, Double.NEGATIVE_INFINITY)
                : entity -> entity.getUpperLimit(false, Double.POSITIVE_INFINITY);
        return entities.stream().mapToDouble(limit).toArray();
    }

    private static List<String> names(List<? extends ModelEntity<?>> entities) {
        return entities.stream()
                .map(entity -> Objects.toString(entity.getName(), ""))
                .toList();
    }
}

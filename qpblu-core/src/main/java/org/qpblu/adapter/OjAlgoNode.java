package org.qpblu.adapter;

import org.jspecify.annotations.Nullable;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;
import org.ojalgo.type.context.NumberContext;
import org.qpblu.Problem;
import org.qpblu.Settings;
import org.qpblu.Solution;

/**
 * Solves a node of ojAlgo's branch and bound. That search takes the value of an OPTIMAL node for a bound, and drops a
 * node in any other state as infeasible. No state says "unknown", so a node is either settled or an exception.
 */
final class OjAlgoNode implements Optimisation.Solver {
    private final Problem problem;
    private final Settings settings;
    private final boolean[] integer;
    private final NumberContext gap;

    OjAlgoNode(Problem problem, ExpressionsBasedModel model, Settings settings) {
        this.problem = problem;
        // A node that is cut short would be dropped. The search checks the model's limits between nodes.
        this.settings = settings.withTimeLimit(Double.POSITIVE_INFINITY)
                .withIterationLimit(Long.MAX_VALUE)
                .withConvexify(false)
                .withStarts(1);
        integer = new boolean[problem.variables()];
        for (Variable variable : model.getVariables()) {
            integer[model.indexOf(variable)] = variable.isInteger();
        }
        gap = model.options.integer().getGapTolerance();
    }

    @Override
    public Optimisation.Result solve(Optimisation.@Nullable Result start) {
        Solution solution = OjAlgoSolver.solve(problem, settings, start);
        return switch (solution.status()) {
            case OPTIMAL -> result(Optimisation.State.OPTIMAL, solution);
            case INFEASIBLE -> result(Optimisation.State.INFEASIBLE, solution);
            // Only the root can be unbounded. There FAILED ends the search, and UNBOUNDED would become INFEASIBLE.
            case UNBOUNDED -> result(Optimisation.State.FAILED, solution);
            case LOCAL_OPTIMUM ->
                new NonconvexBound(problem, integer, settings)
                        .find(gap::error)
                        .map(bound -> result(Optimisation.State.OPTIMAL, bound))
                        .orElseGet(() -> result(Optimisation.State.INFEASIBLE, solution));
            case TIME_LIMIT, ITERATION_LIMIT, CANCELLED, NUMERICAL_FAILURE -> throw NonconvexBound.unsettled(solution);
        };
    }

    private static Optimisation.Result result(Optimisation.State state, Solution solution) {
        return Optimisation.Result.of(solution.objective(), state, solution.x());
    }
}

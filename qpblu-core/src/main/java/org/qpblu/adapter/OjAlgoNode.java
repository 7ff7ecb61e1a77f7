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
    /**
     * The search stops once no waiting node can beat its best point, and forgets the nodes that it is solving. So the
     * bound of a node on which it will branch is weakened by this much, which keeps the nodes in their order.
     */
    private static final double WEAKENING = 0x1p30;

    private final Problem problem;
    private final Settings settings;
    private final boolean[] integer;
    private final NumberContext gap;
    private final NumberContext integrality;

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
        integrality = model.options.integer().getIntegralityTolerance();
    }

    @Override
    public Optimisation.Result solve(Optimisation.@Nullable Result start) {
        Solution solution = OjAlgoSolver.solve(problem, settings, start);
        return switch (solution.status()) {
            case OPTIMAL -> bound(solution, start);
            case INFEASIBLE -> result(Optimisation.State.INFEASIBLE, solution);
            // Only the root can be unbounded. There FAILED ends the search, and UNBOUNDED would become INFEASIBLE.
            case UNBOUNDED -> result(Optimisation.State.FAILED, solution);
            case LOCAL_OPTIMUM ->
                new NonconvexBound(problem, integer, settings)
                        .find(gap::error)
                        .map(found -> bound(found, start))
                        .orElseGet(() -> result(Optimisation.State.INFEASIBLE, solution));
            case TIME_LIMIT, ITERATION_LIMIT, CANCELLED, NUMERICAL_FAILURE -> throw NonconvexBound.unsettled(solution);
        };
    }

    /** The search starts each node from its best point so far, whose value is infinite while there is none. */
    private Optimisation.Result bound(Solution solution, Optimisation.@Nullable Result best) {
        double sense = problem.isMaximization() ? -1 : 1;
        double value = solution.objective();
        boolean beaten = best != null
                && Double.isFinite(best.getValue())
                && (sense * value >= sense * best.getValue() || !gap.isDifferent(best.getValue(), value));
        double[] x = solution.x();
        return Optimisation.Result.of(
                beaten || !isFractional(x) ? value : value - sense * WEAKENING, Optimisation.State.OPTIMAL, x);
    }

    private boolean isFractional(double[] x) {
        for (int j = 0; j < x.length; j++) {
            // Half the distance leaves no doubt: the search would take a weakened value for that of an integer point.
            if (integer[j] && !integrality.isZero((x[j] - Math.rint(x[j])) / 2)) {
                return true;
            }
        }
        return false;
    }

    private static Optimisation.Result result(Optimisation.State state, Solution solution) {
        return Optimisation.Result.of(solution.objective(), state, solution.x());
    }
}

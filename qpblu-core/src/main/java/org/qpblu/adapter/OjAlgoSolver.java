package org.qpblu.adapter;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ojalgo.array.ArrayR064;
import org.ojalgo.optimisation.ConstraintsMetaData;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.Optimisation;
import org.qpblu.Problem;
import org.qpblu.Settings;
import org.qpblu.Solution;
import org.qpblu.WorkingSet.Activity;

/** Solves the problem made from an ojAlgo model, and states the answer in ojAlgo's terms. */
record OjAlgoSolver(Problem problem, List<Expression> rows, Settings settings) implements Optimisation.Solver {
    @Override
    public Optimisation.Result solve(Optimisation.@Nullable Result start) {
        Solution solution = solve(problem, settings, start);
        Optimisation.Result result = Optimisation.Result.of(solution.objective(), state(solution), solution.x());
        return solution.status().isOptimum() ? withMultipliers(result, solution) : result;
    }

    static Solution solve(Problem problem, Settings settings, Optimisation.@Nullable Result start) {
        try (var solver = org.qpblu.Solver.create(problem, settings)) {
            if (start != null && start.size() == problem.variables()) {
                solver.startFrom(start.toRawCopy1D());
            }
            return solver.solve();
        }
    }

    /** OPTIMAL promises that there is no better point, which neither a local nor a convexified optimum can. */
    private static Optimisation.State state(Solution solution) {
        return switch (solution.status()) {
            case OPTIMAL -> solution.hessianShift() == 0 ? Optimisation.State.OPTIMAL : Optimisation.State.FEASIBLE;
            case LOCAL_OPTIMUM -> Optimisation.State.FEASIBLE;
            case INFEASIBLE -> Optimisation.State.INFEASIBLE;
            case UNBOUNDED -> Optimisation.State.UNBOUNDED;
            case TIME_LIMIT, ITERATION_LIMIT, CANCELLED -> Optimisation.State.APPROXIMATE;
            case NUMERICAL_FAILURE -> Optimisation.State.FAILED;
        };
    }

    /**
     * ojAlgo's convex solver minimizes, writes each inequality as an upper limit, and scales each row by its adjustment
     * factor. So its multipliers are nonnegative on inequalities, and the negatives of ours on equalities.
     */
    private Optimisation.Result withMultipliers(Optimisation.Result result, Solution solution) {
        double[] y = solution.y();
        ConstraintsMetaData meanings = ConstraintsMetaData.newEntityMap(y.length);
        for (int i = 0; i < y.length; i++) {
            Expression row = rows.get(i);
            Optimisation.ConstraintType type = row.getConstraintType();
            if (type == Optimisation.ConstraintType.RANGE) {
                boolean atLower = solution.workingSet().row(i) == Activity.LOWER;
                type = atLower ? Optimisation.ConstraintType.LOWER : Optimisation.ConstraintType.UPPER;
            }
            boolean keepsSign = (type == Optimisation.ConstraintType.LOWER) != problem.isMaximization();
            y[i] = (keepsSign ? y[i] : -y[i]) / row.getAdjustmentFactor();
            meanings.setEntry(i, row, type);
        }
        return result.withDualValues(meanings, () -> ArrayR064.wrap(y))
                .withReducedGradient(() -> ArrayR064.wrap(solution.z()));
    }
}

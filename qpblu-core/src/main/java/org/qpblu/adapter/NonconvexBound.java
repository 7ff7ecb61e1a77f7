package org.qpblu.adapter;

import java.util.Comparator;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.DoubleUnaryOperator;
import org.qpblu.Problem;
import org.qpblu.Settings;
import org.qpblu.Solution;
import org.qpblu.Solver;
import org.qpblu.Status;
import org.qpblu.data.Matrices;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.matrix.Triplets;

/**
 * Bounds a nonconvex node of a branch and bound, which a local optimum does not.
 *
 * <p>If H + dI is semidefinite, then g(x) = f(x) - d/2 sum (x[j] - l[j]) (u[j] - x[j]) is convex and at most f on the
 * box [l, u]. The box with the least minimum of g is split until its minimizer is fractional, so that the caller can
 * branch on it, or has g = f, so that it is the best point of the node. To maximize, d is negative.
 */
final class NonconvexBound {
    /** The work grows exponentially with the continuous variables in which the objective is nonconvex. */
    private static final int MOST_SPLITS = 100_000;

    /** A value this far from an integer is fractional by any caller's tolerance. */
    private static final double FRACTION = 0.1;

    /** A computed end of a variable's range is moved out by this share, which covers its error. */
    private static final double WIDENING = 1e-7;

    private final Problem problem;
    private final boolean[] integer;
    private final Settings settings;
    private final double sense;
    /** The d of each variable: 0 for one that is not in H, or that has no finite range. */
    private final double[] shifts;

    private final Queue<Box> boxes = new PriorityQueue<>(Comparator.comparingDouble(box -> box.rank));

    /** The rank of a box is the minimum of g on it, or the negative of its maximum. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Box(double[] lower, double[] upper, Solution solution, double rank) {}

    NonconvexBound(Problem problem, boolean[] integer, Settings settings) {
        this.problem = problem;
        this.integer = integer;
        this.settings = settings;
        sense = problem.isMaximization() ? -1 : 1;
        shifts = new double[problem.variables()];
    }

    /** The error for a solve that leaves a node open. */
    static IllegalStateException unsettled(Solution solution) {
        return new IllegalStateException(
                solution.status() == Status.LOCAL_OPTIMUM
                        ? "the objective is not convex, and branch and bound then needs a finite range for each"
                                + " variable in its quadratic terms; give them bounds, or make it convex"
                        : "a node of branch and bound ended as "
                                + solution.status().label() + ", which the search would take for infeasible");
    }

    /**
     * Returns a feasible point and a bound on all the integer points of the node, or nothing if there are none.
     *
     * @param tolerance the difference from a value of the objective that counts as none
     */
    Optional<Solution> find(DoubleUnaryOperator tolerance) {
        double shift;
        try (Solver solver = Solver.create(problem, settings.withConvexify(true))) {
            shift = solver.solve().hessianShift();
        }
        double[] lower = problem.lower();
        double[] upper = problem.upper();
        if (!shiftBoundedVariables(shift, lower, upper)) {
            return Optional.empty();
        }
        try (Solver solver =
                Solver.create(problem.toBuilder().hessian(shifted()).build(), settings)) {
            add(solver, lower, upper);
            for (int splits = 0; splits < MOST_SPLITS; splits++) {
                Box box = boxes.poll();
                if (box == null) {
                    return Optional.empty();
                }
                int j = variableToSplit(box, tolerance.applyAsDouble(box.solution.objective()));
                if (j < 0) {
                    return Optional.of(box.solution);
                }
                split(solver, box, j);
            }
        }
        throw new IllegalStateException("the objective is not convex, and " + MOST_SPLITS
                + " splits did not settle a node of branch and bound; adding " + shift / 2
                + " times each variable's square makes it convex");
    }

    /** Finds the ranges of the variables in H. Returns false if one of them holds no integer, and must. */
    private boolean shiftBoundedVariables(double shift, double[] lower, double[] upper) {
        SparseMatrix h = problem.hessian().lowerTriangle();
        int n = shifts.length;
        for (int j = 0; j < n; j++) {
            for (int k = h.columnStart(j); k < h.columnStart(j + 1); k++) {
                shifts[j] = shift;
                shifts[h.rowIndex(k)] = shift;
            }
        }
        Problem linear = problem.toBuilder()
                .maximize(false)
                .hessian(SymmetricMatrix.zero(n))
                .build();
        try (Solver solver = Solver.create(linear, settings)) {
            for (int j = 0; j < n; j++) {
                if (shifts[j] == 0) {
                    continue;
                }
                lower[j] = Double.isFinite(lower[j]) ? lower[j] : end(solver, j, -1);
                upper[j] = Double.isFinite(upper[j]) ? upper[j] : end(solver, j, 1);
                lower[j] = integer[j] ? Math.ceil(lower[j]) : lower[j];
                upper[j] = integer[j] ? Math.floor(upper[j]) : upper[j];
                if (lower[j] > upper[j]) {
                    return false;
                }
                shifts[j] = Double.isFinite(upper[j] - lower[j]) ? shift : 0;
            }
        }
        return true;
    }

    /** How far the constraints let a variable go in a direction. */
    private double end(Solver linear, int j, double direction) {
        double[] cost = new double[shifts.length];
        cost[j] = -direction;
        linear.setLinear(cost);
        Solution solution = linear.solve();
        double value = solution.status() == Status.OPTIMAL ? solution.x()[j] : direction * Double.POSITIVE_INFINITY;
        return value + direction * WIDENING * (1 + Math.abs(value));
    }

    private SymmetricMatrix shifted() {
        SparseMatrix diagonal = SymmetricMatrix.diagonal(shifts).lowerTriangle();
        Triplets sum = Matrices.joined(diagonal, problem.hessian().lowerTriangle(), 0, 0);
        return SymmetricMatrix.fromLowerTriangle(sum.toMatrix(shifts.length, shifts.length));
    }

    /** Minimizes g on a box, and keeps the box unless it is infeasible. */
    private void add(Solver solver, double[] lower, double[] upper) {
        double[] linear = problem.linear();
        double offset = problem.offset();
        for (int j = 0; j < shifts.length; j++) {
            if (shifts[j] != 0) {
                linear[j] -= shifts[j] * (lower[j] + upper[j]) / 2;
                offset += shifts[j] * lower[j] * upper[j] / 2;
            }
        }
        solver.setLinear(linear);
        solver.setOffset(offset);
        solver.setBounds(lower, upper);
        Solution solution = solver.solve();
        if (solution.status() == Status.OPTIMAL) {
            boxes.add(new Box(lower, upper, solution, sense * solution.objective()));
        } else if (solution.status() != Status.INFEASIBLE) {
            throw unsettled(solution);
        }
    }

    /** The variable with the largest share of f - g, or -1 if the box's minimizer will do. */
    private int variableToSplit(Box box, double tolerance) {
        double[] x = box.solution.x();
        int worst = -1;
        double largest = 0;
        double sum = 0;
        for (int j = 0; j < x.length; j++) {
            if (integer[j] && Math.abs(x[j] - Math.rint(x[j])) > FRACTION) {
                return -1;
            }
            double share = shifts[j] == 0 ? 0 : sense * shifts[j] * (x[j] - box.lower[j]) * (box.upper[j] - x[j]) / 2;
            sum += share;
            if (share > largest) {
                worst = j;
                largest = share;
            }
        }
        return sum > tolerance ? worst : -1;
    }

    /** Cuts at the minimizer, where the variable's share of f - g is then 0. */
    private void split(Solver solver, Box box, int j) {
        double value = box.solution.x()[j];
        double[] below = box.upper.clone();
        double[] above = box.lower.clone();
        below[j] = integer[j] ? Math.min(Math.rint(value), box.upper[j] - 1) : value;
        above[j] = integer[j] ? below[j] + 1 : value;
        add(solver, box.lower, below);
        add(solver, above, box.upper);
    }
}

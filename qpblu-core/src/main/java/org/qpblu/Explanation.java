package org.qpblu;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qpblu.control.Clock;

/**
 * Why a problem has no optimum, in terms of its own rows and variables. It is immutable.
 *
 * <p>The conflict is pruned from the Farkas certificate, at one warm solve for each member, and need not be the
 * smallest. The least violation is one linear program, solved at worst to 1e-7, with unit weights; {@link
 * Solver#setElastic} takes others.
 */
public final class Explanation {
    /** One bound of one variable or row. */
    public record Bound(boolean isRow, int index, boolean isUpper, String name, double value) {
        static Bound of(Problem problem, int k, boolean isUpper, double value) {
            int i = k - problem.variables();
            return i < 0
                    ? new Bound(false, k, isUpper, problem.variableName(k), value)
                    : new Bound(true, i, isUpper, problem.rowName(i), value);
        }

        @Override
        public String toString() {
            return (isRow ? "row " : "variable ") + name + (isUpper ? " <= " : " >= ") + value;
        }
    }

    /** A bound of a row, and by how much a point misses it. */
    public record Violation(Bound bound, double amount) {}

    /** A variable that grows without end, and its entry in the ray. */
    public record Runaway(int index, String name, double rate) {}

    /** An entry of a ray, or a violation, is rounding error below this share of the largest entry, or of its bound. */
    private static final double NOISE = 1e-12;

    /** With no objective to hold it in, x can be so large that its rounding alone misses a stricter tolerance. */
    private static final double LOOSE = 1e-7;

    private List<Bound> conflict = List.of();
    private boolean irreducible;
    private @Nullable Solution leastViolation;
    private List<Violation> violations = List.of();
    private List<Runaway> runaways = List.of();

    private Explanation() {}

    /**
     * Explains a solution of this problem. Unless that is infeasible or unbounded, the explanation is empty, as it is
     * if only integer variables make the problem infeasible. An
     * infeasible one takes further solves with these settings, whose time limit covers them all.
     *
     * @throws IllegalArgumentException if the sizes differ, or the certificate is not one for this problem
     */
    public static Explanation of(Problem problem, Solution solution, Settings settings) {
        Checks.length("the solution's x", solution.x().length, problem.variables());
        Checks.length("the solution's y", solution.y().length, problem.rows());
        Explanation explanation = new Explanation();
        if (solution.status() == Status.UNBOUNDED) {
            explanation.findRunaways(problem, solution.ray());
        } else if (solution.status() == Status.INFEASIBLE
                && (problem.isContinuous() || Arrays.stream(solution.y()).anyMatch(y -> y != 0))) {
            Clock clock = new Clock();
            ConflictSearch search = new ConflictSearch(problem, solution, settings, clock);
            explanation.findLeastViolation(problem, settings, clock);
            explanation.irreducible = search.reduce();
            explanation.conflict = search.members();
        }
        return explanation;
    }

    private void findRunaways(Problem problem, double[] ray) {
        runaways = IntStream.range(0, ray.length)
                .filter(j -> Math.abs(ray[j]) > NOISE)
                .mapToObj(j -> new Runaway(j, problem.variableName(j), ray[j]))
                .sorted(Comparator.comparingDouble(runaway -> -Math.abs(runaway.rate)))
                .toList();
    }

    private void findLeastViolation(Problem problem, Settings settings, Clock clock) {
        int n = problem.variables();
        double[] lower = problem.rowLower();
        double[] upper = problem.rowUpper();
        Problem constraints = Problem.builder(n)
                .rows(problem.rowMatrix(), lower, upper)
                .bounds(problem.lower(), problem.upper())
                .build();
        Solution nearest;
        try (Solver solver =
                Solver.create(constraints, settings.withTimeLimit(clock.remaining(settings.timeLimit())))) {
            solver.setElastic(
                    IntStream.range(0, lower.length).mapToDouble(i -> 1).toArray());
            if (solver.solve().status() == Status.NUMERICAL_FAILURE && settings.tolerance() < LOOSE) {
                solver.setSettings(settings.withTimeLimit(clock.remaining(settings.timeLimit()))
                        .withTolerance(LOOSE));
                solver.solve();
            }
            nearest = solver.solution();
        }
        if (!nearest.status().isOptimum()) {
            return;
        }
        leastViolation = nearest;
        double[] values = problem.rowMatrix().multiply(nearest.x());
        double[] y = nearest.y();
        violations = IntStream.range(0, values.length)
                .filter(i -> y[i] != 0 && nearest.workingSet().row(i) == WorkingSet.Activity.INACTIVE)
                .mapToObj(i -> {
                    double bound = y[i] < 0 ? upper[i] : lower[i];
                    return new Violation(Bound.of(problem, n + i, y[i] < 0, bound), y[i] * (bound - values[i]));
                })
                .filter(violation -> violation.amount > NOISE * Math.max(1, Math.abs(violation.bound.value)))
                .sorted(Comparator.comparingDouble(violation -> -violation.amount))
                .toList();
    }

    /** Bounds of rows, then of variables, that no point meets together. A problem may have other conflicts too. */
    public List<Bound> conflict() {
        return conflict;
    }

    /** Whether a feasible point was found for the conflict less each one of its members. A limit can prevent that. */
    public boolean isIrreducible() {
        return irreducible;
    }

    /**
     * The point within the bounds on x at which the violations of the rows have the least sum, which is its objective.
     * Empty if the problem is not infeasible, or if that solve stopped without an answer.
     */
    public Optional<Solution> leastViolation() {
        return Optional.ofNullable(leastViolation);
    }

    /** The rows that the point of least violation misses, the worst first. */
    public List<Violation> violations() {
        return violations;
    }

    /** The variables that run away in an unbounded problem, the fastest first. */
    public List<Runaway> runaways() {
        return runaways;
    }
}

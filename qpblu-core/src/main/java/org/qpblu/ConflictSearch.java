package org.qpblu;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.qpblu.Explanation.Bound;
import org.qpblu.check.Certificates;
import org.qpblu.control.Clock;
import org.qpblu.data.Vectors;
import org.qpblu.matrix.SparseMatrix;

/**
 * Reduces the support of a Farkas certificate to an irreducible infeasible set, by a deletion filter. Each member
 * is left out in turn. If the rest is feasible it stays; if not, the set shrinks to the support of the new certificate.
 */
final class ConflictSearch {
    private final Problem problem;
    private final Settings settings;
    private final Clock clock;

    /** The constraint of the problem that each constraint of {@link #part} is. */
    private final int[] origin;

    /** The rows of the first certificate and their variables, with no objective. */
    private final Problem part;

    /** The first certificate, on the part; zero for the constraints that have left the set. */
    private final double[] weight;

    private final double[] bound;

    ConflictSearch(Problem problem, Solution infeasible, Settings settings, Clock clock) {
        this.problem = problem;
        this.settings = settings;
        this.clock = clock;
        int n = problem.variables();
        double[] y = infeasible.y();
        double[] z = new double[n];
        if (Certificates.contradiction(ProblemConversion.of(problem), y, z) == 0) {
            throw new IllegalArgumentException(
                    "the solution's certificate does not show this problem to be infeasible; solve it first");
        }
        double[] proof = Vectors.joined(z, y);
        double[] lower = Vectors.joined(problem.lower(), problem.rowLower());
        double[] upper = Vectors.joined(problem.upper(), problem.rowUpper());
        SparseMatrix a = problem.rowMatrix();
        Problem constraints = Problem.builder(n)
                .rows(a, problem.rowLower(), problem.rowUpper())
                .build();
        int[] idleRows = IntStream.range(0, y.length).filter(i -> y[i] == 0).toArray();
        int[] idleVariables = IntStream.range(0, n)
                .filter(j ->
                        IntStream.range(a.columnStart(j), a.columnStart(j + 1)).allMatch(e -> y[a.rowIndex(e)] == 0))
                .toArray();
        Reshaping change = Reshaping.without(constraints, idleVariables, idleRows);
        part = change.problem();
        origin = change.constraintOrigin(n);
        weight = Vectors.moved(proof, 0, origin, 0);
        bound = Arrays.stream(origin)
                .mapToDouble(k -> proof[k] < 0 ? upper[k] : lower[k])
                .toArray();
    }

    /** Drops every member that is not needed, and returns whether each of the others was shown to be. */
    boolean reduce() {
        // Small multipliers are the likeliest to be rounding error.
        List<Integer> order = IntStream.range(0, weight.length)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> Math.abs(weight[k])))
                .toList();
        boolean irreducible = true;
        try (Solver solver = Solver.create(part, settings.withCrash(Settings.Crash.BASIS))) {
            for (int k : order) {
                if (weight[k] == 0) {
                    continue;
                }
                Solution rest = solveWithout(solver, k);
                if (rest.status() == Status.INFEASIBLE) {
                    double[] proof = Vectors.joined(rest.z(), rest.y());
                    Arrays.setAll(weight, c -> proof[c] == 0 ? 0 : weight[c]);
                } else if (rest.status() == Status.TIME_LIMIT || rest.status() == Status.CANCELLED) {
                    return false;
                } else {
                    irreducible &= rest.status().isOptimum();
                }
            }
        }
        return irreducible;
    }

    private Solution solveWithout(Solver solver, int absent) {
        int size = weight.length;
        int n = part.variables();
        double[] lower = new double[size];
        double[] upper = new double[size];
        Arrays.setAll(lower, k -> k != absent && weight[k] > 0 ? bound[k] : Double.NEGATIVE_INFINITY);
        Arrays.setAll(upper, k -> k != absent && weight[k] < 0 ? bound[k] : Double.POSITIVE_INFINITY);
        solver.setBounds(Arrays.copyOf(lower, n), Arrays.copyOf(upper, n));
        solver.setRowBounds(Arrays.copyOfRange(lower, n, size), Arrays.copyOfRange(upper, n, size));
        solver.setSettings(solver.settings().withTimeLimit(clock.remaining(settings.timeLimit())));
        return solver.solve();
    }

    List<Bound> members() {
        return IntStream.range(0, weight.length)
                .filter(k -> weight[k] != 0)
                .mapToObj(k -> Bound.of(problem, origin[k], weight[k] < 0, bound[k]))
                .sorted(Comparator.comparing(member -> !member.isRow()))
                .toList();
    }
}

package org.qpblu;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qpblu.Solution.Reuse;
import org.qpblu.WorkingSet.Activity;
import org.qpblu.arrays.Dense;
import org.qpblu.check.Answer;
import org.qpblu.check.OptimalityCheck;
import org.qpblu.control.Clock;
import org.qpblu.control.WorkCounter;
import org.qpblu.data.UserData;
import org.qpblu.data.Vectors;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.solve.Session;
import org.qpblu.start.WarmStart;
import org.slf4j.LoggerFactory;

/**
 * One solve with H as an operator. From a feasible point, each round solves for the members of the block with all other
 * variables held, prices those by one product, and takes the most promising in. Members leave only after the objective
 * has fallen, so no list of members comes twice.
 */
final class ColumnGeneration {
    /** A round takes in half as many variables as are members, and at least so many. */
    private static final int LEAST_BATCH = 32;

    /** A held variable's multiplier counts as zero within this share of the tolerance. */
    private static final double PRICING_SHARE = 0.1;

    /** Its terms count as no less than this share of the largest entry of the gradient, which leaves noise in all. */
    private static final double NOISE_SHARE = 1e-4;

    private static final double PROGRESS = 1e-10;

    private final Problem problem;
    private final UserData data;
    private final HessianBlock block;
    private final double[] weights;
    private final Settings settings;
    private final int n;
    private final WorkCounter counter = new WorkCounter();
    private final Clock clock = new Clock();
    private final Activity[] variables;
    private final Activity[] rows;
    private final double[] x;
    private final double[] z;
    private final boolean[] idle;
    private double[] y;
    private double[] ray = {};
    private boolean convex;
    private boolean strict;
    private boolean passes;

    ColumnGeneration(Problem problem, HessianBlock block, double[] weights, Settings settings, boolean convex) {
        this.problem = problem;
        this.block = block;
        this.weights = weights;
        this.settings = settings;
        this.convex = convex;
        data = ProblemConversion.of(problem);
        n = data.n;
        variables = new Activity[n];
        rows = new Activity[data.m];
        x = new double[n];
        y = new double[data.m];
        z = new double[n];
        idle = new boolean[n];
    }

    /** Books a failed attempt without a stored block, which was made since this object was. */
    void takeOverFrom(Solution attempt) {
        attempt.statistics().addTo(counter);
        counter.record(WorkCounter.Event.FALLBACK);
        LoggerFactory.getLogger(ColumnGeneration.class).info("products alone gave no optimum; storing a block of H");
    }

    Solution solve(@Nullable Solution start) {
        Status status = findFeasiblePoint(start);
        if (status.isOptimum()) {
            status = takeIn(IntStream.range(0, n).filter(j -> variables[j] == Activity.INACTIVE && !block.contains(j)));
        }
        double least = Double.POSITIVE_INFINITY;
        while (status.isOptimum()) {
            status = solveForMembers();
            if (!status.isOptimum()) {
                break;
            }
            double[] hx = block.times(x);
            int[] entering = price(hx);
            if (entering.length == 0) {
                OptimalityCheck check = measure(hx, true);
                // The check cannot tell noise from a slope where it knows no terms of H.
                entering = IntStream.range(0, n)
                        .filter(j -> !passes && !block.contains(j) && check.isAtFault(j))
                        .toArray();
                if (entering.length == 0) {
                    return conclude(convex ? Status.OPTIMAL : Status.LOCAL_OPTIMUM, hx, check, start != null);
                }
            }
            double objective = data.sense * variablePart(x, hx);
            if (objective + PROGRESS * Math.abs(objective) < least) {
                least = objective;
                dropSettled();
            }
            status = takeIn(Arrays.stream(entering));
        }
        double[] hx = block.times(x);
        return conclude(status, hx, measure(hx, status != Status.INFEASIBLE), start != null);
    }

    /** With no objective, the solver goes from the start, or from a vertex, no further than it must. */
    private Status findFeasiblePoint(@Nullable Solution start) {
        Problem constraints = problem.toBuilder()
                .hessian(SymmetricMatrix.zero(n))
                .linear(new double[n])
                .build();
        WarmStart guess = start == null ? null : SessionConversion.start(start.workingSet(), start.x(), null);
        int[] all = IntStream.range(0, n).toArray();
        Solution feasible = solvePart(constraints, settings.withCrash(Settings.Crash.BASIS), guess, all);
        for (int j = 0; start != null && j < n; j++) {
            // These were held only for want of an objective.
            if (variables[j] == Activity.TEMPORARY && start.workingSet().variable(j) == Activity.INACTIVE) {
                variables[j] = Activity.INACTIVE;
            }
        }
        return feasible.status();
    }

    private Status takeIn(IntStream entering) {
        for (int j : entering.toArray()) {
            if (Thread.currentThread().isInterrupted()) {
                return Status.CANCELLED;
            }
            if (clock.seconds() >= settings.timeLimit()) {
                return Status.TIME_LIMIT;
            }
            block.add(j);
        }
        return Status.OPTIMAL;
    }

    private Status solveForMembers() {
        int[] members = block.members();
        Activity[] held = Arrays.stream(members).mapToObj(j -> variables[j]).toArray(Activity[]::new);
        WarmStart guess = SessionConversion.start(WorkingSet.of(held, rows), Vectors.moved(x, 0, members, 0), null);
        Solution part = solvePart(restrictedTo(members), settings, guess, members);
        convex &= part.status() != Status.LOCAL_OPTIMUM;
        strict = part.isProvenStrict();
        // The start was feasible, so a contradiction among these variables alone is rounding error.
        return part.status() == Status.INFEASIBLE ? Status.NUMERICAL_FAILURE : part.status();
    }

    /** The problem over the members, with the other variables held where they are. */
    private Problem restrictedTo(int[] members) {
        double[] others = x.clone();
        Arrays.stream(members).forEach(j -> others[j] = 0);
        double[] cost = block.times(others);
        double offset = data.offset + variablePart(others, cost);
        Dense.addMultiple(1, data.cost, cost, 0, n);
        double[] used = data.rows.multiply(others);
        double[] rowLower = problem.rowLower();
        double[] rowUpper = problem.rowUpper();
        Dense.addMultiple(-1, used, rowLower, 0, data.m);
        Dense.addMultiple(-1, used, rowUpper, 0, data.m);
        return Problem.builder(members.length)
                .hessian(block.matrix(true))
                .linear(Vectors.moved(cost, 0, members, 0))
                .offset(offset)
                .rows(Matrices.submatrix(data.rows, IntStream.range(0, data.m).toArray(), members), rowLower, rowUpper)
                .bounds(Vectors.moved(data.lower, 0, members, 0), Vectors.moved(data.upper, 0, members, 0))
                .maximize(problem.isMaximization())
                .build();
    }

    /** Solves a problem over some variables within what is left of the limits, and takes over its answer. */
    private Solution solvePart(Problem part, Settings chosen, @Nullable WarmStart guess, int[] origin) {
        Settings limited = chosen.withTimeLimit(clock.remaining(chosen.timeLimit()))
                .withIterationLimit(Math.max(0, chosen.iterationLimit() - counter.count(WorkCounter.Event.ITERATION)));
        Solution solution;
        try (Session session = SessionConversion.open(ProblemConversion.of(part), limited, guess)) {
            session.solve();
            solution = new Solution(session);
        }
        solution.statistics().addTo(counter);
        scatter(solution.x(), origin, x);
        Arrays.fill(z, 0);
        scatter(solution.z(), origin, z);
        if (solution.status() == Status.UNBOUNDED) {
            ray = new double[n];
            scatter(solution.ray(), origin, ray);
        }
        y = solution.y();
        for (int p = 0; p < origin.length; p++) {
            variables[origin[p]] = solution.workingSet().variable(p);
        }
        Arrays.setAll(rows, solution.workingSet()::row);
        return solution;
    }

    private static void scatter(double[] part, int[] origin, double[] whole) {
        for (int p = 0; p < origin.length; p++) {
            whole[origin[p]] = part[p];
        }
    }

    /**
     * Gives the held variables their multipliers, and lists the best of those whose sign is wrong. If there are none
     * and H may be indefinite, it lists those whose multiplier is zero, for negative curvature may lie behind them.
     */
    private int[] price(double[] hx) {
        SparseMatrix a = data.rows;
        double[] score = new double[n];
        double unit = NOISE_SHARE * Math.max(Dense.largest(hx, 0, n), Dense.largest(data.cost, 0, n));
        for (int j = 0; j < n; j++) {
            double reduced = data.cost[j] + hx[j];
            double terms = Math.abs(reduced);
            for (int e = a.columnStart(j); e < a.columnStart(j + 1); e++) {
                reduced -= a.value(e) * y[a.rowIndex(e)];
                terms += Math.abs(a.value(e) * y[a.rowIndex(e)]);
            }
            boolean fixed = data.lower[j] == data.upper[j];
            boolean zero = Math.abs(reduced) <= PRICING_SHARE * settings.tolerance() * Math.max(unit, terms);
            idle[j] = zero && !fixed;
            if (!block.contains(j)) {
                boolean supported =
                        fixed || variables[j] == (data.sense * reduced > 0 ? Activity.LOWER : Activity.UPPER);
                z[j] = supported ? reduced : 0;
                score[j] = supported || zero ? 0 : Math.abs(reduced) / weights[j];
            }
        }
        int batch = Math.max(LEAST_BATCH, block.size() / 2);
        int[] best = IntStream.range(0, n)
                .filter(j -> score[j] > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(j -> -score[j]))
                .limit(batch)
                .mapToInt(Integer::intValue)
                .toArray();
        return best.length > 0 || convex ? best : idleOutside().limit(batch).toArray();
    }

    private IntStream idleOutside() {
        return IntStream.range(0, n).filter(j -> idle[j] && !block.contains(j));
    }

    /** Forgets the members that a multiplier presses against a bound. */
    private void dropSettled() {
        boolean[] leaves = new boolean[n];
        for (int j : block.members()) {
            leaves[j] = z[j] != 0 && !idle[j];
        }
        block.remove(leaves);
    }

    private double variablePart(double[] point, double[] product) {
        return Dense.dot(data.cost, point, 0, n) + Dense.dot(product, point, 0, n) / 2;
    }

    /**
     * Measures the answer on a problem that has the stored block for H, and the operator's gradient at x.
     * Its terms are no larger than the true ones, so the check is no looser than with the whole H.
     */
    private OptimalityCheck measure(double[] hx, boolean withMultipliers) {
        UserData local = ProblemConversion.of(problem);
        local.hessian = block.matrix(false);
        double[] stored = local.hessian.multiply(x);
        Arrays.setAll(local.cost, j -> data.cost[j] + (hx[j] - stored[j]));
        Answer answer = new Answer(n, data.m);
        answer.setFinal(x, y, z);
        if (!withMultipliers) {
            answer.clearMultipliers();
        }
        OptimalityCheck check = new OptimalityCheck(local, answer);
        passes = check.isOptimal(settings.tolerance());
        return check;
    }

    private Solution conclude(Status claim, double[] hx, OptimalityCheck check, boolean warm) {
        double objective = data.offset + variablePart(x, hx);
        Status status = claim.isOptimum() && !passes ? Status.NUMERICAL_FAILURE : claim;
        boolean proven = status.isOptimum() && strict && idleOutside().findAny().isEmpty();
        return new Solution(
                new Solution.Point(status, objective, proven, x, y, z, ray),
                WorkingSet.of(variables, rows),
                check,
                new Statistics(counter, clock.seconds()),
                warm ? Set.of(Reuse.WORKING_SET) : Set.of());
    }
}

package org.qpblu.operator;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qpblu.arrays.Dense;
import org.qpblu.check.Answer;
import org.qpblu.check.OptimalityCheck;
import org.qpblu.control.Clock;
import org.qpblu.control.Limits;
import org.qpblu.control.Options;
import org.qpblu.control.Termination;
import org.qpblu.control.WorkCounter;
import org.qpblu.data.Matrices;
import org.qpblu.data.Segment;
import org.qpblu.data.UserData;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.solve.QpMethod;
import org.qpblu.solve.Session;
import org.qpblu.start.WarmStart;

/**
 * One solve with H as an operator. From a feasible point, each round solves for the members of the block with all other
 * variables held, prices those by one product, and takes the most promising in. Members leave only after the objective
 * has fallen, so no list of members comes twice.
 */
public final class ColumnGeneration {
    /** A round takes in half as many variables as are members, and at least so many. */
    private static final int LEAST_BATCH = 32;

    /** A held variable's multiplier counts as zero within this share of the tolerance. */
    private static final double PRICING_SHARE = 0.1;

    /** Its terms count as no less than this share of the largest entry of the gradient, which leaves noise in all. */
    private static final double NOISE_SHARE = 1e-4;

    private static final double PROGRESS = 1e-10;

    /** The counts and times of all the smaller problems. */
    public final WorkCounter counter = new WorkCounter();

    public final Clock clock = new Clock();
    public final Answer answer;

    /** The working set, as the activities of a {@link WarmStart}. */
    public final byte[] activity;

    private final UserData data;
    private final HessianBlock block;
    private final double[] weights;
    private final Options options;
    private final BiFunction<UserData, Options, Session> sessions;
    private final int n;
    private final double[] x;
    private final double[] y;
    private final double[] z;
    private final boolean[] idle;
    private OptimalityCheck check;
    private Limits.@Nullable Limit limit;
    private BooleanSupplier worthwhile = () -> true;
    private double objective;
    private boolean convex;
    private boolean strict;
    private boolean passes;

    /** A solve whose smaller problems go to the given sessions. If {@code convex}, the caller has promised that. */
    public ColumnGeneration(
            UserData data,
            HessianBlock block,
            double[] weights,
            Options options,
            BiFunction<UserData, Options, Session> sessions,
            boolean convex) {
        this.data = data;
        this.block = block;
        this.weights = weights;
        this.options = options;
        this.sessions = sessions;
        this.convex = convex;
        n = data.n;
        answer = new Answer(n, data.m);
        check = new OptimalityCheck(data, answer);
        activity = new byte[n + data.m];
        x = answer.x();
        y = answer.y();
        z = answer.z();
        idle = new boolean[n];
    }

    /** Names what is asked after each round but the last. If it says no, the end is {@link Termination#BUDGET}. */
    public void continueWhile(BooleanSupplier condition) {
        worthwhile = condition;
    }

    /** Solves from a start that has a working set, or cold. An optimum has passed the check. */
    public Termination solve(@Nullable WarmStart start) {
        Termination end = findFeasiblePoint(start);
        if (end == Termination.DONE) {
            end = takeIn(IntStream.range(0, n).filter(j -> activity[j] == Segment.INSIDE && !block.contains(j)));
        }
        double least = Double.POSITIVE_INFINITY;
        while (end == Termination.DONE) {
            end = solveForMembers();
            if (end != Termination.DONE) {
                break;
            }
            double[] hx = block.times(x);
            int[] entering = price(hx);
            if (entering.length == 0) {
                measure(hx, true);
                // The check cannot tell noise from a slope where it knows no terms of H.
                entering = IntStream.range(0, n)
                        .filter(j -> !passes && !block.contains(j) && check.isAtFault(j))
                        .toArray();
                if (entering.length == 0) {
                    return passes ? Termination.DONE : Termination.BREAKDOWN;
                }
            }
            double value = data.sense * variablePart(x, hx);
            if (value + PROGRESS * Math.abs(value) < least) {
                least = value;
                dropSettled();
            }
            if (!worthwhile.getAsBoolean()) {
                return Termination.BUDGET;
            }
            end = takeIn(Arrays.stream(entering));
        }
        measure(block.times(x), end != Termination.INFEASIBLE);
        return end;
    }

    /**
     * With no objective, the solver goes from the start no further than it must. From a vertex it would then wander
     * among ties, so there each variable has a cost of its own that holds it to the bound nearer to zero.
     */
    private Termination findFeasiblePoint(@Nullable WarmStart start) {
        UserData constraints = data.view();
        constraints.hessian = SymmetricMatrix.zero(n);
        constraints.cost = new double[n];
        for (int j = 0; start == null && j < n; j++) {
            double side = Math.signum(Math.abs(data.upper[j]) - Math.abs(data.lower[j]));
            constraints.cost[j] = Double.isNaN(side) ? 0 : data.sense * side * weights[j] * (2 + Dense.irregular(j));
        }
        Termination end = solvePart(
                constraints, Options.Crash.BASIS, start, IntStream.range(0, n).toArray());
        byte[] given = start == null ? null : start.activity();
        for (int j = 0; given != null && j < n; j++) {
            // These were held only for want of an objective.
            if (activity[j] == WarmStart.TEMPORARY && given[j] == Segment.INSIDE) {
                activity[j] = Segment.INSIDE;
            }
        }
        return end;
    }

    private Termination takeIn(IntStream entering) {
        for (int j : entering.toArray()) {
            limit = Limits.reachedBy(clock, options.timeLimit());
            if (limit != null) {
                return Termination.LIMIT;
            }
            block.add(j);
        }
        return Termination.DONE;
    }

    private Termination solveForMembers() {
        int[] members = block.members();
        int[] rows = IntStream.range(0, data.m).toArray();
        WarmStart guess = new WarmStart(activity, x, null).moved(n, members, rows);
        Termination end = solvePart(restrictedTo(members, rows), options.crash(), guess, members);
        // The start was feasible, so a contradiction among these variables alone is rounding error.
        return end == Termination.INFEASIBLE ? Termination.BREAKDOWN : end;
    }

    /** The problem over the members, with the other variables held where they are. */
    private UserData restrictedTo(int[] members, int[] rows) {
        double[] others = x.clone();
        Arrays.stream(members).forEach(j -> others[j] = 0);
        double[] cost = block.times(others);
        UserData part = new UserData(block.matrix(true), Matrices.submatrix(data.rows, rows, members), data.sense < 0);
        part.offset = data.offset + variablePart(others, cost);
        Arrays.setAll(part.cost, p -> cost[members[p]] + data.cost[members[p]]);
        double[] used = data.rows.multiply(others);
        for (int k = 0; k < part.n + part.m; k++) {
            int i = k - part.n;
            part.lower[k] = i < 0 ? data.lower[members[k]] : data.lower[n + i] - used[i];
            part.upper[k] = i < 0 ? data.upper[members[k]] : data.upper[n + i] - used[i];
        }
        return part;
    }

    /** Solves a problem over some variables within what is left of the limits, and takes over its answer. */
    private Termination solvePart(UserData part, Options.Crash crash, @Nullable WarmStart guess, int[] origin) {
        long iterations = Math.max(0, options.iterationLimit() - counter.count(WorkCounter.Event.ITERATION));
        try (Session session =
                sessions.apply(part, options.limited(crash, clock.remaining(options.timeLimit()), iterations))) {
            session.startFrom(guess);
            Termination end = session.solve();
            QpMethod method = session.method();
            counter.add(session.counter());
            limit = session.limits().reached();
            convex &= end != Termination.DONE || method.isGlobal();
            strict = end == Termination.DONE && method.isProvenStrict();
            Arrays.fill(z, 0);
            Arrays.fill(answer.ray(), 0);
            byte[] found = method.activity();
            for (int p = 0; p < origin.length; p++) {
                x[origin[p]] = method.answer().x()[p];
                z[origin[p]] = method.answer().z()[p];
                answer.ray()[origin[p]] = method.answer().ray()[p];
                activity[origin[p]] = found[p];
            }
            System.arraycopy(method.answer().y(), 0, y, 0, data.m);
            System.arraycopy(found, origin.length, activity, n, data.m);
            return end;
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
            boolean zero = Math.abs(reduced) <= PRICING_SHARE * options.tolerance() * Math.max(unit, terms);
            idle[j] = zero && !fixed;
            if (!block.contains(j)) {
                boolean supported = fixed || activity[j] == (data.sense * reduced > 0 ? Segment.LOWER : Segment.UPPER);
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
    private void measure(double[] hx, boolean withMultipliers) {
        UserData local = data.view();
        local.hessian = block.matrix(false);
        double[] stored = local.hessian.multiply(x);
        local.cost = IntStream.range(0, n)
                .mapToDouble(j -> data.cost[j] + (hx[j] - stored[j]))
                .toArray();
        Answer measured = new Answer(n, data.m);
        measured.setFinal(x, y, z);
        if (!withMultipliers) {
            measured.clearMultipliers();
        }
        check = new OptimalityCheck(local, measured);
        passes = check.isOptimal(options.tolerance());
        objective = data.offset + variablePart(x, hx);
    }

    /** What the check found of the answer. Its objective lacks the part of H that is not stored. */
    public OptimalityCheck check() {
        return check;
    }

    public double objective() {
        return objective;
    }

    /** The limit that ended the solve; null if there is none. */
    public Limits.@Nullable Limit limit() {
        return limit;
    }

    /** Whether the promise of convexity has held for every stored block. */
    public boolean isConvex() {
        return convex;
    }

    public boolean isProvenStrict() {
        return strict && idleOutside().findAny().isEmpty();
    }
}

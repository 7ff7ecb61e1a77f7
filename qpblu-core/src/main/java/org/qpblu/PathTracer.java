package org.qpblu;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qpblu.SolutionPath.Breakpoint;
import org.qpblu.activeset.Direction;
import org.qpblu.activeset.Homotopy;
import org.qpblu.activeset.Outcome;
import org.qpblu.prepare.Model;
import org.qpblu.prepare.Source;

/** Moves the caller's data along a line for a {@link Homotopy}, checks what that finds, and puts the data back. */
final class PathTracer implements Homotopy.Course {
    /** The shares of the whole path that an ordinary solve may pass over. */
    private static final double SHORTEST_HOP = 1e-10;

    private static final double LONGEST_HOP = 1e-6;

    private final Driver driver;
    private final Parts parts;
    private final Source source;
    private final Model model;
    private final Line cost;
    private final Line lower;
    private final Line upper;
    private final double wanted;
    private final double end;
    private final List<Breakpoint> breakpoints = new ArrayList<>();
    private double[] certificate = {};

    private record Line(double[] start, double[] rate) {
        void write(double t, double[] target) {
            Arrays.setAll(target, k -> t == 0 ? start[k] : Math.fma(t, rate[k], start[k]));
        }

        void requireFinite(String what, double t) {
            for (int k = 0; k < start.length; k++) {
                if (Double.isFinite(start[k]) && !Double.isFinite(start[k] + t * rate[k])) {
                    throw new IllegalArgumentException(what + " overflows before t reaches " + t);
                }
            }
        }
    }

    PathTracer(Driver driver, Perturbation change, double wanted) {
        if (change.movesMatrices()) {
            throw new IllegalArgumentException("a path moves only c and the bounds, not H or A");
        }
        if (!(wanted >= 0 && wanted < Double.POSITIVE_INFINITY)) {
            throw new IllegalArgumentException("end = " + wanted + ", but must be finite and not negative");
        }
        this.driver = driver;
        this.wanted = wanted;
        parts = driver.parts();
        source = parts.source();
        model = parts.model();
        cost = new Line(source.cost.clone(), change.costRates(source));
        lower = new Line(source.lower.clone(), change.lowerRates(source));
        upper = new Line(source.upper.clone(), change.upperRates(source));
        cost.requireFinite("a cost", wanted);
        lower.requireFinite("a lower bound", wanted);
        upper.requireFinite("an upper bound", wanted);
        end = Math.min(wanted, firstCrossing());
    }

    private double firstCrossing() {
        double first = Double.POSITIVE_INFINITY;
        for (int k = 0; k < model.size; k++) {
            if (lower.rate[k] > upper.rate[k]) {
                first = Math.min(first, (upper.start[k] - lower.start[k]) / (lower.rate[k] - upper.rate[k]));
            }
        }
        return first;
    }

    /** The path from the solution that the driver has just found. */
    SolutionPath trace(Solution start) {
        if (start.status() == Status.LOCAL_OPTIMUM || (start.status() == Status.OPTIMAL && losesConvexity())) {
            throw new IllegalStateException("a path needs a problem that is shown to be convex along all of it");
        }
        if (start.hessianShift() != 0) {
            throw new IllegalStateException("a path needs a convex H, but this one was convexified; add "
                    + start.hessianShift() + " to its diagonal to follow the shifted problem");
        }
        if (start.status() != Status.OPTIMAL) {
            return new SolutionPath(start.status(), breakpoints, certificateOf(start));
        }
        breakpoints.add(new Breakpoint(0, start));
        Guess home = driver.handOver();
        try {
            return new SolutionPath(followToEnd(), breakpoints, certificate);
        } finally {
            restartAt(0, home);
        }
    }

    /** H may be convex only on the null space of the equalities, and then none may open. */
    private boolean losesConvexity() {
        for (int k = 0; k < model.size; k++) {
            if (lower.start[k] == upper.start[k] && lower.rate[k] < upper.rate[k]) {
                return !driver.isSemidefinite();
            }
        }
        return false;
    }

    /** Where rounding defeats the homotopy, an ordinary solve a little further on takes the path past the place. */
    private Status followToEnd() {
        Status status = statusOf(follow());
        double hop = SHORTEST_HOP * end;
        while (status == Status.NUMERICAL_FAILURE && hop <= LONGEST_HOP * end && hop > 0) {
            Breakpoint last = last();
            double t = Math.min(last.t() + hop, end);
            Solution from = last.solution();
            restartAt(t, new Guess(from.workingSet(), from.x(), Vectors.joined(from.z(), from.y())));
            Solution next = driver.solveOn();
            status = next.status();
            if (status == Status.OPTIMAL) {
                breakpoints.add(new Breakpoint(t, next));
                status = statusOf(t < end ? follow() : Outcome.DONE);
            } else {
                certificate = certificateOf(next);
            }
            hop = last().t() > t + LONGEST_HOP * end ? SHORTEST_HOP * end : 2 * hop;
        }
        return status;
    }

    private Breakpoint last() {
        return breakpoints.get(breakpoints.size() - 1);
    }

    private static double[] certificateOf(Solution solution) {
        return solution.status() == Status.INFEASIBLE ? solution.y() : solution.ray();
    }

    private void restartAt(double t, @Nullable Guess start) {
        move(t);
        driver.notice(Driver.Change.COST);
        driver.notice(Driver.Change.BOUNDS);
        driver.startFrom(start);
    }

    private Outcome follow() {
        if (model.isShifted()) {
            // Proximal terms would bend the path.
            model.loadRegularization(source);
            parts.kkt().invalidate();
        }
        Rates rates = new Rates(parts);
        rates.set(cost.rate, lower.rate, upper.rate);
        return new Homotopy(parts.point(), rates.tangent, parts.verifier(), this).run(last().t(), end);
    }

    private Status statusOf(Outcome outcome) {
        Status stop = parts.monitor().stop();
        return switch (outcome) {
            case DONE -> end < wanted ? Status.INFEASIBLE : Status.OPTIMAL;
            case INFEASIBLE -> Status.INFEASIBLE;
            case UNBOUNDED -> Status.UNBOUNDED;
            default -> stop == null ? Status.NUMERICAL_FAILURE : stop;
        };
    }

    private void move(double t) {
        cost.write(t, source.cost);
        lower.write(t, source.lower);
        upper.write(t, source.upper);
    }

    @Override
    public void load(double t) {
        move(t);
        model.loadCost(source);
        model.loadBounds(source);
    }

    @Override
    public boolean keep(double t) {
        return (parts.verifier().accepts() || parts.verifier().acceptsExtended())
                && breakpoints.add(new Breakpoint(t, driver.snapshot()));
    }

    /** The margin of a proof is linear in t and zero here, so it is checked at the end. */
    @Override
    public boolean proves(Direction direction, boolean infeasibility) {
        move(end);
        int n = source.n;
        double[] proof = new double[infeasibility ? source.m : n];
        Proofs proofs = parts.verifier().proofs();
        boolean proven = infeasibility
                ? proofs.farkas(direction::rate, proof, new double[n]) > 0
                : proofs.ray(direction::rate, driver.answer().x(), proof);
        certificate = proven ? proof : certificate;
        return proven;
    }
}

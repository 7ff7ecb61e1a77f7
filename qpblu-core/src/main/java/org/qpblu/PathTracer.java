package org.qpblu;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qpblu.SolutionPath.Breakpoint;
import org.qpblu.activeset.Direction;
import org.qpblu.analysis.Homotopy;
import org.qpblu.analysis.Tangent;
import org.qpblu.control.Termination;
import org.qpblu.data.Change;
import org.qpblu.data.ScaledQp;
import org.qpblu.data.UserData;
import org.qpblu.data.Vectors;
import org.qpblu.solve.Proofs;
import org.qpblu.solve.Session;
import org.qpblu.solve.SparseMethod;
import org.qpblu.start.WarmStart;

/** Moves a view of the data along a line for a {@link Homotopy}, and checks what that finds. */
final class PathTracer implements Homotopy.Course {
    /** The shares of the whole path that an ordinary solve may pass over. */
    private static final double SHORTEST_HOP = 1e-10;

    private static final double LONGEST_HOP = 1e-6;

    private final Session session;
    private final SparseMethod method;
    private final UserData data;
    private final ScaledQp qp;
    private final Line cost;
    private final Line lower;
    private final Line upper;
    private final double wanted;
    private final double end;
    private final List<Breakpoint> breakpoints = new ArrayList<>();
    private double[] certificate = {};

    private record Line(double[] start, double[] rate) {
        double[] at(double t) {
            return t == 0
                    ? start
                    : IntStream.range(0, start.length)
                            .mapToDouble(k -> Math.fma(t, rate[k], start[k]))
                            .toArray();
        }

        void requireFinite(String what, double t) {
            for (int k = 0; k < start.length; k++) {
                if (Double.isFinite(start[k]) && !Double.isFinite(start[k] + t * rate[k])) {
                    throw new IllegalArgumentException(what + " overflows before t reaches " + t);
                }
            }
        }
    }

    PathTracer(Session session, UserData given, Perturbation change, double wanted) {
        if (change.movesMatrices()) {
            throw new IllegalArgumentException("a path moves only c and the bounds, not H or A");
        }
        if (!(wanted >= 0 && wanted < Double.POSITIVE_INFINITY)) {
            throw new IllegalArgumentException("end = " + wanted + ", but must be finite and not negative");
        }
        this.session = session;
        this.wanted = wanted;
        method = session.general();
        data = session.view();
        qp = method.point().qp;
        cost = new Line(given.cost, change.costRates(data));
        lower = new Line(given.lower, change.lowerRates(data));
        upper = new Line(given.upper, change.upperRates(data));
        cost.requireFinite("a cost", wanted);
        lower.requireFinite("a lower bound", wanted);
        upper.requireFinite("an upper bound", wanted);
        end = Math.min(wanted, firstCrossing());
        session.solveNextByGeneral();
    }

    private double firstCrossing() {
        double first = Double.POSITIVE_INFINITY;
        for (int k = 0; k < qp.size; k++) {
            if (lower.rate[k] > upper.rate[k]) {
                first = Math.min(first, (upper.start[k] - lower.start[k]) / (lower.rate[k] - upper.rate[k]));
            }
        }
        return first;
    }

    /** The path from the solution that the session has just found. */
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
        WarmStart home = method.nextStart();
        try {
            return new SolutionPath(followToEnd(), breakpoints, certificate);
        } finally {
            restartAt(0, home);
        }
    }

    /** H may be convex only on the null space of the equalities, and then none may open. */
    private boolean losesConvexity() {
        for (int k = 0; k < qp.size; k++) {
            if (lower.start[k] == upper.start[k] && lower.rate[k] < upper.rate[k]) {
                return !method.isSemidefinite();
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
            restartAt(t, SessionConversion.start(from.workingSet(), from.x(), Vectors.joined(from.z(), from.y())));
            session.solveView();
            Solution next = new Solution(session);
            status = next.status();
            if (status == Status.OPTIMAL) {
                breakpoints.add(new Breakpoint(t, next));
                status = statusOf(t < end ? follow() : Termination.DONE);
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

    private void restartAt(double t, @Nullable WarmStart start) {
        move(t);
        session.notice(Change.COST);
        session.notice(Change.BOUNDS);
        session.startFrom(start);
    }

    private Termination follow() {
        // Proximal terms would bend the path.
        qp.removeProximalTerms();
        Tangent rates = new Tangent(method.point(), data.sense);
        rates.set(cost.rate, lower.rate, upper.rate);
        return new Homotopy(method.point(), rates, method.verifier(), this).run(last().t(), end);
    }

    private Status statusOf(Termination outcome) {
        boolean cutShort = outcome == Termination.DONE && end < wanted;
        return SessionConversion.status(cutShort ? Termination.INFEASIBLE : outcome, session);
    }

    private void move(double t) {
        method.verifier().forgetRival();
        data.cost = cost.at(t);
        data.lower = lower.at(t);
        data.upper = upper.at(t);
    }

    @Override
    public void load(double t) {
        move(t);
        qp.loadCost(data);
        qp.loadBounds(data);
    }

    @Override
    public boolean keep(double t) {
        session.stopClock();
        return (method.verifier().accepts() || method.verifier().acceptsExtended())
                && breakpoints.add(new Breakpoint(t, new Solution(session)));
    }

    /** The margin of a proof is linear in t and zero here, so it is checked at the end. */
    @Override
    public boolean proves(Direction direction, boolean infeasibility) {
        move(end);
        int n = data.n;
        double[] proof = new double[infeasibility ? data.m : n];
        Proofs proofs = method.verifier().proofs();
        boolean proven = infeasibility
                ? proofs.farkas(direction::rate, proof, new double[n]) > 0
                : proofs.ray(direction::rate, method.answer().x(), proof);
        certificate = proven ? proof : certificate;
        return proven;
    }
}

package org.qpblu;

import java.util.Arrays;
import java.util.List;

/**
 * The immutable solutions of a convex problem while c and the bounds move along a line. Between two breakpoints, x and
 * the multipliers are linear in t. Where x or the multipliers jump, two breakpoints have the same t.
 *
 * <p>Each breakpoint stores a whole solution, with the working set of the piece that ends there. x can jump if H is
 * semidefinite, and the multipliers if constraints are dependent. Where rounding defeats the updates, an ordinary solve
 * skips 1e-10 to 1e-6 of the path, which may hide breakpoints. The listener follows the whole path.
 */
public final class SolutionPath {
    /** A solution that has passed the check of a solve on the data at t. Its statistics count from the start. */
    public record Breakpoint(double t, Solution solution) {}

    private final Status status;
    private final List<Breakpoint> breakpoints;
    private final double[] certificate;

    SolutionPath(Status status, List<Breakpoint> breakpoints, double[] certificate) {
        this.status = status;
        this.breakpoints = List.copyOf(breakpoints);
        this.certificate = certificate;
    }

    /**
     * {@link Status#OPTIMAL} if the path reached its end. Otherwise it is what holds beyond the last breakpoint: the
     * problem is infeasible, or unbounded wherever it is feasible, or a limit or a failure has stopped the work.
     */
    public Status status() {
        return status;
    }

    /** The start, each change of the working set, and the end, in order. Empty if there is no optimum at t = 0. */
    public List<Breakpoint> breakpoints() {
        return breakpoints;
    }

    /**
     * A copy of the Farkas multipliers y of an infeasible end, or of the ray of an unbounded one. It is empty
     * otherwise, and also if the path ends because the two bounds of a constraint cross.
     */
    public double[] certificate() {
        return certificate.clone();
    }

    /**
     * The solution at t; at a jump, the one after it.
     *
     * @throws IllegalArgumentException if the path does not reach t
     */
    public double[] x(double t) {
        int last = breakpoints.size() - 1;
        if (last < 0 || !(t >= 0 && t <= breakpoints.get(last).t)) {
            throw new IllegalArgumentException("t = " + t + ", but the path "
                    + (last < 0 ? "is empty" : "runs from 0 to " + breakpoints.get(last).t));
        }
        int before = last;
        while (breakpoints.get(before).t > t) {
            before--;
        }
        Breakpoint from = breakpoints.get(before);
        double[] x = from.solution.x();
        if (t > from.t) {
            Breakpoint to = breakpoints.get(before + 1);
            double share = (t - from.t) / (to.t - from.t);
            double[] target = to.solution.x();
            Arrays.setAll(x, j -> x[j] + share * (target[j] - x[j]));
        }
        return x;
    }
}

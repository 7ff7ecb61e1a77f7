package org.qpblu.interior;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.qpblu.arrays.Dense;
import org.qpblu.control.Backoff;
import org.qpblu.data.Segment;

/**
 * Block exchanges on the pattern of the interior method (Hintermueller, Ito and Kunisch, "The Primal-Dual Active Set
 * Strategy as a Semismooth Newton Method"). A held variable and a row outside the working set get a huge diagonal
 * entry, so all working sets share one analysis and need no pivoting. Iterative refinement removes the proximal terms.
 * A few violations are mended one by one instead, on {@link NewtonBorders borders} of the factors.
 */
public final class NewtonSweeps {
    /** The diagonal entry that keeps an unknown from moving. Products of several inverses still do not underflow. */
    private static final double HELD = 1e40;

    /** Violations are counted at the first of these relative residuals, and are final at the second. */
    private static final double ROUGH = 1e-6;

    private static final double CLEAN = 1e-14;
    private static final double EXACT = 5e-16;

    private static final int MOST_REFINEMENTS = 8;

    /** Smaller violations, beside the largest value or multiplier, are rounding error. */
    private static final double NOISE = 1e-13;

    private static final double ROUNDING = 1e-16;

    /** A sweep must halve the sum of the violations, or cut their number while that sum grows by less than this. */
    private static final double BLOW_UP = 1e3;

    /** Violations this many times the unknowns of the start show working rows that nearly contradict each other. */
    private static final double WILD = 100;

    /** A known solution must come back to this accuracy, in so many steps of refinement. */
    private static final double PROBE_ERROR = 1e-7;

    private static final int PROBE_STEPS = 3;

    /** The counted work of a solve is this many times too high beside that of a factorization. */
    private static final double SOLVE_DISCOUNT = 1.5;

    /** Where sweeps overshoot, so many more single changes still cost far less than the interior method. */
    private static final int SPARE_PIVOTS = 24;

    /** The same once that method has made a proposal, and so is only a few steps from a better one. */
    private static final int LATE_PIVOTS = 8;

    private static final int LONGEST_PAUSE = 3;

    /** The unknowns (x, -y). */
    public final double[] u;

    /** The working set. */
    public final byte[] segment;

    private final InteriorProblem problem;
    private final NewtonSystem system;
    private final int n;
    private final int size;
    private final double[] image;
    private final double[] residual;
    /** Holds weights, a copy of u, the positions of the constraints or a probe, each for a short while. */
    private final double[] spare;
    /** The working set of the factors, with their borders. */
    private final byte[] factored;

    private final byte[] next;
    private final NewtonBorders borders;
    private final PivotPath path;
    private final Backoff reuse = new Backoff(LONGEST_PAUSE);
    private double error;
    private double largestValue;
    private double largestMultiplier;
    private double mass;

    private int fewest;
    /** Whether the factors are those of earlier data. */
    private boolean stale;

    /** Whether sweeps have been seen to overshoot on these data, so that single changes are worth more. */
    private boolean overshoots;

    public NewtonSweeps(InteriorProblem problem, NewtonSystem system) {
        this.problem = problem;
        this.system = system;
        n = problem.n;
        size = problem.size;
        u = new double[size];
        segment = new byte[size];
        next = new byte[size];
        image = new double[size];
        residual = new double[size];
        spare = new double[size];
        factored = new byte[size];
        borders = new NewtonBorders(system, size);
        path = new PivotPath(problem, segment, next, spare);
    }

    /** Forgets what earlier data have shown. */
    public void reset() {
        overshoots = false;
        reuse.reset();
    }

    /**
     * Sweeps from {@link #u} and {@link #segment} while it helps, and returns whether no violation is left.
     *
     * @param proposed whether those come from the interior method
     */
    public boolean run(BooleanSupplier maySweep, int mostViolations, boolean proposed) {
        fewest = Integer.MAX_VALUE;
        double lightest = Double.POSITIVE_INFINITY;
        double heaviest = WILD * Math.max(Dense.largest(u, 0, size), problem.largestCost);
        while (minimize()) {
            int count = findViolations();
            overshoots |= count > 0 && (count >= fewest || mass > heaviest);
            if (count > 0 && count <= mostForPivots(proposed)) {
                count = pivot(count, maySweep);
            }
            if (count == 0) {
                return error <= ROUGH;
            }
            boolean progress = mass < lightest / 2 || (count < fewest && mass < BLOW_UP * lightest);
            if (!progress || mass > heaviest || count > mostViolations || !maySweep.getAsBoolean()) {
                break;
            }
            fewest = Math.min(fewest, count);
            lightest = Math.min(lightest, mass);
            System.arraycopy(next, 0, segment, 0, size);
        }
        return false;
    }

    private double mostForPivots(boolean proposed) {
        double cheap = stepsPerSweep();
        return !overshoots ? cheap : proposed ? Math.max(cheap, LATE_PIVOTS) : cheap + 2 * SPARE_PIVOTS;
    }

    /**
     * Makes single changes on borders for as long as they are safe and the violations are few, and returns how many
     * are left. The first two may meet with more, since a whole arc of violations often has one cause.
     */
    private int pivot(int violations, BooleanSupplier mayChange) {
        int cheap = (int) stepsPerSweep();
        path.begin(largestViolation(true), largestViolation(false));
        int count = violations;
        int steps = 0;
        while (count > 0
                && (steps < 2 || steps + count <= cheap + SPARE_PIVOTS)
                && error <= ROUGH
                && mayChange.getAsBoolean()
                && change(path.advance())) {
            if (!(error <= ROUGH)) {
                refineTo(ROUGH);
            }
            count = findViolations();
            steps++;
        }
        // One change for each violation is what a sweep would have made at once.
        overshoots &= !(count == 0 && steps == violations && steps > cheap);
        return count;
    }

    private boolean change(int k) {
        boolean joins = !isMember(k);
        byte old = segment[k];
        segment[k] = next[k];
        double held = k < n && !joins ? bound(k) : 0;
        double amount = !joins ? held - u[k] : k < n ? -image[k] : bound(k) - image[k];
        if (!borders.toggle(k, joins, old == Segment.INSIDE, amount, residual)) {
            segment[k] = old;
            return false;
        }
        factored[k] = segment[k];
        u[k] = joins ? u[k] : held;
        move();
        return true;
    }

    private int findViolations() {
        int count = countViolations();
        if (count == 0 && error > CLEAN) {
            refineTo(CLEAN);
            count = countViolations();
        }
        return count;
    }

    /** The fewest violations that a run has met with, if it has failed; huge if it has found no minimizer. */
    public int fewestViolations() {
        return fewest;
    }

    /** Whether the residual is within the last digits of the largest unknown. */
    public boolean isExact() {
        return error <= EXACT;
    }

    /** Whether refinement has left only rounding error. Along a shallow valley it stalls at the slope. */
    public boolean isClean() {
        return error <= CLEAN;
    }

    private boolean isMember(int k) {
        return (segment[k] == Segment.INSIDE) == (k < n);
    }

    private double bound(int k) {
        return segment[k] == Segment.LOWER ? problem.lower[k] : problem.upper[k];
    }

    /** Moves to the minimizer on the working set; false if the curvature there is not positive. */
    private boolean minimize() {
        hold();
        measure();
        stale = system.hasSweepFactors() && Arrays.equals(segment, factored) && reuse.allows() && convergesFast();
        if (!stale && !factor()) {
            return false;
        }
        if (!stale || !(error <= ROUGH)) {
            refineTo(ROUGH);
        }
        return true;
    }

    private void hold() {
        for (int k = 0; k < size; k++) {
            if (problem.lower[k] == problem.upper[k]) {
                segment[k] = Segment.LOWER;
            } else if (segment[k] != Segment.INSIDE && Double.isInfinite(bound(k))) {
                segment[k] = Segment.INSIDE;
            }
            if (!isMember(k)) {
                u[k] = k < n ? bound(k) : 0;
            }
        }
    }

    /**
     * Whether refinement with the factors of earlier data costs less than new ones, as it does when an SQP method
     * converges. If not, the step that has shown it is taken back.
     */
    private boolean convergesFast() {
        System.arraycopy(u, 0, spare, 0, size);
        double before = Dense.largest(residual, 0, size);
        refine();
        double rate = Math.pow(CLEAN, 1 / (1 + stepsPerSweep()));
        boolean fast = error <= CLEAN || (error <= rate && Dense.largest(residual, 0, size) <= rate * before);
        reuse.note(fast);
        if (!fast) {
            System.arraycopy(spare, 0, u, 0, size);
            measure();
        }
        return fast;
    }

    /** What a sweep costs, in single changes or steps of refinement. */
    private double stepsPerSweep() {
        return 1 + SOLVE_DISCOUNT * system.solvesPerFactorization();
    }

    private boolean factor() {
        double[] weight = spare;
        for (int k = 0; k < size; k++) {
            if (isMember(k)) {
                weight[k] = k < n ? 0 : Double.POSITIVE_INFINITY;
            } else {
                weight[k] = k < n ? HELD : 1 / HELD;
            }
        }
        System.arraycopy(segment, 0, factored, 0, size);
        borders.clear();
        stale = false;
        return system.factorOnce(weight);
    }

    private void refineTo(double target) {
        for (int step = 0; step < MOST_REFINEMENTS; step++) {
            double before = error;
            refine();
            if (error <= target || (step > 0 && !(error < before / 4))) {
                return;
            }
        }
    }

    /** One step of iterative refinement. */
    public void refine() {
        borders.solve(residual);
        move();
    }

    /** Adds to the members' unknowns the change that {@link #residual} holds. */
    private void move() {
        for (int k = 0; k < size; k++) {
            u[k] += isMember(k) ? residual[k] : 0;
        }
        measure();
    }

    /**
     * Zeroes the unknowns that are rounding error of the largest. At a degenerate point whole equations consist of
     * those, and no refinement makes them hold beside their own terms.
     */
    public void dropNoise() {
        for (int k = 0; k < size; k++) {
            boolean noise = Math.abs(u[k]) < ROUNDING * (k < n ? largestValue : largestMultiplier);
            u[k] = noise && isMember(k) ? 0 : u[k];
        }
        measure();
    }

    private void measure() {
        system.multiply(u, image);
        for (int j = 0; j < n; j++) {
            image[j] += problem.cost[j];
            residual[j] = segment[j] == Segment.INSIDE ? -image[j] : 0;
        }
        for (int k = n; k < size; k++) {
            residual[k] = segment[k] == Segment.INSIDE ? 0 : bound(k) - image[k];
        }
        largestValue = Dense.largest(u, 0, n) + Double.MIN_NORMAL;
        largestMultiplier = Math.max(Dense.largest(u, n, size), problem.largestCost) + Double.MIN_NORMAL;
        error = Math.max(
                Dense.largest(residual, 0, n) / Math.max(largestValue, largestMultiplier),
                Dense.largest(residual, n, size) / largestValue);
    }

    private double violation(int k) {
        if (segment[k] != Segment.INSIDE) {
            return problem.lower[k] == problem.upper[k] ? 0 : segment[k] * (k < n ? image[k] : -u[k]);
        }
        double value = k < n ? u[k] : image[k];
        return value < problem.lower[k] ? problem.lower[k] - value : value - problem.upper[k];
    }

    /** Counts the values and multipliers that are out of range, and notes the working set that would mend them. */
    private int countViolations() {
        double[] position = spare;
        int count = 0;
        mass = 0;

        for (int k = 0; k < size; k++) {
            double violation = violation(k);
            boolean free = segment[k] == Segment.INSIDE;
            next[k] = segment[k];
            position[k] = !free ? violation : k < n ? u[k] : image[k];
            if (!(violation <= NOISE * (free ? largestValue : largestMultiplier))) {
                boolean below = position[k] < problem.lower[k];
                next[k] = (byte) (free ? below ? Segment.LOWER : Segment.UPPER : Segment.INSIDE);
                mass += violation;
                count++;
            }
        }

        return count;
    }

    /** The largest violation of a range by a value, or by a multiplier, before the sweep that is about to begin. */
    public double largestViolation(boolean ofValues) {
        double largest = 0;
        for (int k = 0; k < size; k++) {
            largest = (segment[k] == Segment.INSIDE) == ofValues ? Math.max(largest, violation(k)) : largest;
        }
        return largest;
    }

    /**
     * Whether the KKT matrix K of the last working set is nonsingular, with the inertia of its factors M. That holds if
     * refinement contracts an arbitrary error, for then no matrix between M and K is singular. With a convex H the
     * rows may be dependent, so only x counts.
     */
    public boolean hasSoundFactors() {
        return contracts() || (stale && factor() && contracts());
    }

    private boolean contracts() {
        double[] probe = spare;
        for (int k = 0; k < size; k++) {
            probe[k] = isMember(k) ? Dense.irregular(k) : 0;
        }
        double left = 1;
        for (int step = 0; step < PROBE_STEPS && !(left <= PROBE_ERROR); step++) {
            system.multiply(probe, image);
            borders.solve(image);
            for (int k = 0; k < size; k++) {
                probe[k] -= isMember(k) ? image[k] : 0;
            }
            left = Math.sqrt(Dense.dot(probe, probe, 0, problem.isConvex() ? n : size));
        }
        return left <= PROBE_ERROR;
    }
}

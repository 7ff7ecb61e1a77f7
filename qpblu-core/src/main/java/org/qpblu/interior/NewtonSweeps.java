package org.qpblu.interior;

import java.util.function.BooleanSupplier;
import org.qpblu.arrays.Dense;
import org.qpblu.data.Segment;

/**
 * Block exchanges on the pattern of the interior method (Hintermueller, Ito and Kunisch, "The Primal-Dual Active Set
 * Strategy as a Semismooth Newton Method"). A held variable and a row outside the working set get a huge diagonal
 * entry, so all working sets share one analysis and need no pivoting. Iterative refinement removes the proximal terms.
 */
public final class NewtonSweeps {
    /** The diagonal entry that keeps an unknown from moving. Products of several inverses still do not underflow. */
    private static final double HELD = 1e40;

    /** Violations are counted at the first of these relative residuals, and are final at the second. */
    private static final double ROUGH = 1e-6;

    private static final double CLEAN = 1e-14;
    private static final int MOST_REFINEMENTS = 8;

    /** Smaller violations, beside the largest value or multiplier, are rounding error. */
    private static final double NOISE = 1e-13;

    /** A sweep must halve the sum of the violations, or cut their number while that sum grows by less than this. */
    private static final double BLOW_UP = 1e3;

    /** Violations this many times the unknowns of the start show working rows that nearly contradict each other. */
    private static final double WILD = 100;

    /** A known solution must come back to this accuracy, in so many steps of refinement. */
    private static final double PROBE_ERROR = 1e-7;

    private static final int PROBE_STEPS = 3;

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
    private final double[] probe;
    private final byte[] next;
    private double error;
    private double largestValue;
    private double largestMultiplier;
    private double mass;
    private int fewest;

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
        probe = new double[size];
    }

    /** Sweeps from {@link #u} and {@link #segment} while it helps, and returns whether no violation is left. */
    public boolean run(BooleanSupplier maySweep, int mostViolations) {
        fewest = Integer.MAX_VALUE;
        double lightest = Double.POSITIVE_INFINITY;
        double heaviest = WILD * Math.max(Dense.largest(u, 0, size), problem.largestCost);
        while (factor()) {
            measure();
            refineTo(ROUGH);
            int count = countViolations();
            if (count == 0 && error > CLEAN) {
                refineTo(CLEAN);
                count = countViolations();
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

    /** The fewest violations that a run has met with, if it has failed; huge if it has found no minimizer. */
    public int fewestViolations() {
        return fewest;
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

    /** Puts what is held in its place, and factors; false if the curvature on the working set is not positive. */
    private boolean factor() {
        double[] weight = residual;
        for (int k = 0; k < size; k++) {
            if (problem.lower[k] == problem.upper[k]) {
                segment[k] = Segment.LOWER;
            } else if (segment[k] != Segment.INSIDE && Double.isInfinite(bound(k))) {
                segment[k] = Segment.INSIDE;
            }
            if (isMember(k)) {
                weight[k] = k < n ? 0 : Double.POSITIVE_INFINITY;
            } else {
                weight[k] = k < n ? HELD : 1 / HELD;
                u[k] = k < n ? bound(k) : 0;
            }
        }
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
        system.solve(residual);
        for (int k = 0; k < size; k++) {
            u[k] += isMember(k) ? residual[k] : 0;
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
        int count = 0;
        mass = 0;
        for (int k = 0; k < size; k++) {
            double violation = violation(k);
            boolean free = segment[k] == Segment.INSIDE;
            next[k] = segment[k];
            if (!(violation <= NOISE * (free ? largestValue : largestMultiplier))) {
                boolean below = (k < n ? u[k] : image[k]) < problem.lower[k];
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
        for (int k = 0; k < size; k++) {
            probe[k] = isMember(k) ? Dense.irregular(k) : 0;
        }
        double left = 1;
        for (int step = 0; step < PROBE_STEPS && !(left <= PROBE_ERROR); step++) {
            system.multiply(probe, image);
            system.solve(image);
            for (int k = 0; k < size; k++) {
                probe[k] -= isMember(k) ? image[k] : 0;
            }
            left = Math.sqrt(Dense.dot(probe, probe, 0, problem.isConvex() ? n : size));
        }
        return left <= PROBE_ERROR;
    }
}

package org.qpblu;

import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.qpblu.activeset.WorkingState;
import org.qpblu.analysis.Tangent;
import org.qpblu.data.Segment;
import org.qpblu.data.UserData;
import org.qpblu.data.Vectors;
import org.qpblu.solve.Session;

/**
 * How an optimum moves with the data while its working set holds. Each answer costs a refined solve with the factors
 * that the solver already has.
 *
 * <p>This is a view of the solver: once that is changed, solved again or closed, every method throws {@link
 * IllegalStateException}. A system that is singular to working precision gives an {@link ArithmeticException}.
 *
 * <p>Results are in the problem's units and sense, and include Hessian updates, elastic rows and dual regularization.
 * After the dense method or a shortcut for large dense problems, {@link Solver#sensitivity()} first factors the final
 * working set. Under {@link Settings.Repair#REGULARIZATION}, only {@link #isDegenerate()} shows a dependent or
 * undetermined constraint, and an inconsistent system throws.
 */
public final class Sensitivity {
    /** The rates of the point and of the multipliers. The arrays belong to the caller. */
    public record Derivative(double[] x, double[] y, double[] z) {}

    /** The values of one datum over which the working set stays optimal. Either end may be infinite. */
    public record Range(double from, double to) {}

    /** Why the smallest change may alter the part that a bound or a row plays. */
    public enum Degeneracy {
        /** It cannot. */
        NONE,
        /** It lies on a bound with a zero multiplier; or, if it is elastic, with its multiplier at the weight. */
        WEAK,
        /** It lies on a bound but depends on the working set, so the multipliers may not be unique. */
        DEPENDENT,
        /** It is held by a temporary bound, so x may not be unique. */
        UNDETERMINED
    }

    private static final double[] STILL = {};

    private final WorkingState point;
    private final UserData data;
    private final Solution solution;
    private final BooleanSupplier current;
    private final Tangent tangent;
    private final int n;
    private final int m;

    Sensitivity(Session session, Solution solution, BooleanSupplier current) {
        point = session.general().point();
        this.solution = solution;
        this.current = current;
        requireCurrent();
        if (!solution.status().isOptimum()) {
            throw new IllegalStateException("sensitivity needs an optimum, but the status is "
                    + solution.status().label());
        }
        if (!session.generalAtOptimum().provideFactors()) {
            throw new IllegalStateException("a limit ended the solve while it held no factors for its answer");
        }
        data = session.view();
        n = data.n;
        m = data.m;
        tangent = new Tangent(point, data.sense);
    }

    private void requireCurrent() {
        if (!current.getAsBoolean()) {
            throw new IllegalStateException(
                    "the solver has changed since this solution: solve, and ask for the sensitivity again");
        }
    }

    /** The derivative of the solution along a change of the data. */
    public Derivative derivative(Perturbation change) {
        requireCurrent();
        double[] force = change.force(data, solution.x(), solution.y());
        followBounds(force, change.lowerRates(data), change.upperRates(data));
        return result();
    }

    private void followBounds(double[] force, double[] lower, double[] upper) {
        tangent.set(force, lower, upper);
        require(tangent.followBounds());
    }

    private static void require(boolean solved) {
        if (!solved) {
            throw new ArithmeticException("the final KKT matrix is singular to working precision; see isDegenerate()");
        }
    }

    private Derivative result() {
        return new Derivative(tangent.x(), tangent.multipliers(n, m), tangent.multipliers(0, n));
    }

    /** The gradient with respect to all the data of a function whose gradients in x, y and z are given. */
    public Gradient adjoint(double[] byX, double[] byY, double[] byZ) {
        requireCurrent();
        Checks.finite("byX", byX, n);
        Checks.finite("byY", byY, m);
        Checks.finite("byZ", byZ, n);
        // The map from (c, bounds) to (x, multipliers) is symmetric, so it is its own adjoint.
        require(tangent.follow(byX, Vectors.joined(byZ, byY)));
        double[] byBound = tangent.multipliers(0, n + m);
        double[] lower = new double[n + m];
        double[] upper = new double[n + m];
        for (int k = 0; k < n + m; k++) {
            if (tangent.isOnBound(k)) {
                (tangent.isOnUpper(k) ? upper : lower)[k] = byBound[k];
            }
        }
        return new Gradient(solution, tangent.x(), tangent.multipliers(n, m), lower, upper);
    }

    /**
     * Solves with the final KKT matrix: {@code Hx - A'y - z = f}, where {@code x[j] = forVariables[j]} and {@code
     * (Ax)[i] = forRows[i]} on the working set, and y and z are zero off it.
     */
    public Derivative solveKkt(double[] f, double[] forVariables, double[] forRows) {
        requireCurrent();
        Checks.finite("f", f, n);
        Checks.finite("forVariables", forVariables, n);
        Checks.finite("forRows", forRows, m);
        double[] force = IntStream.range(0, n).mapToDouble(j -> -f[j]).toArray();
        require(tangent.follow(force, Vectors.joined(forVariables, forRows)));
        return result();
    }

    /** Returns Z (Z'HZ)^-1 Z' v, which is the same for every basis Z of the null space of the working set. */
    public double[] inverseReducedHessianTimes(double[] v) {
        Checks.finite("v", v, n);
        return solveKkt(v, new double[n], new double[m]).x();
    }

    /** The range of the cost of variable j. */
    public Range linearRange(int j) {
        requireCurrent();
        followBounds(unit(Objects.checkIndex(j, n)), STILL, STILL);
        return around(data.cost[j]);
    }

    /** The range of the lower bound of variable j. The bounds of a fixed variable move together. */
    public Range lowerRange(int j) {
        return boundRange(Objects.checkIndex(j, n), false);
    }

    /** The range of the upper bound of variable j. The bounds of a fixed variable move together. */
    public Range upperRange(int j) {
        return boundRange(Objects.checkIndex(j, n), true);
    }

    /** The range of the lower bound of row i. The bounds of an equality move together. */
    public Range rowLowerRange(int i) {
        return boundRange(n + Objects.checkIndex(i, m), false);
    }

    /** The range of the upper bound of row i. The bounds of an equality move together. */
    public Range rowUpperRange(int i) {
        return boundRange(n + Objects.checkIndex(i, m), true);
    }

    private Range boundRange(int k, boolean ofUpper) {
        requireCurrent();
        double lower = data.lower[k];
        double upper = data.upper[k];
        if (lower == upper) {
            followBounds(STILL, unit(k), unit(k));
            return around(lower);
        }
        double bound = ofUpper ? upper : lower;
        Range range;
        if (Double.isInfinite(bound)) {
            double value = point.values()[k] * point.qp.scaling.valueUnit(k);
            range = ofUpper ? new Range(value, bound) : new Range(bound, value);
        } else {
            double[] none = new double[n + m];
            followBounds(STILL, ofUpper ? none : unit(k), ofUpper ? unit(k) : none);
            range = around(bound);
        }
        return ofUpper
                ? new Range(Math.max(range.from, lower), range.to)
                : new Range(range.from, Math.min(range.to, upper));
    }

    private double[] unit(int k) {
        double[] unit = new double[n + m];
        unit[k] = 1;
        return unit;
    }

    private Range around(double datum) {
        return new Range(datum - tangent.reach(-1), datum + tangent.reach(1));
    }

    /** How the bounds of variable j are degenerate. */
    public Degeneracy variableDegeneracy(int j) {
        return degeneracy(Objects.checkIndex(j, n));
    }

    /** How row i is degenerate. */
    public Degeneracy rowDegeneracy(int i) {
        return degeneracy(n + Objects.checkIndex(i, m));
    }

    private Degeneracy degeneracy(int k) {
        requireCurrent();
        boolean onBound = point.segment(k) == Segment.LOWER || point.segment(k) == Segment.UPPER;
        if (onBound != point.isWorking(k)) {
            return onBound ? Degeneracy.DEPENDENT : Degeneracy.UNDETERMINED;
        }
        return tangent.isAtEnd(k) ? Degeneracy.WEAK : Degeneracy.NONE;
    }

    /** Whether the point is degenerate. If so, a derivative may hold to one side only, or to neither. */
    public boolean isDegenerate() {
        requireCurrent();
        return IntStream.range(0, n + m).anyMatch(k -> degeneracy(k) != Degeneracy.NONE) || tangent.isSingular();
    }
}

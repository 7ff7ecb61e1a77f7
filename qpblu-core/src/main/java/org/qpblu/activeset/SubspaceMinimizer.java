package org.qpblu.activeset;

import java.util.Arrays;
import org.qpblu.arrays.Dense;
import org.qpblu.control.Tolerances;
import org.qpblu.control.WorkCounter;
import org.qpblu.data.ScaledQp;
import org.qpblu.kkt.KktSystem;
import org.qpblu.matrix.SparseVector;

/**
 * Finds the minimizer on the working set and its multipliers, by KKT solves with iterative refinement. The unknowns are
 * u = (x, -y), and their image is (z, Ax). The residual is what that misses by for the free variables, where z is
 * given, and for the working rows, where Ax is.
 */
final class SubspaceMinimizer {
    /** A residual this small beside the largest unknown is not worth refining. */
    private static final double CLEAN = 1e-14;

    private static final int MOST_REFINEMENTS = 8;

    /** After a correction this small beside the largest unknown, what is left is beyond twice the precision. */
    private static final double CONVERGED = 1e-22;

    /** After a precise {@link #refresh}, what rounding to doubles has cut off each unknown. */
    final double[] low;

    /** A temporary bound whose terms are this many times the costs could hide a slope of the objective. */
    private static final double FAR = 1e3;

    /** The same for a held multiplier, which may have a reason to be large in the costs of other rows. */
    private static final double FAR_MULTIPLIER = 1e9;

    /** The rows are refined while their residual, beside x alone, is this many times what counts as clean. */
    private static final double ROW_LENIENCE = 100;

    private final WorkingState point;
    private final ScaledQp qp;
    private final KktSystem kkt;
    private final WorkCounter counter;
    private final RangedVector values;
    private final RangedVector multipliers;
    private final boolean[] member;
    private final double[] u;
    private final double[] image;
    private final double[] residual;
    private final SparseVector du;
    private final int n;
    private final int size;
    private final int[] members;
    private final int[] others;
    private int memberCount;
    private int memberVariables;
    private double error;

    /** Like {@link #error}, but with the rows measured against x alone, which may be far smaller than y. */
    private double blockError;

    /** The largest entry of the last residual. */
    private double leftOver;

    private boolean farHeld;

    SubspaceMinimizer(WorkingState point) {
        this.point = point;
        qp = point.qp;
        kkt = point.kkt;
        counter = point.counter;
        values = point.values;
        multipliers = point.multipliers;
        member = kkt.members();
        n = qp.n;
        size = qp.size;
        u = new double[size];
        low = new double[size];
        image = new double[size];
        residual = new double[size];
        du = new SparseVector(size);
        members = new int[size];
        others = new int[size];
    }

    /** The residual that the last {@link #solveOnWorkingSet} or {@link #refresh} left, over the largest unknown. */
    double error() {
        return error;
    }

    /** Whether the last {@link #solveOnWorkingSet} found a large entry that is held for no reason but the start. */
    boolean hasFarHeld() {
        return farHeld;
    }

    void solveOnWorkingSet() {
        holdAll();
        Arrays.fill(u, 0);
        for (int t = 0; t < size - memberCount; t++) {
            u[others[t]] = heldUnknown(others[t]);
        }
        qp.apply(u, image);
        findResidual();
        correct();
        polish(false);
    }

    /** Goes on from the last unknowns. The residual is then sparse, but for rounding errors, which are left out. */
    void solveForChanges() {
        holdAll();
        du.clear();
        for (int t = 0; t < size - memberCount; t++) {
            int k = others[t];
            if (heldUnknown(k) != u[k]) {
                du.add(k, heldUnknown(k) - u[k]);
                u[k] = heldUnknown(k);
            }
        }
        counter.charge((double) qp.addProduct(du, image));
        for (int t = 0; t < memberCount; t++) {
            int k = members[t];
            double miss = target(k) - image[k];
            residual[k] = Math.abs(miss) > leftOver ? miss : 0;
        }
        correct();
        polish(false);
    }

    private void holdAll() {
        farHeld = false;
        partition();
        hold(multipliers, members, 0, memberVariables);
        hold(values, members, memberVariables, memberCount);
        hold(values, others, 0, n - memberVariables);
        hold(multipliers, others, n - memberVariables, size - memberCount);
    }

    private double heldUnknown(int k) {
        return k < n ? values.value[k] : -multipliers.value[k];
    }

    /** Lists the members and the others, so that no later pass has a branch that cannot be predicted. */
    private void partition() {
        int count = 0;
        for (int k = 0; k < size; k++) {
            members[count] = k;
            others[k - count] = k;
            count += member[k] ? 1 : 0;
            memberVariables = k < n ? count : memberVariables;
        }
        memberCount = count;
        Arrays.fill(residual, 0);
    }

    /** Moves a stretch of held entries into their ranges. */
    private void hold(RangedVector side, int[] list, int from, int to) {
        double[] value = side.value;
        double[] lo = side.lo;
        double[] hi = side.hi;
        for (int t = from; t < to; t++) {
            int k = list[t];
            if (lo[k] == hi[k]) {
                value[k] = lo[k];
            } else {
                value[k] = side.nearest(k);
                farHeld |=
                        value[k] != 0 && point.hasRange(k, side) && (side.isValues ? swampsCosts(k) : dwarfsCosts(k));
            }
        }
    }

    /** Whether the curvature of variable j, or of one in row j, dwarfs the costs of all that H couples it with. */
    private boolean swampsCosts(int j) {
        if (j >= n) {
            boolean any = false;
            for (int e = qp.matrix.start(j); !any && e < qp.matrix.start(j + 1); e++) {
                any = swampsCosts(qp.matrix.index(e));
            }
            return any;
        }
        double cost = 0;
        for (int e = qp.matrix.start(j); e < qp.matrix.split(j); e++) {
            cost = Math.max(cost, Math.abs(qp.cost[qp.matrix.index(e)]));
        }
        return cost > 0 && Math.abs(qp.matrix.diagonal(j) * values.value[j]) > FAR * cost;
    }

    /** Whether the multiplier of a dependent row dwarfs all that the costs of its variables ask of it. */
    private boolean dwarfsCosts(int k) {
        boolean priced = false;
        for (int e = qp.matrix.start(k); k >= n && e < qp.matrix.start(k + 1); e++) {
            double cost = Math.abs(qp.cost[qp.matrix.index(e)]);
            if (cost > 0 && qp.matrix.value(e) != 0) {
                if (Math.abs(multipliers.value[k] * qp.matrix.value(e)) <= FAR_MULTIPLIER * cost) {
                    return false;
                }
                priced = true;
            }
        }
        return priced;
    }

    boolean hasFarVariable() {
        for (int j = 0; j < n; j++) {
            if (member[j] && (Math.abs(values.value[j]) > Tolerances.DRIFTED || swampsCosts(j))) {
                return true;
            }
        }
        return false;
    }

    boolean hasFarMultiplier() {
        for (int k = n; k < size; k++) {
            if (multipliers.value[k] != 0 && dwarfsCosts(k)) {
                return true;
            }
        }
        return false;
    }

    /** One step of refinement, however small the residual is beside the largest unknown. */
    void correctOnce() {
        partition();
        gatherUnknowns();
        qp.apply(u, image);
        counter.charge(qp.matrix.nonzeros());
        findResidual();
        correct();
        polish(true);
    }

    void refresh(boolean precisely) {
        partition();
        gatherUnknowns();
        if (precisely) {
            refinePrecisely();
        } else {
            qp.apply(u, image);
            counter.charge(qp.matrix.nonzeros());
        }
        polish(precisely);
    }

    void evaluate() {
        gatherUnknowns();
        qp.apply(u, image);
        System.arraycopy(image, 0, multipliers.value, 0, n);
        System.arraycopy(image, n, values.value, n, size - n);
    }

    double[] unknowns() {
        gatherUnknowns();
        return u;
    }

    private void gatherUnknowns() {
        System.arraycopy(values.value, 0, u, 0, n);
        for (int k = n; k < size; k++) {
            u[k] = -multipliers.value[k];
        }
    }

    private void polish(boolean finished) {
        error = findResidual();
        for (int step = 0; !finished && blockError > CLEAN && step < MOST_REFINEMENTS; step++) {
            double before = blockError;
            correct();
            error = findResidual();
            finished = !(blockError < before / 4);
        }
        store();
    }

    /** Refines {@code u + low}, which has twice the working precision, for as long as the corrections shrink. */
    private void refinePrecisely() {
        Arrays.fill(low, 0);
        double last = Double.POSITIVE_INFINITY;
        for (int step = 0; step <= MOST_REFINEMENTS; step++) {
            qp.applyPrecisely(u, low, image, residual);
            counter.charge(4.0 * qp.matrix.nonzeros());
            for (int k = 0; k < size; k++) {
                double rest = residual[k];
                residual[k] = member[k] ? (target(k) - image[k]) - rest : 0;
                image[k] += rest;
            }
            kkt.solve(residual, du);
            double change = Dense.largest(du.values(), 0, size);
            if (!(change < last / 2)) {
                return;
            }
            last = change;
            for (int e = 0; e < du.count(); e++) {
                int k = du.indices()[e];
                double correction = du.values()[k] + low[k];
                double sum = u[k] + correction;
                low[k] = Dense.sumError(u[k], correction, sum);
                u[k] = sum;
            }
            qp.addProduct(du, image);
            if (change <= CONVERGED * Dense.largest(u, 0, size)) {
                return;
            }
        }
    }

    private double target(int k) {
        return k < n ? multipliers.value[k] : values.value[k];
    }

    private double findResidual() {
        double stationarity = findResidual(multipliers.value, 0, memberVariables);
        double rows = findResidual(values.value, memberVariables, memberCount);
        double largestX = Math.max(Dense.largest(u, 0, n), Double.MIN_NORMAL);
        double largestY = Math.max(Dense.largest(u, n, size), Double.MIN_NORMAL);
        leftOver = Math.max(stationarity, rows);
        double normwise = leftOver / Math.max(largestX, largestY);
        blockError = Math.max(normwise, rows / Math.max(ROW_LENIENCE * largestX, CLEAN * largestY));
        return normwise;
    }

    /** Returns the largest miss among the equations of a stretch of the members. */
    private double findResidual(double[] target, int from, int to) {
        double worst = 0;
        for (int t = from; t < to; t++) {
            int k = members[t];
            double miss = target[k] - image[k];
            residual[k] = miss;
            if (!(Math.abs(miss) <= worst)) {
                worst = Math.abs(miss);
            }
        }
        return worst;
    }

    private void correct() {
        kkt.solve(residual, du);
        double[] change = du.values();
        Dense.addMultiple(1, change, u, 0, size);
        counter.charge(qp.addProduct(du, image) + 4.0 * size);
    }

    private void store() {
        for (int t = 0; t < size - memberCount; t++) {
            int k = others[t];
            (k < n ? multipliers : values).value[k] = image[k];
        }
        values.fitTolerance(store(values.value, 1, 0, memberVariables));
        multipliers.fitTolerance(
                Math.max(store(multipliers.value, -1, memberVariables, memberCount), qp.largestCost()));
    }

    /** Stores the unknowns of a stretch of the members, and returns the largest. */
    private double store(double[] target, double sign, int from, int to) {
        double largest = 0;
        for (int t = from; t < to; t++) {
            int k = members[t];
            target[k] = sign * u[k];
            if (Math.abs(u[k]) > largest) {
                largest = Math.abs(u[k]);
            }
        }
        return largest;
    }
}

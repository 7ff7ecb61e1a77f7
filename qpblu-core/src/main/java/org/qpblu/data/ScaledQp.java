package org.qpblu.data;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.qpblu.arrays.Dense;
import org.qpblu.control.Tolerances;
import org.qpblu.matrix.SparseVector;

/**
 * The scaled minimization problem that the algorithms work on.
 *
 * <p>With u = (x, -y), it is the affine map {@code (z, Ax) = K u + (c, 0) + S (u - center)}. K is {@link #matrix} plus
 * {@link #updates} and {@link #operator()}. S is the diagonal {@link #shift}, which is zero without regularization.
 */
public final class ScaledQp {
    /** Larger costs are cut down to this, which keeps sums and squares finite and still outweighs all else. */
    public static final double HIGHEST_COST = 0x1p400;

    /** The scaling is out of date once the largest entry of a column of K has moved by this factor. */
    private static final double DRIFT = 0x1p8;

    /** The number of variables. */
    public final int n;

    /** The number of constraints: the bounds of each variable, then the rows. */
    public final int size;

    /** The sparse part of K. */
    public final FullKkt matrix;

    /** The low-rank part of H. */
    public final LowRank updates = new LowRank();

    /** The linear term of the objective. */
    public final double[] cost;

    /** The lower bound of each constraint. */
    public final double[] lower;

    /** The upper bound of each constraint. */
    public final double[] upper;

    /** The largest magnitude of each multiplier; infinite unless the constraint is elastic. */
    public final double[] weight;

    /** The diagonal of S: nonnegative for variables and nonpositive for rows. */
    public final double[] shift;

    /** The point at which S has no effect. */
    public final double[] center;

    /** How this problem relates to the caller's. */
    public final Scaling scaling;

    private final double[] loadedSize;
    private @Nullable Operator operator;
    private long version;
    private boolean regularized;
    private boolean shifted;
    private double largestCost;
    private int movedBounds;

    /** An empty problem, to be filled by the load methods. */
    public ScaledQp(int n, int m) {
        this.n = n;
        size = n + m;
        matrix = new FullKkt(n, m);
        cost = new double[n];
        lower = new double[size];
        upper = new double[size];
        weight = new double[size];
        shift = new double[size];
        center = new double[size];
        loadedSize = new double[size];
        scaling = new Scaling(n, m);
    }

    /** A number that grows whenever K + S changes by more than new terms of H. */
    public long version() {
        return version;
    }

    /**
     * This problem if its scaling is fitted, and otherwise a copy whose is. No verdict may rest on the caller's units.
     */
    public ScaledQp fitted(UserData data) {
        if (scaling.isFitted()) {
            return this;
        }
        ScaledQp copy = new ScaledQp(n, size - n);
        copy.scaleAndLoad(data, true);
        return copy;
    }

    /** Takes all the data, with scale factors that are fitted to them or else all 1. */
    public void scaleAndLoad(UserData data, boolean fits) {
        if (fits) {
            scaling.fit(data);
        } else {
            scaling.clear();
        }
        load(data);
        for (int k = 0; k < size; k++) {
            loadedSize[k] = matrix.largest(k);
        }
    }

    /** Takes all the data, with the scale factors as they are. */
    public void load(UserData data) {
        loadMatrices(data);
        loadUpdates(data, true);
        loadCost(data);
        loadBounds(data);
        loadRegularization(data);
    }

    /** Takes H, without its updates, and A. */
    public void loadMatrices(UserData data) {
        version++;
        matrix.load(data.hessian.lowerTriangle(), data.rows, data.sense * scaling.objective(), scaling.factors());
        Operator given = data.operator;
        operator = given == null ? null : given.scaled(scaling.factors(), data.sense * scaling.objective());
    }

    /**
     * Whether the scaled matrices are so far from those that {@link #scaleAndLoad} took that the scaling no longer
     * fits.
     */
    public boolean hasDrifted() {
        for (int k = 0; scaling.isFitted() && k < size; k++) {
            double now = matrix.largest(k);
            if ((now > DRIFT * loadedSize[k] || DRIFT * now < loadedSize[k]) && now > 0) {
                return true;
            }
        }
        return false;
    }

    /** The part of H that is known only by products, if there is one. */
    public @Nullable Operator operator() {
        return operator;
    }

    /** Takes the updates of H that it does not have yet, or all of them afresh. */
    public void loadUpdates(UserData data, boolean afresh) {
        if (afresh) {
            version++;
            updates.clear();
        }
        double root = Math.sqrt(scaling.objective());
        for (int term = updates.count(); term < data.updates.count(); term++) {
            double[] vector = data.updates.vector(term).clone();
            for (int j = 0; j < n; j++) {
                vector[j] *= root * scaling.factors()[j];
            }
            updates.add(data.sense * data.updates.sign(term), vector);
        }
    }

    /** Takes the linear term. */
    public void loadCost(UserData data) {
        double[] factor = scaling.factors();
        double objective = data.sense * scaling.objective();
        largestCost = 0;
        for (int j = 0; j < n; j++) {
            double scaled = data.cost[j] * (factor[j] * objective);
            cost[j] = Math.abs(scaled) < HIGHEST_COST ? scaled : Math.copySign(HIGHEST_COST, scaled);
            if (Math.abs(cost[j]) > largestCost && data.lower[j] < data.upper[j]) {
                largestCost = Math.abs(cost[j]);
            }
        }
    }

    /** Takes the bounds and the elastic weights. */
    public void loadBounds(UserData data) {
        movedBounds = 0;
        double[] factor = scaling.factors();
        for (int j = 0; j < n; j++) {
            double low = data.lower[j] / factor[j];
            double high = data.upper[j] / factor[j];
            movedBounds += low != lower[j] || high != upper[j] ? 1 : 0;
            lower[j] = low;
            upper[j] = high;
            weight[j] = Double.POSITIVE_INFINITY;
        }
        double objective = scaling.objective();
        for (int k = n; k < size; k++) {
            lower[k] = data.lower[k] * factor[k];
            upper[k] = data.upper[k] * factor[k];
            weight[k] = data.weight[k] * objective / factor[k];
            double violation = Math.max(data.lower[k], -data.upper[k]);
            if (violation > 0 && matrix.isEmpty(k) && data.isRoundedZero(violation)) {
                lower[k] = Math.min(lower[k], 0);
                upper[k] = Math.max(upper[k], 0);
            }
        }
    }

    /** The number of variables whose bounds the last {@link #loadBounds} changed. */
    public int movedBounds() {
        return movedBounds;
    }

    /** Sets S and its center to what the caller asked for, which also ends {@link #addProximalTerms}. */
    public void loadRegularization(UserData data) {
        removeProximalTerms();
        regularized = data.dualRegularization > 0;
        shifted = regularized;
        for (int k = n; k < size; k++) {
            setShift(k, regularized ? -data.dualRegularization * scaling.multiplierUnit(k) / scaling.valueUnit(k) : 0);
            center[k] = -data.sense * data.dualCenter[k - n] / scaling.multiplierUnit(k);
        }
    }

    /** The number of leading constraints that proximal terms act on: all but the rows that the caller regularizes. */
    public int proximalCount() {
        return regularized ? n : size;
    }

    /** Adds proximal terms about {@code u}. */
    public void addProximalTerms(double amount, double[] u) {
        shifted = true;
        for (int k = 0; k < proximalCount(); k++) {
            setShift(k, k < n ? amount : -amount);
            center[k] = u[k];
        }
    }

    /** Removes any proximal terms. */
    public void removeProximalTerms() {
        for (int k = 0; shifted && k < proximalCount(); k++) {
            setShift(k, 0);
        }
        shifted = regularized;
    }

    private void setShift(int k, double entry) {
        version += entry == shift[k] ? 0 : 1;
        shift[k] = entry;
    }

    /** Whether {@link #addProximalTerms} is in force. */
    public boolean isProximal() {
        return n > 0 && shift[0] != 0;
    }

    /** Whether K is {@link #matrix} alone, and S is zero. */
    public boolean isPlain() {
        return !shifted && updates.count() == 0 && operator == null;
    }

    /** The largest magnitude in {@link #cost}, among the variables that are not fixed. */
    public double largestCost() {
        return largestCost;
    }

    /** Adds (K + S) du to {@code sum}, and returns the number of entries that this read. */
    public long addProduct(SparseVector du, double[] sum) {
        double[] entries = du.values();
        long touched = 2L * n * updates.count() + matrix.addProduct(du.indices(), du.count(), entries, sum);
        for (int e = 0; shifted && e < du.count(); e++) {
            int k = du.indices()[e];
            sum[k] += shift[k] * entries[k];
        }
        addUnstored(entries, sum);
        return touched;
    }

    /** The curvature of H and S along du, from their own entries; 0 unless it is above this share of its terms. */
    public double curvature(SparseVector du, double least) {
        double[] p = du.values();
        double sum = 0;
        double terms = 0;
        for (int e = 0; e < du.count(); e++) {
            int j = du.indices()[e];
            sum += Math.abs(shift[j]) * p[j] * p[j];
            for (int f = matrix.start(j), end = j < n ? matrix.split(j) : 0; f < end; f++) {
                double term = p[j] * matrix.value(f) * p[matrix.index(f)];
                sum += term;
                terms += Math.abs(term);
            }
        }
        for (int term = 0; term < updates.count(); term++) {
            double along = Dense.dot(updates.vector(term), p, 0, n);
            sum += updates.sign(term) * along * along;
            terms += along * along;
        }
        if (operator != null) {
            sum += Dense.dot(operator.times(p), p, 0, n);
        }
        return Math.abs(sum) > least * terms ? sum : 0;
    }

    /** What is added to the diagonal of H for variable j before the curvature on a null space is tested. */
    public double curvatureSlack(int j) {
        double diagonal = Math.abs(matrix.diagonal(j));
        for (int term = 0; term < updates.count(); term++) {
            diagonal += Math.pow(updates.vector(term)[j], 2);
        }
        double coupling = 0;
        for (int e = matrix.start(j); e < matrix.split(j); e++) {
            int i = matrix.index(e);
            coupling = lower[i] < upper[i] ? Math.max(coupling, Math.abs(matrix.value(e))) : coupling;
        }
        return Tolerances.CONVEXITY_SLACK * diagonal + Tolerances.CONVEXITY_ROUNDING * coupling;
    }

    /** Overwrites {@code image} with (z, Ax) for {@code u} = (x, -y). */
    public void apply(double[] u, double[] image) {
        startImage(u, image);
        matrix.addProduct(u, image);
    }

    /** Like {@link #apply} for {@code u + uLow}, with the result as {@code image + low} in twice the precision. */
    public void applyPrecisely(double[] u, double[] uLow, double[] image, double[] low) {
        startImage(u, image);
        Arrays.fill(low, 0);
        for (int k = 0; k < size; k++) {
            if (u[k] != 0) {
                matrix.addColumn(k, u[k], image, low);
            }
        }
        matrix.addProduct(uLow, low);
    }

    private void addUnstored(double[] x, double[] sum) {
        updates.addProduct(x, sum);
        if (operator != null) {
            operator.addProduct(x, sum);
        }
    }

    private void startImage(double[] u, double[] image) {
        System.arraycopy(cost, 0, image, 0, n);
        Arrays.fill(image, n, size, 0);
        addUnstored(u, image);
        for (int k = 0; shifted && k < size; k++) {
            image[k] += shift[k] * (u[k] - center[k]);
        }
    }
}

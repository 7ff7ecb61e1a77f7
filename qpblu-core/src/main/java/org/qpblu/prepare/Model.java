package org.qpblu.prepare;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.qpblu.arrays.Dense;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SparseVector;
import org.qpblu.matrix.SymmetricMatrix;

/**
 * The scaled minimization problem that the algorithms work on.
 *
 * <p>With u = (x, -y), it is the affine map {@code (z, Ax) = K u + (c, 0) + S (u - center)}. K is {@link #matrix} plus
 * {@link #updates} and {@link #operator()}. S is the diagonal {@link #shift}, which is zero without regularization.
 */
public final class Model {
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
    private boolean shifted;
    private double largestCost;

    /** An empty model, to be filled by the load methods. */
    public Model(int n, int m) {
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

    /** This model if it is scaled, and otherwise one that is. A verdict may not rest on the caller's units. */
    public Model scaled(Source source) {
        if (scaling.isFitted()) {
            return this;
        }
        Model scaled = new Model(n, size - n);
        scaled.scaling.fit(source);
        scaled.load(source);
        return scaled;
    }

    /** Takes all the data. */
    public void load(Source source) {
        loadMatrices(source);
        for (int k = 0; k < size; k++) {
            loadedSize[k] = matrix.largest(k);
        }
        updates.clear();
        loadUpdates(source);
        loadCost(source);
        loadBounds(source);
        loadRegularization(source);
    }

    /** Takes H, without its updates, and A. */
    public void loadMatrices(Source source) {
        matrix.load(source.hessian.lowerTriangle(), source.rows, source.sense * scaling.objective(), scaling.factors());
        Operator given = source.operator;
        operator = given == null ? null : given.scaled(scaling.factors(), source.sense * scaling.objective());
    }

    /** Whether the scaled matrices are so far from those that {@link #load} took that the scaling no longer fits. */
    public boolean hasDrifted() {
        for (int k = 0; k < size; k++) {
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

    /** Takes the updates of H that this model does not have yet. */
    public void loadUpdates(Source source) {
        double root = Math.sqrt(scaling.objective());
        for (int term = updates.count(); term < source.updates.count(); term++) {
            double[] vector = source.updates.vector(term).clone();
            for (int j = 0; j < n; j++) {
                vector[j] *= root * scaling.factors()[j];
            }
            updates.add(source.sense * source.updates.sign(term), vector);
        }
    }

    /** Takes the linear term. */
    public void loadCost(Source source) {
        double[] factor = scaling.factors();
        double objective = source.sense * scaling.objective();
        largestCost = 0;
        for (int j = 0; j < n; j++) {
            double scaled = source.cost[j] * (factor[j] * objective);
            cost[j] = Math.abs(scaled) < HIGHEST_COST ? scaled : Math.copySign(HIGHEST_COST, scaled);
            if (Math.abs(cost[j]) > largestCost && source.lower[j] < source.upper[j]) {
                largestCost = Math.abs(cost[j]);
            }
        }
    }

    /** Takes the bounds and the elastic weights. */
    public void loadBounds(Source source) {
        double[] factor = scaling.factors();
        for (int j = 0; j < n; j++) {
            lower[j] = source.lower[j] / factor[j];
            upper[j] = source.upper[j] / factor[j];
            weight[j] = Double.POSITIVE_INFINITY;
        }
        double objective = scaling.objective();
        for (int k = n; k < size; k++) {
            lower[k] = source.lower[k] * factor[k];
            upper[k] = source.upper[k] * factor[k];
            weight[k] = source.weight[k] * objective / factor[k];
            double violation = Math.max(source.lower[k], -source.upper[k]);
            if (violation > 0 && matrix.isEmpty(k) && source.isRoundedZero(violation)) {
                lower[k] = Math.min(lower[k], 0);
                upper[k] = Math.max(upper[k], 0);
            }
        }
    }

    /** Sets S and its center to what the caller asked for, which also ends {@link #addProximalTerms}. */
    public void loadRegularization(Source source) {
        shifted = source.dualRegularization > 0;
        Arrays.fill(shift, 0);
        for (int k = n; shifted && k < size; k++) {
            shift[k] = -source.dualRegularization * scaling.multiplierUnit(k) / scaling.valueUnit(k);
            center[k] = -source.sense * source.dualCenter[k - n] / scaling.multiplierUnit(k);
        }
    }

    /** Regularizes, about {@code u}, the variables and those rows that the caller has not regularized. */
    public void addProximalTerms(Source source, double amount, double[] u) {
        shifted = true;
        for (int k = 0; k < (source.dualRegularization > 0 ? n : size); k++) {
            shift[k] = k < n ? amount : -amount;
            center[k] = u[k];
        }
    }

    /** Replaces the objective by half the squared distance from {@code x}, until the data are loaded again. */
    public void projectFrom(Source source, double[] x) {
        double[] diagonal = new double[n];
        for (int j = 0; j < n; j++) {
            diagonal[j] = 1 / (scaling.factors()[j] * scaling.factors()[j]);
            cost[j] = -x[j];
        }
        SparseMatrix identity = SymmetricMatrix.diagonal(diagonal).lowerTriangle();
        matrix.load(identity, source.rows, 1, scaling.factors());
        updates.clear();
        largestCost = Dense.largest(cost, 0, n);
    }

    /** Whether S has a nonzero entry. */
    public boolean isShifted() {
        return shifted;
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
        return Source.CONVEXITY_SLACK * diagonal + Source.CONVEXITY_ROUNDING * coupling;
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

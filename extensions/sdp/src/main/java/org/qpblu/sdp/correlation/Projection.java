package org.qpblu.sdp.correlation;

import java.util.Arrays;
import org.qpblu.Status;
import org.qpblu.arrays.Dense;
import org.qpblu.sdp.interior.Limits;
import org.qpblu.sdp.linear.Eigen;
import org.qpblu.sdp.linear.Matrices;
import org.qpblu.sdp.linear.Products;

/**
 * The semidefinite matrix nearest to G that keeps G's diagonal and some other entries, by the semismooth Newton method
 * of Qi and Sun. It is the positive part of G + Y, where Y lies on the kept entries and minimizes the dual function
 * |(G + Y)+|^2 / 2 - G.Y. A step costs about one eigendecomposition, where an interior step costs the fourth power of
 * the order.
 */
public final class Projection {
    /** The error in the kept entries at which the method stops, relative to the norm of G. */
    private static final double ACCURACY = 2e-13;

    /** Convergence is quadratic, or linear if the kept entries force a singular matrix. */
    private static final int MOST_STEPS = 200;

    private static final int MOST_INNER_STEPS = 200;
    private static final int MOST_HALVINGS = 40;

    /** The shift of the Newton matrix, which may be singular, for a gradient of size 1 or more. */
    private static final double SHIFT = 1e-6;

    private record Point(double[] y, Eigen eigen, int negatives, double value, double[] gradient) {}

    private final double[][] g;
    private final int n;
    private final int[] rows;
    private final int[] columns;
    private final Limits limits;
    private final Products products = new Products();
    private final double norm;
    private final double trace;

    /** The diagonal is lowered by this and later raised again, so that the errors cannot make the result indefinite. */
    private final double margin;

    private double[][] result;

    /** Takes over G. The kept entries are listed for one triangle, and include the diagonal. */
    public Projection(double[][] g, int[] rows, int[] columns, Limits limits) {
        this.g = g;
        this.rows = rows;
        this.columns = columns;
        this.limits = limits;
        n = g.length;
        norm = Math.sqrt(Matrices.dot(g, g));
        margin = 4 * ACCURACY * norm;
        result = Matrices.copy(g);
        double sum = 0;
        for (int i = 0; i < n; i++) {
            sum += g[i][i];
            g[i][i] -= margin;
        }
        trace = sum;
    }

    /** The nearest matrix found, whose kept entries are still to be restored. */
    public double[][] result() {
        return result;
    }

    /** Solves. If rounding or a limit stops it short of full accuracy, an error within the tolerance is optimal. */
    public Status solve(double tolerance) {
        Point point = evaluate(new double[rows.length]);
        // A singular matrix is valid too, though rounding may put its zero eigenvalues on either side.
        if (point.eigen.values()[0] >= -margin - 32 * Math.ulp(norm)) {
            return Status.OPTIMAL;
        }
        limits.log("iteration   error  negative eigenvalues");
        Point best = point;
        for (int step = 0; ; step++) {
            double error = Matrices.norm(point.gradient);
            limits.log("%9d %7.1e  %d", step, error, point.negatives);
            best = error < Matrices.norm(best.gradient) ? point : best;
            if (provesInfeasible(point)) {
                return Status.INFEASIBLE;
            }
            if (error <= ACCURACY * norm || step == MOST_STEPS || limits.isReached()) {
                break;
            }
            Point next = search(point, direction(point, error));
            if (next.equals(point)) {
                break;
            }
            point = next;
            limits.count();
        }
        double[][] roots = positiveRoots(best.eigen, best.negatives);
        result = products.symmetric(roots, roots, n);
        return Matrices.norm(best.gradient) <= Math.max(tolerance, ACCURACY * norm) ? Status.OPTIMAL : limits.reason();
    }

    /** Weak duality: no feasible matrix is farther from G than its trace plus the norm of G. */
    private boolean provesInfeasible(Point point) {
        double doubt = 2 * margin * Math.sqrt(n) * Matrices.norm(point.y);
        return -point.value - doubt > (norm + trace) * (norm + trace);
    }

    /** Entry e of y stands for y[e] times this in each triangle, which makes the map from y to Y an isometry. */
    private double weight(int e) {
        return rows[e] == columns[e] ? 1 : Math.sqrt(0.5);
    }

    private Point evaluate(double[] y) {
        double[][] sum = Matrices.copy(g);
        double[] gradient = new double[y.length];
        for (int e = 0; e < y.length; e++) {
            sum[columns[e]][rows[e]] += weight(e) * y[e];
            sum[rows[e]][columns[e]] = sum[columns[e]][rows[e]];
            gradient[e] = -g[columns[e]][rows[e]] / weight(e);
        }
        Eigen eigen = Eigen.of(sum, products);
        int negatives = (int) Arrays.stream(eigen.values()).filter(v -> v <= 0).count();
        double value = Dense.dot(eigen.values(), eigen.values(), negatives, n) / 2 + Matrices.dot(gradient, y);
        double[][] roots = positiveRoots(eigen, negatives);
        addEntries(0.5, roots, roots, gradient);
        return new Point(y, eigen, negatives, value, gradient);
    }

    private double[][] positiveRoots(Eigen eigen, int negatives) {
        double[][] roots = Matrices.copy(Arrays.copyOfRange(eigen.vectors(), negatives, n));
        for (int k = 0; k < roots.length; k++) {
            Matrices.scale(Math.sqrt(eigen.values()[negatives + k]), roots[k]);
        }
        return roots;
    }

    /** Adds a multiple of the kept entries of U V' + V U'. */
    private void addEntries(double factor, double[][] u, double[][] v, double[] target) {
        double[] sums = new double[target.length];
        for (int k = 0; k < u.length; k++) {
            for (int e = 0; e < sums.length; e++) {
                sums[e] += u[k][rows[e]] * v[k][columns[e]] + v[k][rows[e]] * u[k][columns[e]];
            }
        }
        Arrays.setAll(target, e -> target[e] + factor * sums[e] / weight(e));
    }

    /** Conjugate gradients on Newton's equation. */
    private double[] direction(Point point, double error) {
        int m = rows.length;
        double[] step = new double[m];
        double[] rest = Matrices.scale(-1, point.gradient.clone());
        double[] search = rest.clone();
        double size = error * error;
        double enough = Math.max(Math.min(0.01, error) * error, ACCURACY * norm / 10);
        for (int k = 0; k < MOST_INNER_STEPS && size > enough * enough && !limits.isReached(); k++) {
            double[] image = derivative(point, search);
            Dense.addMultiple(SHIFT * Math.min(1, error), search, image, 0, m);
            double length = size / Matrices.dot(search, image);
            if (!(length > 0 && length < Double.POSITIVE_INFINITY)) {
                break;
            }
            Dense.addMultiple(length, search, step, 0, m);
            Dense.addMultiple(-length, image, rest, 0, m);
            double next = Matrices.dot(rest, rest);
            Dense.addMultiple(1, rest, Matrices.scale(next / size, search), 0, m);
            size = next;
        }
        return step;
    }

    /**
     * The derivative of the positive part along V. In the eigenvectors, it weighs an entry of V by the divided
     * difference of max(t, 0). Only the smaller side of the spectrum is needed, since the two parts add up to V.
     */
    private double[] derivative(Point point, double[] v) {
        double[] values = point.eigen.values();
        double[][] q = point.eigen.vectors();
        boolean negative = 2 * point.negatives < n;
        int from = negative ? 0 : point.negatives;
        int to = negative ? point.negatives : n;
        double[][] side = Arrays.copyOfRange(q, from, to);
        double[][] images = new double[side.length][n];
        for (int e = 0; e < v.length; e++) {
            double half = rows[e] == columns[e] ? v[e] / 2 : weight(e) * v[e];
            for (int k = 0; k < side.length; k++) {
                images[k][rows[e]] += half * side[k][columns[e]];
                images[k][columns[e]] += half * side[k][rows[e]];
            }
        }
        double[][] rotated = products.transposeTimes(q, images);
        for (int k = from; k < to; k++) {
            for (int i = 0; i < n; i++) {
                rotated[k - from][i] *= i >= from && i < to ? 0.5 : values[k] / (values[k] - values[i]);
            }
        }
        double[] image = negative ? v.clone() : new double[v.length];
        addEntries(negative ? -1 : 1, products.times(q, rotated), side, image);
        return image;
    }

    /** Armijo's rule, or a smaller gradient once rounding hides the decrease. Returns the point itself on failure. */
    private Point search(Point point, double[] step) {
        double slope = Matrices.dot(point.gradient, step);
        double noise = 100 * Math.ulp(norm) * Matrices.norm(point.eigen.values());
        double length = 1;
        for (int k = 0; k < MOST_HALVINGS && slope < 0 && !limits.isReached(); k++, length /= 2) {
            double[] y = point.y.clone();
            Dense.addMultiple(length, step, y, 0, y.length);
            Point next = evaluate(y);
            if (-length * slope <= noise) {
                return Matrices.norm(next.gradient) < Matrices.norm(point.gradient) ? next : point;
            }
            if (next.value <= point.value + 1e-4 * length * slope) {
                return next;
            }
        }
        return point;
    }
}

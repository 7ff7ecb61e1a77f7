package org.qpblu.sdp.linear;

import java.util.Arrays;

/**
 * Eigenvectors of a tridiagonal matrix by Cuppen's divide and conquer. The halves are joined by the eigenvectors of
 * D + rho z z', which are orthogonal because z is recomputed from the eigenvalues, after Gu and Eisenstat.
 */
final class Tridiagonal {
    private static final double EPSILON = Math.ulp(1.0);

    /** Even bisection alone has found a root by then. */
    private static final int MOST_STEPS = 200;

    private Tridiagonal() {}

    /** Decomposes a range of the matrix, and destroys its diagonal. Entry k of {@code beside} joins k - 1 and k. */
    static Eigen decompose(double[] diagonal, double[] beside, int from, int to, Products products) {
        int n = to - from;
        if (n <= 1) {
            return new Eigen(Arrays.copyOfRange(diagonal, from, to), n == 0 ? new double[0][] : new double[][] {{1}});
        }
        int half = n / 2;
        double link = beside[from + half];
        diagonal[from + half - 1] -= Math.abs(link);
        diagonal[from + half] -= Math.abs(link);
        Eigen top = decompose(diagonal, beside, from, from + half, products);
        Eigen bottom = decompose(diagonal, beside, from + half, to, products);
        double[] d = Arrays.copyOf(top.values(), n);
        System.arraycopy(bottom.values(), 0, d, half, n - half);
        double[] z = new double[n];
        double[][] q = new double[n][n];
        for (int j = 0; j < n; j++) {
            double[] vector = j < half ? top.vectors()[j] : bottom.vectors()[j - half];
            System.arraycopy(vector, 0, q[j], j < half ? 0 : half, vector.length);
            z[j] = Math.sqrt(0.5) * (j < half ? vector[half - 1] : link < 0 ? -vector[0] : vector[0]);
        }
        double rho = 2 * Math.abs(link);
        int[] coupled = deflate(d, z, rho, q);
        if (coupled.length > 0) {
            join(d, z, rho, q, coupled, products);
        }
        int[] order = rising(d);
        Eigen sorted = new Eigen(new double[n], new double[n][]);
        for (int j = 0; j < n; j++) {
            sorted.values()[j] = d[order[j]];
            sorted.vectors()[j] = q[order[j]];
        }
        return sorted;
    }

    /** Insertion is quadratic, as is the rest of a join. */
    private static int[] rising(double[] d) {
        int[] order = new int[d.length];
        for (int j = 0; j < d.length; j++) {
            int at = j;
            for (; at > 0 && d[order[at - 1]] > d[j]; at--) {
                order[at] = order[at - 1];
            }
            order[at] = j;
        }
        return order;
    }

    /** The indices, by rising d, that remain when negligible z are dropped and close d are rotated into one. */
    private static int[] deflate(double[] d, double[] z, double rho, double[][] q) {
        double tolerance = 2 * EPSILON * Math.max(Matrices.largest(d), rho);
        int[] kept = new int[d.length];
        int count = 0;
        for (int j : rising(d)) {
            if (!(rho * Math.abs(z[j]) > tolerance)) {
                continue;
            }
            if (count > 0) {
                int i = kept[count - 1];
                double length = Math.sqrt(z[i] * z[i] + z[j] * z[j]);
                double c = z[j] / length;
                double s = z[i] / length;
                double gap = d[j] - d[i];
                if (Math.abs(gap * c * s) <= tolerance) {
                    rotate(q[i], q[j], c, s);
                    d[i] += s * s * gap;
                    d[j] -= s * s * gap;
                    z[j] = length;
                    count--;
                }
            }
            kept[count++] = j;
        }
        return Arrays.copyOf(kept, count);
    }

    private static void rotate(double[] a, double[] b, double c, double s) {
        for (int i = 0; i < a.length; i++) {
            double first = a[i];
            a[i] = c * first - s * b[i];
            b[i] = s * first + c * b[i];
        }
    }

    private static void join(double[] d, double[] z, double rho, double[][] q, int[] coupled, Products products) {
        int k = coupled.length;
        double[] poles = new double[k];
        double[] weights = new double[k];
        for (int i = 0; i < k; i++) {
            poles[i] = d[coupled[i]];
            weights[i] = rho * z[coupled[i]] * z[coupled[i]];
        }
        double[][] u = new double[k][k];
        double[] exact = new double[k];
        Arrays.fill(exact, 1);
        for (int j = 0; j < k; j++) {
            d[coupled[j]] = root(poles, weights, j, u[j]);
            multiplyRatios(exact, u[j], poles, j);
        }
        // In their first order, the columns of each half lie together and their zeros are skipped.
        int[] columns = coupled.clone();
        Arrays.sort(columns);
        int[] place = new int[k];
        double[][] basis = new double[k][];
        for (int i = 0; i < k; i++) {
            exact[i] = Math.copySign(Math.sqrt(Math.abs(exact[i])), z[coupled[i]]);
            place[i] = Arrays.binarySearch(columns, coupled[i]);
            basis[i] = q[columns[i]];
        }
        for (double[] distances : u) {
            toVector(exact, distances, place, weights);
        }
        double[][] vectors = products.times(basis, u);
        for (int j = 0; j < k; j++) {
            q[coupled[j]] = vectors[j];
        }
    }

    /** Root j's factor in Loewner's formula for the squares of z. */
    private static void multiplyRatios(double[] squares, double[] distances, double[] poles, int j) {
        for (int i = 0; i < squares.length; i++) {
            squares[i] *= i == j ? distances[i] : distances[i] / (poles[i] - poles[j]);
        }
    }

    private static void toVector(double[] z, double[] distances, int[] place, double[] scratch) {
        for (int i = 0; i < z.length; i++) {
            scratch[i] = z[i] / distances[i];
        }
        double factor = 1 / Matrices.norm(scratch);
        for (int i = 0; i < z.length; i++) {
            distances[place[i]] = factor * scratch[i];
        }
    }

    /**
     * The root above pole j of f(t) = 1 + the sum of weight / (pole - t), and each pole's distance from it. The root is
     * held as a shift from the nearer pole. A step models the poles on each side by one, and falls back on bisection.
     */
    private static double root(double[] poles, double[] weights, int j, double[] distances) {
        int k = poles.length;
        boolean last = j == k - 1;
        double origin = poles[j];
        double low = 0;
        double high = last ? 2 * Arrays.stream(weights).sum() : poles[j + 1] - origin;
        double shift = high / 2;
        double[] below = new double[2];
        double[] above = new double[2];
        for (int step = 0; ; step++) {
            sum(poles, weights, 0, j + 1, origin, shift, distances, below);
            sum(poles, weights, j + 1, k, origin, shift, distances, above);
            double f = 1 + below[0] + above[0];
            double slope = below[1] + above[1];
            if (!(Math.abs(f) > EPSILON * (4 * (1 - below[0] + above[0]) + Math.abs(shift) * slope))
                    || step == MOST_STEPS) {
                return origin + shift;
            }
            if (step == 0 && !last && f < 0) {
                origin = poles[j + 1];
                shift = -shift;
                high = 0;
            }
            low = f < 0 ? shift : low;
            high = f < 0 ? high : shift;
            double left = distances[j];
            double change = left * f / (f - left * slope);
            if (!last) {
                double right = distances[j + 1];
                double a = (left + right) * f - left * right * slope;
                double b = left * right * f;
                double c = f - left * below[1] - right * above[1];
                double radical = Math.sqrt(Math.abs(a * a - 4 * b * c));
                change = a <= 0 ? (a - radical) / (2 * c) : 2 * b / (a + radical);
            }
            shift = shift + change > low && shift + change < high ? shift + change : (low + high) / 2;
        }
    }

    /** A range of the terms of f, and their derivative. */
    private static void sum(
            double[] poles,
            double[] weights,
            int from,
            int to,
            double origin,
            double shift,
            double[] distances,
            double[] result) {
        double value = 0;
        double slope = 0;
        for (int i = from; i < to; i++) {
            distances[i] = (poles[i] - origin) - shift;
            double inverse = 1 / distances[i];
            double term = weights[i] * inverse;
            value += term;
            slope += term * inverse;
        }
        result[0] = value;
        result[1] = slope;
    }
}

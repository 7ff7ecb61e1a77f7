package org.qpblu.sdp;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.qpblu.Status;
import org.qpblu.sdp.correlation.Projection;
import org.qpblu.sdp.interior.Heap;
import org.qpblu.sdp.interior.Limits;
import org.qpblu.sdp.linear.Matrices;

/**
 * Repairs an estimated correlation or covariance matrix that is not positive semidefinite. A valid matrix comes back
 * unchanged. Instances are immutable, and each {@code with} method returns a changed copy.
 */
public final class NearestCorrelation {
    /** Mirrored entries may differ by this share of the diagonal, which covers single precision. */
    private static final double ASYMMETRY = 1e-6;

    /** The most matrices that a solve holds at once. */
    private static final int MATRICES = 14;

    private final double[][] given;
    private final double[] diagonal;
    private final double floor;

    /** The kept entries of one triangle, as n j + i. */
    private final int[] kept;

    private NearestCorrelation(double[][] given, double[] diagonal, double floor, int[] kept) {
        this.given = given;
        this.diagonal = diagonal;
        this.floor = floor;
        this.kept = kept;
    }

    /** Asks for the nearest matrix with a unit diagonal, in the Frobenius norm. */
    public static NearestCorrelation of(double[][] matrix) {
        return create(matrix, false);
    }

    /** Asks for the matrix with the same variances whose correlations are nearest, so that units do not matter. */
    public static NearestCorrelation ofCovariance(double[][] matrix) {
        return create(matrix, true);
    }

    private static NearestCorrelation create(double[][] matrix, boolean covariance) {
        int n = matrix.length;
        require(n > 0, "the matrix is empty");
        Heap.require((double) MATRICES * n * n, "a matrix of order " + n);
        double[] diagonal = new double[n];
        for (int i = 0; i < n; i++) {
            require(
                    matrix[i].length == n,
                    "row " + i + " has " + matrix[i].length + " entries, but there are " + n + " rows");
            diagonal[i] = covariance ? matrix[i][i] : 1;
            require(!(diagonal[i] < 0), "the variance matrix[" + i + "][" + i + "] = " + diagonal[i] + " is negative");
        }
        double[][] given = new double[n][n];
        for (int i = 0; i < n; i++) {
            for (int j = i; j >= 0; j--) {
                double a = matrix[i][j];
                double b = matrix[j][i];
                if (!(Math.abs(a - b) <= ASYMMETRY * Math.sqrt(diagonal[i]) * Math.sqrt(diagonal[j]))) {
                    throw new IllegalArgumentException("the matrix must be finite and symmetric, but matrix[" + i + "]["
                            + j + "] = " + a + (i == j ? "" : " and matrix[" + j + "][" + i + "] = " + b));
                }
                given[i][j] = a + (b - a) / 2;
                given[j][i] = given[i][j];
            }
        }
        return new NearestCorrelation(
                given, diagonal, 0, IntStream.range(0, n).map(i -> n * i + i).toArray());
    }

    /** Sets the least eigenvalue allowed, which is 0 by default. It must lie below every entry of the diagonal. */
    public NearestCorrelation withFloor(double least) {
        double most = Arrays.stream(diagonal).min().orElseThrow();
        require(
                least == 0 || least > 0 && least < most,
                "the floor must be at least 0 and below the least diagonal entry " + most + ", but is " + least);
        return new NearestCorrelation(given, diagonal, least, kept);
    }

    /** Keeps the entries off the diagonal that are true in either triangle of a mask of the matrix's shape. */
    public NearestCorrelation withFixed(boolean[][] mask) {
        int n = given.length;
        require(
                mask.length == n && Arrays.stream(mask).allMatch(row -> row.length == n),
                "the mask of fixed entries must be " + n + " by " + n + ", like the matrix");
        int[] places = IntStream.range(0, n * n)
                .filter(p -> p % n == p / n || p % n < p / n && (mask[p / n][p % n] || mask[p % n][p / n]))
                .toArray();
        return new NearestCorrelation(given, diagonal, floor, places);
    }

    /** Solves with the default settings. */
    public Result solve() {
        return solve(SemidefiniteSettings.defaults());
    }

    /** Solves. It goes on to nearly full precision if it can, whatever the tolerance. */
    public Result solve(SemidefiniteSettings settings) {
        int n = given.length;
        double[] deviations = Arrays.stream(diagonal).map(Math::sqrt).toArray();
        double[][] g = new double[n][n];
        for (int j = 0; j < n; j++) {
            for (int i = 0; i < n; i++) {
                double unit = deviations[i] * deviations[j];
                g[j][i] = unit == 0 ? 0 : given[j][i] / unit;
            }
            g[j][j] = floor == 0 ? 1 : 1 - floor / diagonal[j];
        }
        double[][] before = Matrices.copy(g);
        int[] rows = Arrays.stream(kept).map(p -> p % n).toArray();
        int[] columns = Arrays.stream(kept).map(p -> p / n).toArray();
        Limits limits = settings.start();
        Projection projection = new Projection(g, rows, columns, limits);
        Status status = projection.solve(settings.tolerance());
        double[][] x = projection.result();
        for (int j = 0; j < n; j++) {
            for (int i = 0; i < n; i++) {
                double unit = deviations[i] * deviations[j];
                x[j][i] = x[j][i] == before[j][i] && unit > 0 ? given[j][i] : x[j][i] * unit;
            }
        }
        for (int e = 0; e < kept.length; e++) {
            int i = rows[e];
            int j = columns[e];
            x[j][i] = i == j ? diagonal[i] : given[j][i];
            x[i][j] = x[j][i];
            status = x[j][i] != 0 && deviations[i] * deviations[j] == 0 ? Status.INFEASIBLE : status;
        }
        double[][] change = Matrices.add(-1, given, Matrices.copy(x));
        return new Result(status, x, Math.sqrt(Matrices.dot(change, change)), limits.iterations());
    }

    private static void require(boolean holds, String message) {
        if (!holds) {
            throw new IllegalArgumentException(message);
        }
    }

    /** The immutable outcome of a repair. */
    public static final class Result {
        private final Status status;
        private final double[][] matrix;
        private final double distance;
        private final int iterations;

        private Result(Status status, double[][] matrix, double distance, int iterations) {
            this.status = status;
            this.matrix = matrix;
            this.distance = distance;
            this.iterations = iterations;
        }

        /** {@code INFEASIBLE} means that no matrix has both the fixed entries and the floor. */
        public Status status() {
            return status;
        }

        /**
         * The repaired matrix, with its diagonal and fixed entries exact. If those force an eigenvalue onto the floor,
         * it may lie below by the tolerance.
         *
         * @throws IllegalStateException unless the status is {@code OPTIMAL}
         */
        public double[][] matrix() {
            if (status != Status.OPTIMAL) {
                throw new IllegalStateException("there is no repaired matrix: the status is " + status.label());
            }
            return Matrices.copy(matrix);
        }

        /** The Frobenius norm of the change; NaN unless the status is {@code OPTIMAL}. */
        public double distance() {
            return status == Status.OPTIMAL ? distance : Double.NaN;
        }

        /** The Newton steps taken. */
        public int iterations() {
            return iterations;
        }
    }
}

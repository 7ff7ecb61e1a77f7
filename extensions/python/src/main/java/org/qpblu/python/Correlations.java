package org.qpblu.python;

import java.util.Arrays;
import java.util.Objects;
import org.qpblu.Status;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.sdp.NearestCorrelation;
import org.qpblu.sdp.SemidefiniteSettings;

/** The repair of correlation and covariance matrices. */
public final class Correlations {
    private Correlations() {}

    /** The repaired matrix, row by row, for a packet of the matrix and the mask of its fixed entries, if any. */
    public static double[] nearest(double[] packet, int n, boolean covariance, double floor, double timeLimit) {
        Packet in = new Packet(packet);
        SparseMatrix matrix = Objects.requireNonNull(in.matrix("matrix", n, n));
        SparseMatrix fixed = in.matrix("fixed", n, n);
        double[][] given = new double[n][n];
        boolean[][] mask = new boolean[n][n];
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                given[i][j] = matrix.get(i, j);
                mask[i][j] = fixed != null && fixed.get(i, j) != 0;
            }
        }
        NearestCorrelation repair = (covariance ? NearestCorrelation.ofCovariance(given) : NearestCorrelation.of(given))
                .withFloor(floor)
                .withFixed(mask);
        SemidefiniteSettings settings = SemidefiniteSettings.defaults().withTimeLimit(timeLimit);
        NearestCorrelation.Result result = Interruptible.call(() -> repair.solve(settings));
        if (result.status() == Status.INFEASIBLE) {
            throw new IllegalArgumentException("no matrix has this diagonal, these fixed entries and this floor");
        }
        return Arrays.stream(result.matrix()).flatMapToDouble(Arrays::stream).toArray();
    }
}

package org.qpblu;

import java.util.Arrays;
import java.util.Random;
import org.qpblu.data.Vectors;

/** Other units for a problem: a factor for the objective and for each row, and the unit of each variable. */
record Units(double objective, double[] rows, double[] variables) {
    static Units own(DenseQp qp) {
        return new Units(1, DenseQp.filled(qp.m, 1), DenseQp.filled(qp.n, 1));
    }

    /** Powers of two up to 2^30 either way, which change no digit. */
    static Units random(Random random, DenseQp qp) {
        return new Units(draw(random, 1)[0], draw(random, qp.m), draw(random, qp.n));
    }

    private static double[] draw(Random random, int count) {
        int spread = 10 * random.nextInt(4);
        int center = random.nextInt(spread - 30, 31 - spread);
        return random.ints(count, center - spread, center + spread + 1)
                .mapToDouble(exponent -> Math.scalb(1.0, exponent))
                .toArray();
    }

    DenseQp applyTo(DenseQp own) {
        DenseQp qp = own.grown(0, 0);
        qp.offset *= objective;
        for (int j = 0; j < qp.n; j++) {
            double unit = variables[j];
            double[] column = qp.h[j];
            Arrays.setAll(column, i -> column[i] * objective * unit * variables[i]);
            qp.c[j] *= objective * unit;
            qp.bound(j, own.lower[j] / unit, own.upper[j] / unit);
        }
        for (int i = 0; i < qp.m; i++) {
            double factor = rows[i];
            double[] row = qp.a[i];
            Arrays.setAll(row, j -> row[j] * factor * variables[j]);
            qp.bound(qp.n + i, own.lower[qp.n + i] * factor, own.upper[qp.n + i] * factor);
        }
        return qp;
    }

    /** Whether no cost would overflow, and no finite bound would reach the size that stands for infinity. */
    boolean suit(DenseQp own) {
        DenseQp qp = applyTo(own);
        return Arrays.stream(qp.c).allMatch(Double::isFinite)
                && Arrays.stream(Vectors.joined(qp.lower, qp.upper))
                        .allMatch(b -> Double.isInfinite(b) || Math.abs(b) < 1e20);
    }

    double[] ownPoint(double[] x) {
        double[] own = new double[x.length];
        Arrays.setAll(own, j -> x[j] * variables[j]);
        return own;
    }
}

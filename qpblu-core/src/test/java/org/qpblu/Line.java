package org.qpblu;

import java.util.Arrays;
import java.util.Random;

/** A problem and the rates at which its data move. */
record Line(DenseQp start, DenseQp rate) {
    /** Small integer rates of c, of the bounds, or of both. Some equalities open, and some ranges close. */
    static Line ofVectors(Random random, DenseQp start) {
        DenseQp rate = new DenseQp(start.n, start.m);
        int kind = random.nextInt(4);
        Arrays.setAll(rate.c, j -> kind == 0 ? 0 : random.nextInt(-3, 4));
        double[] drift = RandomProblems.integers(random, start.n, start.n);
        for (int k = 0; k < start.n + start.m; k++) {
            double shift = kind == 1 ? 0 : start.value(k, drift);
            boolean loose = kind != 1 && random.nextInt(4) == 0;
            int least = start.lower[k] == start.upper[k] || kind == 2 ? 0 : -1;
            rate.bound(
                    k, shift - (loose ? random.nextInt(least, 3) : 0), shift + (loose ? random.nextInt(least, 3) : 0));
        }
        return new Line(start, rate);
    }

    /** Gaussian rates of all the data. Equalities stay equalities. */
    static Line ofAll(Random random, DenseQp start) {
        DenseQp rate = new DenseQp(start.n, start.m);
        Arrays.setAll(rate.c, j -> random.nextGaussian());
        Arrays.setAll(rate.a, i -> RandomProblems.gaussian(random, start.n, 1));
        rate.addToHessian(1, RandomProblems.gaussian(random, start.n, 1), RandomProblems.gaussian(random, start.n, 1));
        for (int k = 0; k < start.n + start.m; k++) {
            double low = random.nextGaussian();
            rate.bound(k, low, start.lower[k] == start.upper[k] ? low : random.nextGaussian());
        }
        return new Line(start, rate);
    }

    Perturbation vectors() {
        return Perturbation.none()
                .withLinear(rate.c)
                .withBounds(rate.variablePart(rate.lower), rate.variablePart(rate.upper))
                .withRowBounds(rate.rowPart(rate.lower), rate.rowPart(rate.upper));
    }

    Perturbation all() {
        return vectors().withHessian(rate.hessian()).withRowMatrix(DenseQp.sparse(rate.a, rate.n));
    }

    /** The problem at t. Bounds that have crossed by no more than rounding are made to meet. */
    DenseQp at(double t) {
        DenseQp qp = start.grown(0, 0);
        add(qp.c, t, rate.c);
        add(qp.lower, t, rate.lower);
        add(qp.upper, t, rate.upper);
        for (int j = 0; j < qp.n; j++) {
            add(qp.h[j], t, rate.h[j]);
        }
        for (int i = 0; i < qp.m; i++) {
            add(qp.a[i], t, rate.a[i]);
        }
        Arrays.setAll(qp.upper, k -> Math.abs(qp.lower[k] - qp.upper[k]) < 1e-13 ? qp.lower[k] : qp.upper[k]);
        return qp;
    }

    private static void add(double[] values, double t, double[] rates) {
        Arrays.setAll(values, k -> Math.fma(t, rates[k], values[k]));
    }
}

package org.qpblu;

import static org.qpblu.DenseQp.INF;

import java.util.Arrays;
import java.util.Random;
import java.util.function.Function;

/** Kinds of problem whose truth is known by construction. Their data are exact in binary unless they say otherwise. */
enum Family {
    DEFINITE(random -> definite(random, 0)),
    /** Degenerate, with dependent rows and a singular H. */
    SEMIDEFINITE(Family::semidefinite),
    /** Each row has a twin that differs by 2^-10 to 2^-30. */
    NEARLY_PARALLEL(random -> definite(random, Math.scalb(1.0, -random.nextInt(10, 31)))),
    /** The slope of the ray is as small as 2^-24. */
    UNBOUNDED(random -> new Known(withRay(random, 0).qp(), Status.UNBOUNDED)),
    /** H is the rounded product of decimals, so that Hd vanishes only to rounding. */
    ROUNDED_RAY(Family::roundedRay),
    /** The objective has a ray too. */
    INFEASIBLE(Family::infeasible),
    /** 1e9 to 1e19 stand for infinity. */
    INFEASIBLE_IN_A_HUGE_BOX(random -> boxed(random, infeasible(random))),
    OPTIMAL_IN_A_HUGE_BOX(random -> boxed(random, semidefinite(random))),
    /** Least variance with short sales and fewer days than assets. */
    SINGULAR_COVARIANCE(Family::covariance),
    /** An unstable plant with bounded inputs runs away, and is always feasible. */
    UNSTABLE_PLANT(Family::unstablePlant),
    /** Each variable is at most a multiple of the one before, and the last is maximized. */
    GROWING_CHAIN(Family::growingChain),
    /** A slope of 2^-20 to 2^-36, along no axis, that ends far away and decides the objective. */
    LONG_SHALLOW_VALLEY(Family::valley),
    /** A sound problem beside one that is infeasible or unbounded and up to 2^40 times smaller. */
    SMALL_FAULTY_BLOCK(Family::faultyBlock),
    /** One variable that stays at zero costs up to the largest double. */
    PROHIBITIVE_COST(Family::prohibitiveCost),
    /** Indefinite, with no diagonal, in a box. */
    BILINEAR(Family::bilinear),
    /** A variable with negative curvature of 2^-20 to 2^-60 that its range makes count, tied to another by a row. */
    FAINT_CONCAVITY(Family::faintConcavity),
    /** Tiny, with entries of all sizes, judged in exact arithmetic. */
    WILD(Family::wild);

    private final Function<Random, Known> generator;

    Family(Function<Random, Known> generator) {
        this.generator = generator;
    }

    Known draw(Random random) {
        return generator.apply(random);
    }

    private static int size(Random random) {
        return new int[] {2, 3, 5, 8, 14, 36}[random.nextInt(6)];
    }

    private static double[] sparse(Random random, int n) {
        double[] vector = new double[n];
        for (int count = random.nextInt(1, 6); count > 0; count--) {
            vector[random.nextInt(n)] = random.nextInt(1, 4) * (random.nextBoolean() ? 1 : -1);
        }
        return vector;
    }

    private static double[] point(Random random, int n) {
        return random.ints(n, -5, 6).asDoubleStream().toArray();
    }

    private static void addSquares(Random random, DenseQp qp, int count, double[] across) {
        for (int k = 0; k < count; k++) {
            double[] factor = across == null ? sparse(random, qp.n) : orthogonal(sparse(random, qp.n), across);
            qp.addToHessian(1, factor, factor);
        }
    }

    /** Whole numbers near a multiple of v, with no part along d. */
    private static double[] orthogonal(double[] v, double[] d) {
        int k = Arrays.stream(DenseQp.indices(d.length))
                .filter(j -> d[j] != 0)
                .findFirst()
                .orElseThrow();
        double[] result = Arrays.stream(v).map(entry -> entry * d[k]).toArray();
        result[k] -= Optimality.dot(v, d);
        return result;
    }

    /** Gives constraint k a range that holds at this value, and returns a multiplier that fits. */
    private static double surround(Random random, DenseQp qp, int k, double value) {
        int kind = random.nextInt(k < qp.n ? 8 : 5);
        switch (kind) {
            case 0 -> qp.bound(k, value, INF);
            case 1 -> qp.bound(k, -INF, value);
            case 2 -> qp.bound(k, value, value);
            case 3 -> qp.bound(k, value - 2, value + 1);
            case 4 -> qp.bound(k, -INF, value + 4);
            default -> qp.bound(k, -INF, INF);
        }
        return kind == 0 ? random.nextInt(3) : kind == 1 ? -random.nextInt(3) : kind == 2 ? random.nextInt(-2, 3) : 0;
    }

    private static Known plant(Random random, DenseQp qp, boolean unique) {
        double[] x = point(random, qp.n);
        double[] hx = qp.hessianTimes(x);
        Arrays.setAll(qp.c, j -> -hx[j]);
        for (int k = 0; k < qp.n + qp.m; k++) {
            double multiplier = surround(random, qp, k, qp.value(k, x));
            double[] normal = qp.normal(k);
            Arrays.setAll(qp.c, j -> qp.c[j] + multiplier * normal[j]);
        }
        return new Known(qp, Status.OPTIMAL, qp.objective(x), unique ? x : null);
    }

    private static Known definite(Random random, double twinStep) {
        int n = size(random);
        DenseQp qp = new DenseQp(n, random.nextInt(1, 2 * n));
        for (int i = 0; i < qp.m; i++) {
            double[] row = sparse(random, n);
            double[] twin = qp.a[Math.max(0, i - 1)];
            if (twinStep > 0 && i % 2 == 1) {
                Arrays.setAll(row, j -> twin[j] + twinStep * row[j]);
            }
            qp.a[i] = row;
        }
        addSquares(random, qp, n, null);
        for (int j = 0; j < n; j++) {
            qp.h[j][j]++;
        }
        return plant(random, qp, twinStep == 0);
    }

    private static Known semidefinite(Random random) {
        int n = size(random);
        DenseQp qp = new DenseQp(n, random.nextInt(1, 2 * n));
        for (int i = 0; i < qp.m; i++) {
            qp.a[i] = sparse(random, n);
            if (i > 1 && random.nextInt(4) == 0) {
                double[] first = qp.a[random.nextInt(i)];
                double[] second = qp.a[random.nextInt(i)];
                Arrays.setAll(qp.a[i], j -> first[j] + second[j]);
            }
        }
        addSquares(random, qp, random.nextInt(n), null);
        return plant(random, qp, false);
    }

    /** A problem with a feasible x and a ray, and so many empty rows at its end. */
    private static Known withRay(Random random, int spareRows) {
        int n = size(random);
        int m = random.nextInt(1, n + 1);
        DenseQp qp = new DenseQp(n, m + spareRows);
        double[] x = point(random, n);
        double[] d = random.nextBoolean() ? sparse(random, n) : point(random, n);
        d[0] = d[0] == 0 ? 1 : d[0];
        for (int i = 0; i < m; i++) {
            qp.a[i] = random.nextInt(3) == 0 ? sparse(random, n) : orthogonal(sparse(random, n), d);
        }
        for (int k = 0; k < n + m; k++) {
            surround(random, qp, k, qp.value(k, x));
            double rate = qp.value(k, d);
            qp.bound(k, rate < 0 ? -INF : qp.lower[k], rate > 0 ? INF : qp.upper[k]);
        }
        addSquares(random, qp, random.nextInt(n + 1), d);
        double slope = Math.scalb(1.0, -8 * random.nextInt(4));
        double[] level = orthogonal(point(random, n), d);
        Arrays.setAll(qp.c, j -> level[j] - slope * d[j]);
        return new Known(qp, Status.UNBOUNDED, Double.NaN, x);
    }

    private static Known roundedRay(Random random) {
        int n = 1 + size(random);
        DenseQp qp = new DenseQp(n, 1);
        for (int rank = random.nextInt(1, n - 1); rank > 0; rank--) {
            double[] factor = random.doubles(n, -1, 1).toArray();
            qp.addToHessian(1, factor, factor);
        }
        Arrays.setAll(qp.c, j -> random.nextGaussian());
        Arrays.fill(qp.a[0], 1);
        qp.bound(n, 1, 1);
        return new Known(qp, Status.UNBOUNDED);
    }

    private static Known infeasible(Random random) {
        int parts = random.nextInt(1, 4);
        Known feasible = withRay(random, parts + 1);
        DenseQp qp = feasible.qp();
        double[] total = qp.a[qp.m - 1];
        for (int i = qp.m - 1 - parts; i < qp.m - 1; i++) {
            double[] part = sparse(random, qp.n);
            qp.a[i] = part;
            qp.bound(qp.n + i, Optimality.dot(part, feasible.x()), INF);
            Arrays.setAll(total, j -> total[j] + part[j]);
        }
        qp.bound(qp.n + qp.m - 1, -INF, Optimality.dot(total, feasible.x()) - Math.scalb(1.0, -8 * random.nextInt(3)));
        return new Known(qp, Status.INFEASIBLE);
    }

    private static Known boxed(Random random, Known known) {
        double huge = Math.pow(10, random.nextInt(9, 20));
        DenseQp qp = known.qp();
        for (int k = 0, end = qp.n + (random.nextBoolean() ? qp.m : 0); k < end; k++) {
            qp.bound(k, Math.max(qp.lower[k], -huge), Math.min(qp.upper[k], huge));
        }
        return known;
    }

    private static Known covariance(Random random) {
        int n = 4 + size(random);
        DenseQp qp = new DenseQp(n, 1);
        for (int days = random.nextInt(2, n - 1); days > 0; days--) {
            double market = 2 * random.nextGaussian();
            double[] returns = random.doubles(n)
                    .map(beta -> beta * market + random.nextGaussian())
                    .toArray();
            qp.addToHessian(1, returns, returns);
        }
        Arrays.fill(qp.a[0], 1);
        qp.bound(n, 1, 1);
        return new Known(qp, Status.OPTIMAL, 0, null);
    }

    /** The state is x[t] and the input x[steps + 1 + t]. The best input always brakes in full. */
    private static Known unstablePlant(Random random) {
        double gain = new double[] {1.25, 1.5, 2, 4, 10}[random.nextInt(5)];
        int steps = (int) Math.ceil(random.nextDouble(2, 15) / Math.log10(gain));
        DenseQp qp = new DenseQp(2 * steps + 1, steps);
        double state = random.nextInt(6, 20);
        double objective = state * state / 2;
        qp.bound(0, state, state);
        qp.h[0][0] = 1;
        for (int t = 0; t < steps; t++) {
            qp.h[t + 1][t + 1] = 1;
            qp.a[t][t] = gain;
            qp.a[t][t + 1] = -1;
            qp.a[t][steps + 1 + t] = 1;
            qp.bound(qp.n + t, 0, 0);
            qp.bound(steps + 1 + t, -1, 1);
            state = gain * state - 1;
            objective += state * state / 2;
        }
        return new Known(qp, Status.OPTIMAL, objective, null);
    }

    private static Known growingChain(Random random) {
        int gain = random.nextInt(2, 11);
        int n = 2 + (int) (random.nextDouble(1, 24) / Math.log10(gain));
        DenseQp qp = new DenseQp(n, n - 1);
        qp.bound(0, 0, 1);
        for (int t = 1; t < n; t++) {
            qp.a[t - 1][t - 1] = gain;
            qp.a[t - 1][t] = -1;
            qp.bound(n + t - 1, 0, INF);
            qp.bound(t, 0, INF);
        }
        qp.c[n - 1] = -1;
        return new Known(qp, Status.OPTIMAL, -Math.pow(gain, n - 1), null);
    }

    /** With u = x0 + k x1 and v = x1: u^2/2 - u - slope v, for v up to 128 / slope. */
    private static Known valley(Random random) {
        double slope = Math.scalb(1.0, -random.nextInt(20, 37));
        double[] u = {1, random.nextInt(4)};
        DenseQp qp = new DenseQp(2, 1);
        qp.addToHessian(1, u, u);
        qp.c[0] = -1;
        qp.c[1] = -u[1] - slope;
        qp.a[0][1] = 1;
        qp.bound(2, 0, 128 / slope);
        return new Known(qp, Status.OPTIMAL, -128.5, null);
    }

    private static Known faultyBlock(Random random) {
        DenseQp sound = definite(random, 0).qp();
        Known faulty = (random.nextBoolean() ? INFEASIBLE : UNBOUNDED).draw(random);
        DenseQp small = faulty.qp();
        double size = Math.scalb(1.0, -random.nextInt(41));
        DenseQp qp = sound.grown(small.n, small.m);
        for (int j = 0; j < small.n; j++) {
            System.arraycopy(small.h[j], 0, qp.h[sound.n + j], sound.n, small.n);
            qp.c[sound.n + j] = size * small.c[j];
            qp.bound(sound.n + j, size * small.lower[j], size * small.upper[j]);
        }
        for (int i = 0; i < small.m; i++) {
            System.arraycopy(small.a[i], 0, qp.a[sound.m + i], sound.n, small.n);
            boolean empty = Arrays.stream(small.a[i]).allMatch(entry -> entry == 0);
            double factor = empty ? 1 : size;
            qp.bound(qp.n + sound.m + i, factor * small.lower[small.n + i], factor * small.upper[small.n + i]);
        }
        return new Known(qp, faulty.status());
    }

    private static Known prohibitiveCost(Random random) {
        Known known = semidefinite(random);
        DenseQp qp = known.qp().grown(1, 0);
        int j = qp.n - 1;
        qp.c[j] = new double[] {1e12, 1e30, 1e150, Double.MAX_VALUE}[random.nextInt(4)];
        qp.bound(j, 0, random.nextBoolean() ? 0 : INF);
        qp.a[0][j] = random.nextInt(-1, 2);
        return new Known(qp, Status.OPTIMAL, known.objective(), null);
    }

    private static Known bilinear(Random random) {
        DenseQp qp = new DenseQp(1 + size(random), 0);
        for (int j = 0; j < qp.n; j++) {
            qp.bound(j, random.nextInt(4) == 0 ? -1 : 0, 1);
            qp.c[j] = random.nextInt(3) == 0 ? random.nextInt(-1, 2) : 0;
            for (int i = 0; i < j; i++) {
                qp.h[i][j] = random.nextBoolean() && j > 1 ? 0 : random.nextBoolean() ? 1 : -1;
                qp.h[j][i] = qp.h[i][j];
            }
        }
        return new Known(qp, Status.LOCAL_OPTIMUM);
    }

    /** The origin is stationary, and x1 = 0 the worst choice: either end of its range gains 2. */
    private static Known faintConcavity(Random random) {
        int octaves = random.nextInt(10, 31);
        DenseQp qp = new DenseQp(4, 2);
        qp.h[0][0] = 1;
        qp.h[1][1] = -Math.scalb(1.0, -2 * octaves);
        qp.bound(1, -Math.scalb(2.0, octaves), Math.scalb(2.0, octaves));
        qp.a[0] = new double[] {random.nextInt(2), random.nextInt(1, 4), random.nextInt(1, 4), 0};
        qp.a[1] = new double[] {1, 0, 0, random.nextInt(1, 4)};
        qp.bound(4, 0, 0);
        qp.bound(5, 0, 0);
        return new Known(qp, Status.LOCAL_OPTIMUM, -2, null);
    }

    private static Known wild(Random random) {
        DenseQp qp = new DenseQp(random.nextInt(1, 4), random.nextInt(1, 4));
        for (int rank = random.nextInt(qp.n + 1); rank > 0; rank--) {
            double[] factor = wildVector(random, qp.n, 4);
            qp.addToHessian(1, factor, factor);
        }
        System.arraycopy(wildVector(random, qp.n, 10), 0, qp.c, 0, qp.n);
        Arrays.setAll(qp.a, i -> wildVector(random, qp.n, 10));
        for (int k = 0; k < qp.n + qp.m; k++) {
            surround(random, qp, k, wildVector(random, 1, 10)[0]);
        }
        return ExactOracle.solve(qp);
    }

    private static double[] wildVector(Random random, int n, int octaves) {
        return random.ints(n, -3, 4)
                .mapToDouble(entry -> Math.scalb((double) entry, random.nextInt(-octaves, octaves + 1)))
                .toArray();
    }
}

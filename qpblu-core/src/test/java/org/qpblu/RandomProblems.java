package org.qpblu;

import static org.qpblu.DenseQp.INF;

import java.util.Arrays;
import java.util.Random;
import org.qpblu.WorkingSet.Activity;

/** Random problems with small integer data, so that ties and dependencies are common and exact. */
final class RandomProblems {
    /** The kind of Hessian. */
    enum Shape {
        ZERO,
        SEMIDEFINITE,
        DEFINITE,
        INDEFINITE
    }

    /** A problem built around a stationary point x. */
    record Planted(DenseQp qp, double[] x) {
        double objective() {
            return qp.objective(x);
        }
    }

    private RandomProblems() {}

    static Shape convexShape(Random random) {
        return Shape.values()[random.nextInt(3)];
    }

    /** A vector with about so many nonzeros, each from -3 to 3. */
    static double[] integers(Random random, int length, int nonzeros) {
        double[] vector = new double[length];
        for (int e = 0; e < nonzeros && length > 0; e++) {
            vector[random.nextInt(length)] = random.nextInt(-3, 4);
        }
        return vector;
    }

    static double[] gaussian(Random random, int length, double scale) {
        double[] vector = new double[length];
        Arrays.setAll(vector, k -> scale * random.nextGaussian());
        return vector;
    }

    static void fillHessian(Random random, DenseQp qp, Shape shape) {
        for (double[] row : qp.h) {
            Arrays.fill(row, 0);
        }
        int terms = shape == Shape.ZERO ? 0 : 1 + random.nextInt(Math.max(1, qp.n));
        for (int term = 0; term < terms; term++) {
            double[] t = integers(random, qp.n, 3);
            qp.addToHessian(shape == Shape.INDEFINITE && random.nextBoolean() ? -qp.sense() : qp.sense(), t, t);
        }
        for (int j = 0; j < qp.n && shape == Shape.DEFINITE; j++) {
            qp.h[j][j] += qp.sense() * random.nextInt(1, 4);
        }
    }

    /** Some rows repeat or combine earlier ones, and a few are empty. */
    static void fillRows(Random random, DenseQp qp) {
        for (int i = 0; i < qp.m; i++) {
            qp.a[i] = integers(random, qp.n, random.nextInt(2, 7));
            if (i > 0 && random.nextInt(6) == 0) {
                double[] first = qp.a[random.nextInt(i)];
                double[] second = qp.a[random.nextInt(i)];
                int weight = random.nextInt(-1, 2);
                Arrays.setAll(qp.a[i], j -> first[j] + weight * second[j]);
            }
        }
    }

    /** Gives constraint k a range of any kind that holds the value, often at one end. */
    static void boundAround(Random random, DenseQp qp, int k, double value) {
        double low = random.nextInt(4) == 0 ? -INF : value - random.nextInt(3);
        double high = random.nextInt(3) == 0 ? INF : value + random.nextInt(3);
        qp.bound(k, low, high);
    }

    /** A problem that may be infeasible and, unless it is boxed or definite, unbounded. */
    static DenseQp arbitrary(Random random, int n, int m, Shape shape, boolean boxed) {
        DenseQp qp = new DenseQp(n, m);
        fillHessian(random, qp, shape);
        fillRows(random, qp);
        double[] x = integers(random, n, n);
        boolean feasible = random.nextInt(3) > 0;
        for (int k = 0; k < n + m; k++) {
            boundAround(random, qp, k, qp.value(k, x) + (feasible ? 0 : random.nextInt(-2, 3)));
        }
        for (int j = 0; j < n; j++) {
            qp.c[j] = random.nextInt(-6, 7);
            if (boxed) {
                qp.bound(j, Math.max(qp.lower[j], -8), Math.min(qp.upper[j], 8));
            }
        }
        qp.offset = random.nextInt(-2, 3);
        return random.nextInt(4) == 0 ? qp.mirrored() : qp;
    }

    /** Far more constraints are active at the solution than are needed, and many have zero multipliers. */
    static Planted planted(Random random, int n, int m, Shape shape) {
        DenseQp qp = new DenseQp(n, m);
        fillHessian(random, qp, shape);
        fillRows(random, qp);
        double[] x = integers(random, n, 2 * n);
        double[] hx = qp.hessianTimes(x);
        Arrays.setAll(qp.c, j -> -hx[j]);
        int slack = random.nextInt(3);
        for (int k = 0; k < n + m; k++) {
            double value = qp.value(k, x);
            boundAround(random, qp, k, value);
            if (random.nextInt(3) < slack) {
                qp.bound(k, qp.lower[k] - 1, qp.upper[k] + 1);
            }
            int multiplier = random.nextInt(qp.upper[k] == value ? -3 : 0, qp.lower[k] == value ? 4 : 1);
            double[] normal = qp.normal(k);
            Arrays.setAll(qp.c, j -> qp.c[j] + multiplier * normal[j]);
        }
        return new Planted(qp, x);
    }

    /** A planted convex problem with at most so many variables. */
    static Planted planted(Random random, int most) {
        int n = random.nextInt(2, most + 1);
        return planted(random, n, random.nextInt(3 * n / 2 + 1), convexShape(random));
    }

    /** A guess that pays no regard to the problem: it may hold infinite bounds and dependent rows. */
    static WorkingSet workingSet(Random random, int n, int m) {
        return WorkingSet.of(activities(random, n), activities(random, m));
    }

    private static Activity[] activities(Random random, int count) {
        Activity usual = Activity.values()[random.nextInt(4)];
        double share = random.nextInt(3) / 2.0;
        Activity[] activities = new Activity[count];
        Arrays.setAll(activities, k -> random.nextDouble() < share ? usual : Activity.values()[random.nextInt(4)]);
        return activities;
    }
}

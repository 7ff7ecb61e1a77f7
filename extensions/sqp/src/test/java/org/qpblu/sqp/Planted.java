package org.qpblu.sqp;

import static org.qpblu.sqp.Polynomials.INF;
import static org.qpblu.sqp.Polynomials.OBJECTIVE;

import java.util.Random;

/**
 * A sparse, strictly convex program built around a chosen solution: a quartic objective, linear equalities and convex
 * quadratic inequalities. A fifth of the active constraints have no multiplier.
 */
record Planted(Polynomials program, double[] x) {
    static Planted random(long seed, int n, int m, double objectiveUnit, double rowSpread) {
        Random random = new Random(seed);
        Polynomials program = new Polynomials(n, m);
        double[] x = random.doubles(n, -2, 2).toArray();
        double[] gradient = new double[n];
        for (int i = 0; i < m; i++) {
            int kind = random.nextInt(3);
            double unit = Math.pow(rowSpread, random.nextDouble(-1, 1));
            double y = kind == 0 ? random.nextGaussian() : kind == 1 ? -multiplier(random) : 0;
            double value = 0;
            for (int k = 0; k < 3; k++) {
                int j = (i * n / m + k) % n;
                double linear = random.nextGaussian();
                double square = kind == 0 ? 0 : random.nextDouble();
                program.add(i, unit * linear, j).add(i, unit * square, j, j);
                value += linear * x[j] + square * x[j] * x[j];
                gradient[j] += y * (linear + 2 * square * x[j]);
            }
            program.rowLower[i] = kind == 0 ? unit * value : -INF;
            program.rowUpper[i] = unit * (kind == 2 ? value + 1 : value);
        }
        for (int j = 0; j < n; j++) {
            if (random.nextInt(5) == 0) {
                program.lower[j] = x[j];
                gradient[j] += multiplier(random);
            }
            program.upper[j] = random.nextBoolean() ? x[j] + 1 : INF;
            double quartic = random.nextDouble(0.2);
            program.add(OBJECTIVE, objectiveUnit * quartic, j, j, j, j).add(OBJECTIVE, objectiveUnit, j, j);
            program.add(OBJECTIVE, objectiveUnit * (gradient[j] - 4 * quartic * Math.pow(x[j], 3) - 2 * x[j]), j);
        }
        return new Planted(program, x);
    }

    private static double multiplier(Random random) {
        return random.nextInt(5) == 0 ? 0 : random.nextDouble(0.5, 2);
    }
}

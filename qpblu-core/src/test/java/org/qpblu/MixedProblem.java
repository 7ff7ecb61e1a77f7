package org.qpblu;

import static org.qpblu.DenseQp.INF;

import java.util.Arrays;
import java.util.Random;

/** A small problem with discrete variables, whose answer is found by solving each of their combinations. */
record MixedProblem(DenseQp qp, Domain[] domains) {
    /** Whole data: general and binary integers, semi-continuous and on/off variables, and often no solution. */
    static MixedProblem random(Random random) {
        int n = random.nextInt(1, 8);
        int m = random.nextInt(5);
        DenseQp qp = new DenseQp(n, m + n);
        Domain[] domains = new Domain[n];
        for (int j = 0; j < n; j++) {
            domains[j] = Domain.values()[j == 0 ? 2 : new int[] {0, 0, 1, 2, 2, 3, 4}[random.nextInt(7)]];
            double low = random.nextInt(-3, 3) + (random.nextInt(4) == 0 ? 0.5 : 0);
            boolean open = !domains[j].isInteger() && random.nextInt(4) == 0;
            qp.bound(j, open && random.nextBoolean() ? -INF : low, open ? INF : low + random.nextInt(1, 4));
            if (domains[j] == Domain.BINARY) {
                qp.bound(j, 0, 1);
            }
            qp.c[j] = random.nextInt(-9, 10);
        }
        addRows(random, qp, domains, m);
        addCurvature(random, qp, domains);
        return new MixedProblem(random.nextInt(4) == 0 ? qp.mirrored() : qp, domains);
    }

    private static void addRows(Random random, DenseQp qp, Domain[] domains, int m) {
        for (int i = 0; i < m; i++) {
            Arrays.setAll(qp.a[i], j -> random.nextInt(3) == 0 ? 0 : random.nextInt(-5, 8));
            double side = random.nextInt(-8, 17) / 2.0;
            int kind = random.nextInt(6);
            qp.bound(qp.n + i, kind < 3 ? -INF : side, kind == 3 ? INF : side + (kind == 4 ? 2 : 0));
        }
        for (int j = 1; j < qp.n; j++) {
            int z = random.nextInt(qp.n);
            if (domains[j] == Domain.CONTINUOUS && domains[z] == Domain.BINARY) {
                qp.bound(j, 0, 6);
                qp.a[m + j][j] = 1;
                qp.a[m + j][z] = -(random.nextInt(8) == 0 ? 1e7 : random.nextInt(1, 6));
                qp.bound(qp.n + m + j, -INF, random.nextInt(5) == 0 ? 1 : 0);
            }
        }
    }

    private static void addCurvature(Random random, DenseQp qp, Domain[] domains) {
        int kind = random.nextInt(5);
        for (int j = 0; kind > 0 && j < qp.n; j++) {
            qp.h[j][j] += kind > 2 || random.nextBoolean() ? random.nextInt(1, 5) : 0;
            double[] factor = random.ints(qp.n, -2, 3).asDoubleStream().toArray();
            qp.addToHessian(kind % 2 == 0 && random.nextBoolean() ? 1 : 0, factor, factor);
        }
        for (int j = 0; kind == 4 && j < qp.n; j++) {
            for (int i = 0; i < qp.n && domains[j] == Domain.BINARY; i++) {
                double entry = random.nextInt(-6, 7);
                qp.h[i][j] += entry;
                qp.h[j][i] += i == j ? 0 : entry;
            }
        }
    }

    /** Other units for the objective, the rows and the variables that are not integer. */
    Units otherUnits(Random random) {
        Units units = Units.random(random, qp);
        Arrays.setAll(units.variables(), j -> domains[j].isInteger() ? 1 : units.variables()[j]);
        return units.suit(qp) ? units : Units.own(qp);
    }

    Problem problem(Units units) {
        Problem.Builder builder = units.applyTo(qp).problem().toBuilder();
        for (int j = 0; j < qp.n; j++) {
            builder.domain(domains[j], j);
        }
        return builder.build();
    }

    /** The best objective as it is minimized; infinite if the problem is infeasible or unbounded. */
    double least() {
        DenseQp part = qp.grown(0, 0);
        try (Solver solver = Solver.create(qp.problem(), Solves.DEFAULT.withAssumeConvex(true))) {
            return least(part, 0, solver);
        }
    }

    private double least(DenseQp part, int j, Solver solver) {
        if (j == qp.n) {
            solver.setBounds(part.variablePart(part.lower), part.variablePart(part.upper));
            Solution solution = solver.solve();
            return switch (solution.status()) {
                case OPTIMAL -> qp.sense() * solution.objective();
                case INFEASIBLE -> INF;
                case UNBOUNDED -> -INF;
                default -> throw new AssertionError("a combination has ended as " + solution.status());
            };
        }
        double least = INF;
        if (domains[j].isSemi()) {
            part.bound(j, 0, 0);
            least = least(part, j + 1, solver);
        }
        for (double value = Math.ceil(qp.lower[j]); domains[j].isInteger() && value <= qp.upper[j]; value++) {
            part.bound(j, value, value);
            least = Math.min(least, least(part, j + 1, solver));
        }
        part.bound(j, qp.lower[j], qp.upper[j]);
        return domains[j].isInteger() ? least : Math.min(least, least(part, j + 1, solver));
    }

    /** Whether a point in the problem's own units meets the rows and lies in the domains. */
    boolean admits(double[] x) {
        for (int k = 0; k < qp.n + qp.m; k++) {
            double value = qp.value(k, x);
            boolean off = k < qp.n && domains[k].isSemi() && value == 0;
            boolean fractional = k < qp.n && domains[k].isInteger() && value != Math.rint(value);
            if (fractional || !(off || (value >= qp.lower[k] - 1e-7 && value <= qp.upper[k] + 1e-7))) {
                return false;
            }
        }
        return true;
    }
}

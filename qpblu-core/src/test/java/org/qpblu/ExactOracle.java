package org.qpblu;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Solves a tiny minimization in exact arithmetic. Inside a box of 2^300 there is a global minimizer unless no point is
 * feasible, and some face has it as its only stationary point. So it tries every face.
 */
final class ExactOracle {
    private static final double BOX = 0x1p300;

    private record Held(int constraint, Rational value) {}

    private final DenseQp qp;
    private final Rational[][] normals;
    private final Rational[][] h;
    private Rational least;

    private ExactOracle(DenseQp qp) {
        this.qp = qp;
        normals = new Rational[qp.n + qp.m][];
        Arrays.setAll(normals, k -> exact(qp.normal(k)));
        h = Arrays.stream(qp.h).map(ExactOracle::exact).toArray(Rational[][]::new);
    }

    /** The status and the objective of a convex problem. */
    static Known solve(DenseQp qp) {
        ExactOracle oracle = new ExactOracle(qp);
        oracle.visit(0, new ArrayList<>());
        if (oracle.least == null) {
            return new Known(qp, Status.INFEASIBLE);
        }
        double objective = oracle.least.toDouble();
        return objective < -0x1p200 ? new Known(qp, Status.UNBOUNDED) : new Known(qp, Status.OPTIMAL, objective, null);
    }

    private static Rational[] exact(double[] values) {
        return Arrays.stream(values).mapToObj(Rational::of).toArray(Rational[]::new);
    }

    private double bound(int k, boolean upper) {
        double bound = upper ? qp.upper[k] : qp.lower[k];
        return k < qp.n ? Math.max(-BOX, Math.min(BOX, bound)) : bound;
    }

    private void visit(int k, List<Held> held) {
        if (k == normals.length || held.size() == qp.n) {
            tryFace(held);
            return;
        }
        visit(k + 1, held);
        for (double bound : Arrays.stream(new double[] {bound(k, false), bound(k, true)})
                .filter(Double::isFinite)
                .distinct()
                .toArray()) {
            held.add(new Held(k, Rational.of(bound)));
            visit(k + 1, held);
            held.remove(held.size() - 1);
        }
    }

    private void tryFace(List<Held> held) {
        int order = qp.n + held.size();
        Rational[][] system = new Rational[order][order + 1];
        for (int i = 0; i < order; i++) {
            Arrays.fill(system[i], Rational.ZERO);
            System.arraycopy(i < qp.n ? h[i] : normals[held.get(i - qp.n).constraint], 0, system[i], 0, qp.n);
            for (int r = 0; i < qp.n && r < held.size(); r++) {
                system[i][qp.n + r] = normals[held.get(r).constraint][i];
            }
            system[i][order] = i < qp.n ? Rational.of(-qp.c[i]) : held.get(i - qp.n).value;
        }
        if (!eliminate(system)) {
            return;
        }
        Rational[] x = new Rational[qp.n];
        Arrays.setAll(x, j -> system[j][order].over(system[j][j]));
        if (isFeasible(x)) {
            Rational[] halfway = new Rational[qp.n];
            Arrays.setAll(halfway, j -> dot(h[j], x).over(Rational.of(2)).plus(Rational.of(qp.c[j])));
            Rational objective = dot(halfway, x);
            least = least == null || objective.compareTo(least) < 0 ? objective : least;
        }
    }

    /** Gauss-Jordan elimination; false if the matrix is singular. */
    private static boolean eliminate(Rational[][] system) {
        for (int j = 0; j < system.length; j++) {
            int pivot = j;
            while (pivot < system.length && system[pivot][j].isZero()) {
                pivot++;
            }
            if (pivot == system.length) {
                return false;
            }
            Rational[] row = system[pivot];
            system[pivot] = system[j];
            system[j] = row;
            for (int i = 0; i < system.length; i++) {
                if (i != j && !system[i][j].isZero()) {
                    Rational[] target = system[i];
                    Rational factor = target[j].over(row[j]);
                    Arrays.setAll(target, c -> row[c].isZero() ? target[c] : target[c].minus(factor.times(row[c])));
                }
            }
        }
        return true;
    }

    private boolean isFeasible(Rational[] x) {
        for (int k = 0; k < normals.length; k++) {
            Rational value = dot(normals[k], x);
            if ((Double.isFinite(bound(k, false)) && value.compareTo(Rational.of(bound(k, false))) < 0)
                    || (Double.isFinite(bound(k, true)) && value.compareTo(Rational.of(bound(k, true))) > 0)) {
                return false;
            }
        }
        return true;
    }

    private static Rational dot(Rational[] a, Rational[] b) {
        Rational sum = Rational.ZERO;
        for (int j = 0; j < a.length; j++) {
            sum = sum.plus(a[j].times(b[j]));
        }
        return sum;
    }
}

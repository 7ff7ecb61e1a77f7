package org.qpblu.sqp;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.sqp.Curvature.Stored;
import org.qpblu.sqp.Curvature.Term;

/**
 * A positive definite model B of the Hessian of the Lagrangian, from the changes t of its gradient over the steps s.
 * Each pair adds tt'/s't - Bs s'B/s'Bs. A large problem keeps the last few pairs as terms of rank one on a diagonal
 * matrix; a small one adds them all up. Restoration gets no curvature, which makes its steps those of Gauss and Newton.
 */
final class Bfgs implements HessianModel {
    /** Up to this order a full matrix costs little more than the terms, and saves many steps. */
    static final int LARGEST_FULL = 150;

    private static final int MEMORY = 6;

    /** Powell's damping: a step keeps at least this share of the curvature that B had along it. */
    private static final double DAMPING = 0.2;

    /** The limited memory starts from the last pair's own scale, so it is damped only below this share. */
    private static final double FLAT = 1e-8;

    private record Pair(double[] s, double[] t) {}

    private final int n;
    private final Deque<Pair> pairs = new ArrayDeque<>();
    private Stored model;
    private boolean learned;

    Bfgs(int n) {
        this.n = n;
        model = Stored.diagonal(n, 1);
    }

    @Override
    public Curvature at(Linearization point, double weight, double[] y) {
        return weight == 0 ? Stored.diagonal(n, 0) : model;
    }

    @Override
    public boolean reset() {
        boolean had = learned;
        learned = false;
        pairs.clear();
        model = Stored.diagonal(n, 1);
        return had;
    }

    @Override
    public void follow(Linearization before, Linearization after, double[] y) {
        update(
                Vectors.minus(after.x(), before.x()),
                Vectors.minus(after.lagrangianGradient(1, y), before.lagrangianGradient(1, y)));
    }

    void update(double[] s, double[] change) {
        double seen = Vectors.dot(s, change);
        if (!learned && seen > 0) {
            model = Stored.diagonal(n, seen / Vectors.dot(s, s));
        }
        double[] bs = model.times(s);
        double expected = Vectors.dot(s, bs);
        double[] t = change;
        if (seen < DAMPING * expected && (n <= LARGEST_FULL || seen <= FLAT * expected)) {
            // Along negative curvature the change is left out, since step after step it would blow up B.
            t = seen < 0
                    ? Vectors.times(DAMPING, bs)
                    : Vectors.plus(bs, (1 - DAMPING) * expected / (expected - seen), Vectors.minus(change, bs));
        }
        double scale = Vectors.dot(t, t) / Vectors.dot(s, t);
        if (!(expected > 0 && scale > 0 && Double.isFinite(scale + expected))) {
            return;
        }
        learned = true;
        if (n <= LARGEST_FULL) {
            model = summed(updated(model, new Pair(s, t)));
            return;
        }
        if (pairs.size() == MEMORY) {
            pairs.removeFirst();
        }
        pairs.add(new Pair(s, t));
        model = Stored.diagonal(n, scale);
        for (Pair pair : pairs) {
            model = updated(model, pair);
        }
    }

    private static Stored updated(Stored b, Pair pair) {
        double[] bs = b.times(pair.s);
        double expected = Vectors.dot(pair.s, bs);
        if (!(expected > 0)) {
            return b;
        }
        List<Term> terms = new ArrayList<>(b.terms());
        terms.add(new Term(1, Vectors.times(1 / Math.sqrt(Vectors.dot(pair.s, pair.t)), pair.t)));
        terms.add(new Term(-1, Vectors.times(1 / Math.sqrt(expected), bs)));
        return new Stored(b.sparse(), terms, true);
    }

    private Stored summed(Stored b) {
        int[] starts = new int[n + 1];
        int[] rows = new int[n * (n + 1) / 2];
        double[] values = new double[rows.length];
        SparseMatrix lower = b.sparse().lowerTriangle();
        for (int j = 0; j < n; j++) {
            int offset = starts[j] - j;
            starts[j + 1] = offset + n;
            for (int k = lower.columnStart(j); k < lower.columnStart(j + 1); k++) {
                values[offset + lower.rowIndex(k)] = lower.value(k);
            }
            for (int i = j; i < n; i++) {
                rows[offset + i] = i;
                for (Term term : b.terms()) {
                    values[offset + i] += term.sign() * term.v()[i] * term.v()[j];
                }
            }
        }
        return new Stored(
                SymmetricMatrix.fromLowerTriangle(SparseMatrix.fromCsc(n, n, starts, rows, values)), List.of(), true);
    }
}

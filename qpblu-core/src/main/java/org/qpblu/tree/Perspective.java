package org.qpblu.tree;

import java.util.stream.IntStream;
import org.qpblu.data.Matrices;
import org.qpblu.data.UserData;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.matrix.Triplets;
import org.qpblu.tree.Relaxation.Outcome;

/**
 * Strengthens each variable x with a {@link SeparablePart separable} cost that a binary z turns off.
 * Its x^2 may be replaced by the
 * perspective x^2 / z, and so by {@code (x - p z)^2 + 2 p x - p^2 z}, which is the same for z = 0 and z = 1 and touches
 * the perspective where x = p z. That is a QP of the same size. With each <em>level</em> p at what x would be if it
 * were on, at the prices of the other rows, its bound is that of the perspective (Frangioni, Furini and Gentile,
 * "Improving the approximated projected perspective reformulation by dual information").
 */
final class Perspective {
    private static final int MOST_ROUNDS = 20;

    /** The rounds end when one gains less than this share of all that they have gained. */
    private static final double SETTLED = 1e-2;

    private final UserData data;
    private final VariableBounds bounds;
    private final double[] curvature;
    private final int[] variables;
    private double[] levels;

    Perspective(Formulation form, VariableBounds bounds, Subsolves subsolves) {
        this.bounds = bounds;
        data = form.data;
        curvature = SeparablePart.of(data, j -> bounds.isOnOff(j) && data.updates.count() == 0, subsolves);
        variables = IntStream.range(0, data.n).filter(j -> curvature[j] > 0).toArray();
        levels = new double[variables.length];
    }

    /** Finds good levels for a node that has just been solved, and leaves it solved with them. */
    Outcome strengthen(Relaxation relaxation, Node node) {
        double plain = relaxation.bound();
        double best = plain;

        double[] wanted = wantedLevels(relaxation);
        double share = 1;
        for (int round = 0; variables.length > 0 && round < MOST_ROUNDS; round++) {
            double[] trial = levels.clone();
            for (int v = 0; v < trial.length; v++) {
                trial[v] += share * (wanted[v] - levels[v]);
            }
            Outcome outcome = solveWith(trial, relaxation, node);
            double gain = relaxation.bound() - best;
            if (outcome == Outcome.OPTIMAL && gain >= 0) {
                best += gain;
                levels = trial;
                wanted = wantedLevels(relaxation);
                if (gain <= SETTLED * (best - plain) || round == MOST_ROUNDS - 1) {
                    return outcome;
                }
            } else if (outcome == Outcome.OPTIMAL && round < MOST_ROUNDS - 1 && -gain > SETTLED * (best - plain)) {
                share /= 2;
            } else {
                return solveWith(levels, relaxation, node);
            }
        }
        return Outcome.OPTIMAL;
    }

    private double[] wantedLevels(Relaxation relaxation) {
        SparseMatrix rows = relaxation.data().rows;
        double[] x = relaxation.answer().x();
        double[] y = relaxation.answer().y();
        double[] forces = data.hessian.multiply(x);
        double[] wanted = new double[variables.length];
        for (int v = 0; v < wanted.length; v++) {
            int j = variables[v];
            double price = curvature[j] * x[j] - forces[j] - data.cost[j];
            for (int e = rows.columnStart(j); e < rows.columnStart(j + 1); e++) {
                int i = rows.rowIndex(e);
                price += bounds.ties(i, j) ? 0 : rows.value(e) * y[i];
            }
            wanted[v] = Math.max(bounds.low[1][j], Math.min(bounds.high[1][j], price / curvature[j]));
        }
        return wanted;
    }

    private Outcome solveWith(double[] trial, Relaxation relaxation, Node node) {
        Triplets h = Matrices.entries(data.hessian.lowerTriangle());
        double[] cost = data.cost.clone();
        for (int v = 0; v < trial.length; v++) {
            int x = variables[v];
            int z = bounds.binary[x];
            double force = curvature[x] * trial[v];
            h.addProduct(x, z, -force).addProduct(z, z, force * trial[v] / 2);
            cost[x] += force;
            cost[z] -= force * trial[v] / 2;
        }
        return relaxation.solveWith(SymmetricMatrix.fromLowerTriangle(h.toMatrix(data.n, data.n)), cost, node);
    }
}

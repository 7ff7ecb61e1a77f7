package org.qpblu.tree;

import java.util.function.IntPredicate;
import org.qpblu.data.Matrices;
import org.qpblu.data.ScaledQp;
import org.qpblu.data.UserData;
import org.qpblu.kkt.Convexity;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.matrix.Triplets;

/**
 * Makes H convex without changing the objective at any integer point. A variable that takes only the values l and u
 * has {@code (x - l)(x - u) = 0}, so any multiple of that may be added. A smaller one gives the better bound.
 */
final class Convexification {
    /** The multiple is found to this share, in units of the entries of each variable's column. */
    private static final double ACCURACY = 1e-2;

    /** Beyond this multiple the objective would drown in the added terms. */
    private static final double LARGEST = 1e6;

    private final Formulation form;
    private final UserData data;
    private final Subsolves subsolves;
    private final double[] unit;

    private Convexification(Formulation form, Subsolves subsolves) {
        this.form = form;
        this.subsolves = subsolves;
        data = form.data;
        unit = new double[data.n];
    }

    /**
     * Replaces the objective of a formulation by a convex one, unless a limit is reached.
     *
     * @throws IllegalArgumentException if there is none
     */
    static void apply(Formulation form, Subsolves subsolves) {
        new Convexification(form, subsolves).run();
    }

    private void run() {
        if (subsolves.options().assumeConvex() || isConvex(data)) {
            return;
        }
        findUnits();
        double enough = 1;
        while (!isConvex(shifted(enough))) {
            if (subsolves.mustStop()) {
                return;
            }
            enough *= 4;
            if (enough > LARGEST) {
                throw new IllegalArgumentException("the problem has integer or semi-continuous variables, and its"
                        + " objective is not convex in the variables that are not binary; such a problem cannot be"
                        + " solved, though its relaxation can be, to a local optimum");
            }
        }
        for (double tooLittle = 0; enough - tooLittle > ACCURACY * Math.max(enough, ACCURACY); ) {
            double middle = (enough + tooLittle) / 2;
            boolean convex = isConvex(shifted(middle));
            enough = convex ? middle : enough;
            tooLittle = convex ? tooLittle : middle;
        }
        // A little more keeps H clear of singularity, as the dense method needs it.
        data.mirror(shifted(enough * (1 + ACCURACY)));
    }

    /** A coupling with a continuous variable counts by what eliminating that variable would take from the diagonal. */
    private void findUnits() {
        IntPredicate twoValued = j -> form.place[j] >= 0 && data.upper[j] - data.lower[j] <= 1;
        SparseMatrix h = data.hessian.lowerTriangle();
        double largest = 0;
        for (int j = 0; j < data.n; j++) {
            for (int e = h.columnStart(j); e < h.columnStart(j + 1); e++) {
                int i = h.rowIndex(e);
                if (twoValued.test(i) || twoValued.test(j)) {
                    double entry = Math.abs(h.value(e));
                    double curvature =
                            twoValued.test(i) ? twoValued.test(j) ? entry : data.curvature(j) : data.curvature(i);
                    largest = Math.max(largest, curvature > 0 ? entry * entry / curvature : 0);
                }
            }
        }
        for (int j = 0; j < data.n; j++) {
            largest = Math.max(largest, twoValued.test(j) ? data.curvature(j) : 0);
        }
        for (int j = 0; j < data.n; j++) {
            unit[j] = twoValued.test(j) ? largest : 0;
        }
    }

    private UserData shifted(double multiple) {
        UserData view = data.view();
        view.cost = data.cost.clone();
        Triplets h = Matrices.entries(data.hessian.lowerTriangle());
        for (int j = 0; j < data.n; j++) {
            if (unit[j] > 0) {
                double weight = multiple * unit[j] / 2;
                h.addProduct(j, j, weight);
                view.cost[j] -= weight * (data.lower[j] + data.upper[j]);
                view.offset += weight * data.lower[j] * data.upper[j];
            }
        }
        view.hessian = SymmetricMatrix.fromLowerTriangle(h.toMatrix(data.n, data.n));
        return view;
    }

    private boolean isConvex(UserData view) {
        ScaledQp qp = new ScaledQp(view.n, view.m);
        qp.scaleAndLoad(view, true);
        try (Convexity test = new Convexity(qp, 1, subsolves.counter(), subsolves::mustStop)) {
            return test.isConvex() && (!test.isBarelyConvex() || test.isConvexWithin(0));
        }
    }
}

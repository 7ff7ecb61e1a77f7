package org.qpblu.kkt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.qpblu.arrays.Dense;
import org.qpblu.prepare.FullKkt;
import org.qpblu.prepare.Model;
import org.qpblu.prepare.Source;
import org.qpblu.spi.Factorization.Result;
import org.qpblu.spi.KernelOptions;
import org.qpblu.spi.Kernels;
import org.qpblu.spi.KktMatrix;

/** Finds out whether the objective is convex: by diagonal dominance if it can, and else by the inertia of H. */
public final class Convexity implements AutoCloseable {
    /** What has been shown. */
    public enum Verdict {
        /** H is positive semidefinite. */
        CONVEX,
        /** It is so on the null space of the equalities and fixed variables. */
        CONVEX_ON_EQUALITIES,
        /** Neither. */
        UNPROVEN
    }

    private static final double ROUNDING = Source.CONVEXITY_ROUNDING;
    private static final double SLACK = Source.CONVEXITY_SLACK;

    /** The diagonal that stands in for that of a variable with no entry in H. */
    private static final double NO_CURVATURE = 1e-20;

    private static final int DENSE_ORDER = 64;

    private final Model model;
    private final KernelOptions options;
    private final Effort effort;
    private final BooleanSupplier cancelled;
    private final KktMatrix matrix = new KktMatrix();

    /** For the terms of H so far, the w of the Sherman-Morrison formula: each subtracts {@code sign w w'}. */
    private final List<double[]> corrections = new ArrayList<>();

    private final List<Double> signs = new ArrayList<>();
    private @Nullable Engine engine;
    private double slack;
    private double failingSlack;
    private boolean doubtful;
    private boolean known;
    private boolean sparsePartConvex;
    private boolean diagonal;
    private boolean factored;

    /** A test of the model's H, which is made when a verdict is asked for. */
    public Convexity(Model model, KernelOptions options, Effort effort, BooleanSupplier cancelled) {
        this.model = model;
        this.options = KernelOptions.defaults().withThreads(options.threads());
        this.effort = effort;
        this.cancelled = cancelled;
    }

    /** Notes that H has changed by more than new terms. */
    public void forget() {
        known = false;
    }

    /** The verdict on the model as it is now. */
    public Verdict verdict() {
        doubtful = false;
        return isConvex() ? Verdict.CONVEX : inertiaOn(true) ? Verdict.CONVEX_ON_EQUALITIES : Verdict.UNPROVEN;
    }

    /** Whether the model's H is positive semidefinite. An operator comes with the caller's promise of that. */
    public boolean isConvex() {
        if (model.operator() != null) {
            return true;
        }
        if (!known) {
            factored = false;
            corrections.clear();
            signs.clear();
            slack = ROUNDING;
            failingSlack = 0;
            sparsePartConvex = isDominant()
                    || (hasConvexDiagonal() && (factorSparsePart() || (hasConvexPairs() && factorWith(SLACK))));
            known = sparsePartConvex || !cancelled.getAsBoolean();
        }
        return (sparsePartConvex && termsKeepConvexity()) || inertiaOn(false);
    }

    /** Dominance is tested in the caller's units, in which it is the more likely to hold. */
    private boolean isDominant() {
        FullKkt full = model.matrix;
        double[] unit = model.scaling.factors();
        diagonal = true;
        for (int j = 0; j < model.n; j++) {
            double others = 0;
            for (int e = full.start(j); e < full.split(j); e++) {
                int i = full.index(e);
                others += i == j ? 0 : Math.abs(full.value(e)) / unit[i];
            }
            diagonal &= others == 0;
            if (others > full.diagonal(j) / unit[j] * (1 + ROUNDING)) {
                return false;
            }
        }
        return true;
    }

    /** A convex H has no negative entry on its diagonal, and nothing beside a zero one. */
    private boolean hasConvexDiagonal() {
        FullKkt full = model.matrix;
        for (int j = 0; j < model.n; j++) {
            for (int e = full.start(j); full.diagonal(j) <= 0 && e < full.split(j); e++) {
                if (full.value(e) != 0) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Whether each pair of variables is convex alone, which most indefinite matrices fail. */
    private boolean hasConvexPairs() {
        FullKkt full = model.matrix;
        for (int j = 0; j < model.n; j++) {
            double most = full.diagonal(j) * (1 + 4 * SLACK);
            for (int e = full.below(j); e < full.split(j); e++) {
                if (full.value(e) * full.value(e) > most * full.diagonal(full.index(e))) {
                    return false;
                }
            }
        }
        return true;
    }

    private boolean factorWith(double share) {
        slack = share;
        return factorSparsePart();
    }

    /** Whether H has needed more slack than rounding explains, and so may have a little negative curvature. */
    public boolean isBarelyConvex() {
        return known && sparsePartConvex && slack > ROUNDING && model.operator() == null;
    }

    /** Whether an H that {@link #isBarelyConvex} is convex once its diagonal is raised by this share. */
    public boolean isConvexWithin(double share) {
        double proven = slack;
        if (share >= proven || share <= Math.max(ROUNDING, failingSlack)) {
            return share >= proven;
        }
        if (factorWith(share)) {
            return true;
        }
        failingSlack = cancelled.getAsBoolean() ? failingSlack : share;
        slack = proven;
        return false;
    }

    /** Whether the last {@link #verdict} rests on pivots that were too small to have a sign. */
    public boolean isDoubtful() {
        return doubtful;
    }

    private double raisedDiagonal(int j) {
        double entry = model.matrix.diagonal(j);
        return entry == 0 ? NO_CURVATURE : entry + slack * Math.abs(entry);
    }

    private boolean factorSparsePart() {
        FullKkt full = model.matrix;
        matrix.reset(model.n);
        for (int j = 0; j < model.n; j++) {
            matrix.addColumn(j, raisedDiagonal(j));
            for (int e = full.below(j); e < full.split(j); e++) {
                matrix.addEntry(full.index(e), full.value(e));
            }
        }
        matrix.markQuasiDefinite();
        if (engine == null) {
            engine = new Engine(Kernels.named(model.n <= DENSE_ORDER ? "dense" : "ldl"), options, effort);
        }
        factored = engine.factor(matrix, cancelled) == Result.FACTORED
                && engine.factors().negativeEigenvalues() == 0;
        return factored;
    }

    /** Follows the inverse of H through the new terms, positive ones first. H - t t' is convex if t'H^-1 t <= 1. */
    private boolean termsKeepConvexity() {
        int first = corrections.size();
        int count = model.updates.count();
        boolean anyNegative = false;
        for (int term = first; term < count; term++) {
            anyNegative |= model.updates.sign(term) < 0;
        }
        if (!anyNegative) {
            return true;
        }
        if (!diagonal && !factored && !factorSparsePart()) {
            return false;
        }
        for (int sign = 1; sign >= -1; sign -= 2) {
            for (int term = first; term < count; term++) {
                if (model.updates.sign(term) == sign && !follow(model.updates.vector(term), sign)) {
                    corrections.subList(first, corrections.size()).clear();
                    signs.subList(first, signs.size()).clear();
                    return false;
                }
            }
        }
        return true;
    }

    private boolean follow(double[] t, double sign) {
        double[] w = t.clone();
        if (factored && engine != null) {
            engine.factors().solve(w);
        } else {
            Arrays.setAll(w, j -> t[j] / raisedDiagonal(j));
        }
        double terms = Dense.dot(t, w, 0, model.n);
        for (int c = 0; c < corrections.size(); c++) {
            double[] earlier = corrections.get(c);
            Dense.addMultiple(-signs.get(c) * Dense.dot(earlier, t, 0, model.n), earlier, w, 0, model.n);
        }
        double pivot = 1 + sign * Dense.dot(t, w, 0, model.n);
        if (!(pivot > 1e-14 * terms)) {
            return false;
        }
        double root = Math.sqrt(pivot);
        Arrays.setAll(w, j -> w[j] / root);
        corrections.add(w);
        signs.add(sign);
        return true;
    }

    /** Whether the KKT matrix of H with its terms, and perhaps of the equalities, has no extra negative eigenvalue. */
    private boolean inertiaOn(boolean equalities) {
        boolean[] member = new boolean[model.size];
        boolean differs = !equalities && model.updates.count() > 0;
        for (int k = 0; k < model.size; k++) {
            boolean held = equalities
                    && model.lower[k] == model.upper[k]
                    && model.weight[k] == Double.POSITIVE_INFINITY
                    && (k < model.n || model.shift[k] == 0);
            member[k] = held != (k < model.n);
            differs |= held;
        }
        if (!differs) {
            return false;
        }
        Layout layout = new Layout(model);
        layout.select(member, true);
        layout.assemble(true);
        for (int i = 0; i < layout.order && layout.label[i] < model.n; i++) {
            layout.matrix.setDiagonal(
                    i, model.matrix.diagonal(layout.label[i]) + model.curvatureSlack(layout.label[i]));
        }
        // Only equalities can be dependent. Without them, a pivot as small as the slack is meant.
        KernelOptions rank = equalities ? options : options.withRankTolerance(0);
        try (Engine test = new Engine(Kernels.named("ldl"), rank, effort)) {
            Result result = test.factor(layout.matrix, cancelled);
            doubtful = result == Result.SINGULAR;
            int[] dependent = new int[layout.order];
            int count = result == Result.SINGULAR ? test.factors().dependent(dependent) : 0;
            for (int d = 0; d < count; d++) {
                layout.position[layout.label[dependent[d]]] = -1;
            }
            return result != Result.CANCELLED && test.factors().negativeEigenvalues() == layout.expectedNegatives();
        }
    }

    @Override
    public void close() {
        if (engine != null) {
            engine.close();
        }
    }
}

package org.qpblu.kkt;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.qpblu.arrays.Dense;
import org.qpblu.control.Tolerances;
import org.qpblu.control.WorkCounter;
import org.qpblu.data.FullKkt;
import org.qpblu.data.ScaledQp;
import org.qpblu.dense.Semidefinite;
import org.qpblu.dense.Triangle;
import org.qpblu.factor.KernelChoice;
import org.qpblu.factor.KernelHandle;
import org.qpblu.spi.Factorization.Result;
import org.qpblu.spi.KernelOptions;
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

    private static final double ROUNDING = Tolerances.CONVEXITY_ROUNDING;
    private static final double SLACK = Tolerances.CONVEXITY_SLACK;

    /** The diagonal that stands in for that of a variable with no entry in H. */
    private static final double NO_CURVATURE = 1e-20;

    private final ScaledQp qp;
    private final KernelOptions options;
    private final WorkCounter counter;
    private final BooleanSupplier cancelled;
    private final KktMatrix matrix = new KktMatrix();

    /** For the terms of H so far, the w of the Sherman-Morrison formula: each subtracts {@code sign w w'}. */
    private final List<double[]> corrections = new ArrayList<>();

    private final List<Double> signs = new ArrayList<>();
    private final Consumer<Triangle> writer = this::write;
    private @Nullable Semidefinite dense;
    private @Nullable KernelHandle handle;
    private @Nullable KernelHandle onNullSpace;
    private @Nullable K0Assembler assembler;
    private double slack;
    private double failingSlack;
    private boolean doubtful;
    private boolean known;
    private boolean sparsePartConvex;
    private boolean diagonal;
    private boolean factored;

    /** A test of the scaled problem's H, which is made when a verdict is asked for. */
    public Convexity(ScaledQp qp, int threads, WorkCounter counter, BooleanSupplier cancelled) {
        this.qp = qp;
        this.options = KernelOptions.defaults().withThreads(threads);
        this.counter = counter;
        this.cancelled = cancelled;
    }

    /** Notes that H has changed by more than new terms. */
    public void forget() {
        known = false;
    }

    /** Notes that the sparse part of H is convex once its diagonal is raised by this share, and perhaps by less. */
    public void accept(double share) {
        begin(share, 0);
        diagonal = false;
        sparsePartConvex = true;
        known = true;
    }

    private void begin(double share, double failing) {
        factored = false;
        corrections.clear();
        signs.clear();
        slack = share;
        failingSlack = failing;
    }

    /** The verdict on the scaled problem as it is now. */
    public Verdict verdict() {
        doubtful = false;
        return isConvex() ? Verdict.CONVEX : inertiaOn(true) ? Verdict.CONVEX_ON_EQUALITIES : Verdict.UNPROVEN;
    }

    /** Whether the scaled problem's H is positive semidefinite. An operator comes with the caller's promise of that. */
    public boolean isConvex() {
        if (qp.operator() != null) {
            return true;
        }
        if (!known) {
            // More slack than that is tried only once that has failed.
            begin(ROUNDING, ROUNDING);
            sparsePartConvex = isDominant()
                    || (hasConvexDiagonal() && (factorWith(ROUNDING) || (hasConvexPairs() && factorWith(SLACK))));
            known = sparsePartConvex || !cancelled.getAsBoolean();
        }
        return (sparsePartConvex && termsKeepConvexity()) || inertiaOn(false);
    }

    /** Dominance is tested in the caller's units, in which it is the more likely to hold. */
    private boolean isDominant() {
        FullKkt full = qp.matrix;
        double[] unit = qp.scaling.factors();
        diagonal = true;
        for (int j = 0; j < qp.n; j++) {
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
        FullKkt full = qp.matrix;
        for (int j = 0; j < qp.n; j++) {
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
        FullKkt full = qp.matrix;
        for (int j = 0; j < qp.n; j++) {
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
        double below = 0;
        for (int j = 0; j < qp.n; j++) {
            below += qp.matrix.split(j) - qp.matrix.below(j);
        }
        if (!Semidefinite.suits(qp.n, below + qp.n)) {
            return factorSparsePart();
        }
        dense = dense == null ? new Semidefinite(qp.n, options.threads()) : dense;
        // That test leaves no factors for solves. They are made if a negative term needs them.
        factored = false;
        WorkCounter.Task outer = counter.switchTo(WorkCounter.Task.FACTOR);
        boolean holds = dense.holds(writer, share, cancelled);
        counter.record(WorkCounter.Event.FACTORIZATION);
        counter.charge(Semidefinite.work(qp.n));
        counter.switchTo(outer);
        return holds;
    }

    private void write(Triangle triangle) {
        FullKkt full = qp.matrix;
        for (int j = 0; j < qp.n; j++) {
            double[] column = triangle.column(j);
            for (int e = full.start(j); e < full.below(j); e++) {
                column[full.index(e)] = full.value(e);
            }
        }
    }

    /** Whether H has passed only with more slack than rounding explains, and so may have some negative curvature. */
    public boolean isBarelyConvex() {
        return known && sparsePartConvex && slack > ROUNDING && qp.operator() == null;
    }

    /** Whether an H that {@link #isBarelyConvex} is convex once its diagonal is raised by this share. */
    public boolean isConvexWithin(double allowed) {
        double share = Math.max(ROUNDING, allowed);
        double proven = slack;
        if (share >= proven || share <= failingSlack) {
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
        double entry = qp.matrix.diagonal(j);
        return entry == 0 ? NO_CURVATURE : entry + slack * Math.abs(entry);
    }

    private boolean factorSparsePart() {
        FullKkt full = qp.matrix;
        matrix.reset(qp.n);
        for (int j = 0; j < qp.n; j++) {
            matrix.addColumn(j, raisedDiagonal(j));
            for (int e = full.below(j); e < full.split(j); e++) {
                matrix.addEntry(full.index(e), full.value(e));
            }
        }
        matrix.markQuasiDefinite();
        if (handle == null) {
            handle = new KernelHandle(KernelChoice.forConvexity(qp.n), options, counter);
        }
        factored = handle.factor(matrix, cancelled) == Result.FACTORED
                && handle.factors().negativeEigenvalues() == 0;
        return factored;
    }

    /** Follows the inverse of H through the new terms, positive ones first. H - t t' is convex if t'H^-1 t <= 1. */
    private boolean termsKeepConvexity() {
        int first = corrections.size();
        int count = qp.updates.count();
        boolean anyNegative = false;
        for (int term = first; term < count; term++) {
            anyNegative |= qp.updates.sign(term) < 0;
        }
        if (!anyNegative) {
            return true;
        }
        if (!diagonal && !factored && !factorSparsePart()) {
            return false;
        }
        for (int sign = 1; sign >= -1; sign -= 2) {
            for (int term = first; term < count; term++) {
                if (qp.updates.sign(term) == sign && !follow(qp.updates.vector(term), sign)) {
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
        if (factored && handle != null) {
            handle.factors().solve(w);
        } else {
            Arrays.setAll(w, j -> t[j] / raisedDiagonal(j));
        }
        double terms = Dense.dot(t, w, 0, qp.n);
        for (int c = 0; c < corrections.size(); c++) {
            double[] earlier = corrections.get(c);
            Dense.addMultiple(-signs.get(c) * Dense.dot(earlier, t, 0, qp.n), earlier, w, 0, qp.n);
        }
        double pivot = 1 + sign * Dense.dot(t, w, 0, qp.n);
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
        boolean[] member = new boolean[qp.size];
        boolean differs = !equalities && qp.updates.count() > 0;
        for (int k = 0; k < qp.size; k++) {
            boolean held = equalities
                    && qp.lower[k] == qp.upper[k]
                    && qp.weight[k] == Double.POSITIVE_INFINITY
                    && (k < qp.n || qp.shift[k] == 0);
            member[k] = held != (k < qp.n);
            differs |= held;
        }
        if (!differs) {
            return false;
        }
        return isConvexOn(member, equalities);
    }

    /** Whether H is positive semidefinite on the null space of the constraints that these members hold. */
    public boolean isConvexOn(boolean[] member) {
        return isConvexOn(member, true);
    }

    private boolean isConvexOn(boolean[] member, boolean mayBeDependent) {
        K0Assembler k0 = assembler == null ? new K0Assembler(qp) : assembler;
        assembler = k0;
        k0.select(member, true);
        k0.assemble(true);
        for (int i = 0; i < k0.order && k0.label[i] < qp.n; i++) {
            k0.matrix.setDiagonal(i, qp.matrix.diagonal(k0.label[i]) + qp.curvatureSlack(k0.label[i]));
        }
        if (!mayBeDependent) {
            // Then a pivot as small as the slack is meant.
            try (KernelHandle test = new KernelHandle(KernelChoice.general(), options.withRankTolerance(0), counter)) {
                return hasExpectedInertia(k0, test);
            }
        }
        if (onNullSpace == null) {
            onNullSpace = new KernelHandle(KernelChoice.general(), options, counter);
        }
        return hasExpectedInertia(k0, onNullSpace);
    }

    private boolean hasExpectedInertia(K0Assembler k0, KernelHandle test) {
        Result result = test.factor(k0.matrix, cancelled);
        doubtful = result == Result.SINGULAR;
        if (doubtful) {
            int[] dependent = new int[k0.order];
            for (int d = test.factors().dependent(dependent) - 1; d >= 0; d--) {
                k0.position[k0.label[dependent[d]]] = -1;
            }
        }
        return result != Result.CANCELLED && test.factors().negativeEigenvalues() == k0.expectedNegatives();
    }

    @Override
    public void close() {
        if (dense != null) {
            dense.close();
        }
        if (handle != null) {
            handle.close();
        }
        if (onNullSpace != null) {
            onNullSpace.close();
        }
    }
}

package org.qpblu.kkt;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.qpblu.matrix.SparseVector;
import org.qpblu.prepare.Model;
import org.qpblu.spi.Ability;
import org.qpblu.spi.Factorization.Result;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.KernelOptions;

/**
 * Solves with the KKT matrix of the working set: the model's K restricted to its <em>members</em>, which are the free
 * variables and the working rows.
 *
 * <p>A member that K0 lacks is a border holding its column. An index of K0 that is no longer a member is a border
 * holding its unit vector, which forces its unknown to zero. Undoing either change removes the border again.
 */
public final class KktSystem implements AutoCloseable {
    /** How a factorization ended. */
    public enum Outcome {
        /** The factors are ready. Dependent members have been removed. */
        READY,
        /** The reduced Hessian is not positive definite, and there are no factors. */
        INDEFINITE,
        /** The caller asked to stop, and there are no factors. */
        CANCELLED
    }

    /** A single change is made without knowing its direction only if its pivot keeps this share of its terms. */
    private static final double SAFE_PIVOT = 1e-7;

    private static final int MOST_REPAIRS = 8;

    /** The cost of assembling K0 and of recomputing the point, for each entry of K and each constraint. */
    private static final int RESTART_COST = 5;

    private final Model model;
    private final Effort effort;
    private final Factorizer factorizer;
    private final Layout layout;
    private final RefactorPolicy policy;
    private final Borders borders;
    private final boolean[] member;
    private BlockFactors factors;
    private int terms;
    private int reduced = -1;
    private int removed;
    private boolean valid;
    private boolean watching;
    private boolean keptAnalysis;
    private double solveWork;
    private double restartWork;

    /** A system with no members and no factors. */
    public KktSystem(
            Model model,
            Kernel kernel,
            KernelOptions options,
            int updateLimit,
            Effort effort,
            BooleanSupplier cancelled) {
        this.model = model;
        this.effort = effort;
        factorizer = new Factorizer(kernel, options, effort, cancelled);
        layout = new Layout(model);
        policy = new RefactorPolicy(updateLimit);
        member = new boolean[model.size];
        factors = new BlockFactors(model.size, factorizer.engine().factors());
        borders = new Borders(model, layout);
    }

    /** What factors the matrices of an interior method in the same solve. */
    public Series newSeries(Kernel kernel) {
        return factorizer.newSeries(kernel);
    }

    /** Whether each constraint is a member; not a copy, and not to be written. */
    public boolean[] members() {
        return member;
    }

    /** Changes a membership without an update, so that a factorization must follow. */
    public void setMember(int k, boolean isMember) {
        valid &= member[k] == isMember;
        member[k] = isMember;
    }

    /** Notes that the values of K have changed. */
    public void invalidate() {
        valid = false;
    }

    /** Whether there are factors for the current members. */
    public boolean isValid() {
        return valid;
    }

    /** Whether the factors have no borders, so that refactoring cannot improve them. */
    public boolean isFresh() {
        return factors.borders() == 0;
    }

    /** Whether it is time to refactor. */
    public boolean isDue() {
        return !valid || policy.isDue(factors);
    }

    /** Whether so many changes are cheaper as updates than as a factorization. */
    public boolean prefersUpdates(int count) {
        return valid && policy.prefersBorders(factors, count);
    }

    /** What the last factorization cost, with the solves that restart the iteration. */
    public double restartWork() {
        return restartWork;
    }

    /** Begins to watch whether the next factorization needs a new analysis. */
    public void watchAnalysis() {
        watching = true;
        keptAnalysis = false;
    }

    /** Whether the first factorization since {@link #watchAnalysis} had the pattern of the one before. */
    public boolean keptAnalysis() {
        return keptAnalysis;
    }

    /** The order of C. */
    public int borders() {
        return factors.borders();
    }

    /** The nonzeros of Y. */
    public int yNonzeros() {
        return factors.yNonzeros();
    }

    /** The nonzeros of Z. */
    public int zNonzeros() {
        return factors.zNonzeros();
    }

    /** The number of members that the last factorization removed as dependent. */
    public int removed() {
        return removed;
    }

    /** Pivots more strictly from the next factorization on; false if there is nothing stricter. */
    public boolean tighten() {
        return factorizer.tighten();
    }

    /** Undoes {@link #tighten}. */
    public void relax() {
        factorizer.relax();
    }

    /** Factors the matrix of the members, less those that turn out to be dependent. */
    public Outcome factor(boolean checkInertia) {
        removed = 0;
        return factor(true, checkInertia);
    }

    /** Factors after holding the variables that spoil the inertia; failing that, all that the rows leave free. */
    public Outcome factorHolding() {
        removed = 0;
        layout.controlled = true;
        Outcome outcome = factor(true, true);
        layout.controlled = false;
        if (outcome != Outcome.INDEFINITE) {
            return outcome;
        }
        outcome = factor(false, false);
        valid = false;
        return outcome == Outcome.READY ? factor(true, false) : outcome;
    }

    private Outcome factor(boolean withHessian, boolean checkInertia) {
        valid = false;
        for (int repairs = 0; ; repairs++) {
            layout.select(member, withHessian);
            layout.assemble(withHessian);
            long analyses = effort.count(Effort.Event.ANALYSIS);
            Result result = factorizer.factor(layout.matrix, checkInertia, withHessian && model.isProximal());
            keptAnalysis |= watching && effort.count(Effort.Event.ANALYSIS) == analyses;
            watching = false;
            if (result == Result.CANCELLED) {
                return Outcome.CANCELLED;
            }
            if (result == Result.FACTORED) {
                break;
            }
            effort.record(Effort.Event.REPAIR);
            int count = layout.removeDependent(factorizer.engine().factors(), member);
            if (count < 0) {
                return Outcome.INDEFINITE;
            }
            removed += count;
            if (factorizer.engine().can(Ability.DEFLATION) && (!factorizer.fellBack() || repairs >= MOST_REPAIRS)) {
                break;
            }
            if (repairs >= 2 * MOST_REPAIRS) {
                // With no members the matrix is certainly nonsingular.
                Arrays.fill(member, false);
            }
        }
        if (checkInertia && factorizer.negativeEigenvalues() != layout.expectedNegatives()) {
            return Outcome.INDEFINITE;
        }
        startUpdates();
        return Outcome.READY;
    }

    private void startUpdates() {
        Engine engine = factorizer.engine();
        if (factors.capacity() < layout.order) {
            factors = new BlockFactors(layout.label.length, engine.factors());
        }
        factors.reset(engine.factors(), layout.order);
        borders.clear();
        terms = layout.terms;
        reduced = -1;
        solveWork = engine.solveWork();
        double restart = (double) RESTART_COST * (model.matrix.nonzeros() + model.size);
        restartWork = engine.factorWork() + restart + 2 * solveWork;
        policy.reset(restartWork, solveWork, engine.can(Ability.ITERATIVE));
        effort.charge(restart);
        valid = true;
    }

    /** Borders the factors with the terms that H has gained; gives up the factors if that would spoil the inertia. */
    public void followHessianUpdates() {
        int count = model.updates.count();
        valid &= terms <= count && prefersUpdates(count - terms);
        if (!valid) {
            return;
        }
        borders.allowTerms(count);
        // Positive terms go first, so that no matrix on the way has less curvature than the last.
        for (int sign = 1; sign >= -1; sign -= 2) {
            for (int term = terms; valid && term < count; term++) {
                if (model.updates.sign(term) == sign) {
                    factors.begin();
                    borders.writeTerm(term, factors);
                    factors.reduce();
                    valid = -sign * factors.relativePivot() > SAFE_PIVOT;
                    append(model.size + term);
                }
            }
        }
        terms = count;
    }

    /** Makes k a member, or ends that. Between two such changes the matrix may be singular. */
    public void toggle(int k) {
        Effort.Task outer = effort.switchTo(Effort.Task.UPDATE);
        int b = borders.of(k);
        if (b >= 0) {
            factors.delete(b);
            borders.delete(k);
            bookUpdate();
        } else {
            reduce(k);
            append(k);
        }
        member[k] = !member[k];
        effort.switchTo(outer);
    }

    /** Toggles k if that clearly keeps the matrix nonsingular and the reduced Hessian positive definite. */
    public boolean toggleIfSafe(int k) {
        Effort.Task outer = effort.switchTo(Effort.Task.UPDATE);
        double pivot;
        if (borders.of(k) >= 0) {
            pivot = -factors.relativeInverseDiagonal(borders.of(k));
        } else {
            reduce(k);
            pivot = factors.relativePivot();
        }
        effort.switchTo(outer);
        // Leaving the working set adds a positive eigenvalue or removes a negative one.
        boolean leaves = member[k] == (k >= model.n);
        if (!((leaves ? pivot : -pivot) > SAFE_PIVOT)) {
            return false;
        }
        toggle(k);
        return true;
    }

    private void append(int label) {
        borders.append(label);
        factors.append();
        bookUpdate();
    }

    private void bookUpdate() {
        reduced = -1;
        effort.record(Effort.Event.UPDATE);
        effort.charge(policy.book(factors, true));
    }

    /**
     * Finds the du that keeps K du zero on the members and du zero off them, but for one entry of 1 at k. A toggle of
     * k that follows shares the work.
     */
    public void solveUnit(int k, SparseVector du) {
        Effort.Task outer = effort.switchTo(Effort.Task.SOLVE);
        double sign = 1;
        if (borders.of(k) >= 0) {
            factors.solveUnit(borders.of(k));
        } else {
            reduce(k);
            factors.solveReduced();
            sign = member[k] ? 1 : -1;
        }
        gather(sign, du);
        if (!member[k]) {
            du.add(k, 1);
        }
        effort.switchTo(outer);
    }

    /** Finds the du that is zero off the members and has K du = b on them. */
    public void solve(double[] b, SparseVector du) {
        Effort.Task outer = effort.switchTo(Effort.Task.SOLVE);
        factors.begin();
        reduced = -1;
        double[] head = factors.head().values();
        int[] label = layout.label;
        for (int i = 0; i < layout.order; i++) {
            int k = label[i];
            head[i] = k < member.length && member[k] && layout.position[k] >= 0 ? b[k] : 0;
        }
        factors.head().reindex(layout.order);
        for (int border = 0; border < factors.borders(); border++) {
            int k = borders.label(border);
            factors.tail()[border] = k < member.length && member[k] ? b[k] : 0;
        }
        factors.reduce();
        factors.solveReduced();
        gather(1, du);
        effort.switchTo(outer);
    }

    private void gather(double sign, SparseVector du) {
        du.clear();
        SparseVector head = factors.headSolution();
        double[] entries = head.values();
        int[] positions = head.indices();
        double[] values = du.values();
        int[] indices = du.indices();
        int[] label = layout.label;
        int count = 0;
        for (int e = 0, end = head.count(); e < end; e++) {
            int k = label[positions[e]];
            if (k < member.length && member[k]) {
                values[k] = sign * entries[positions[e]];
                indices[count++] = k;
            }
        }
        du.setCount(count);
        double[] tail = factors.tailSolution();
        for (int b = 0; b < factors.borders(); b++) {
            int k = borders.label(b);
            if (tail[b] != 0 && k < member.length && member[k]) {
                du.add(k, sign * tail[b]);
            }
        }
        effort.charge(policy.book(factors, false) + solveWork * (count + 1) / (layout.order + 1));
    }

    /** Forms the border that would toggle k, which has none, and solves with L0. */
    private void reduce(int k) {
        if (reduced == k) {
            return;
        }
        factors.begin();
        if (member[k]) {
            factors.head().add(layout.position[k], 1);
        } else {
            borders.writeColumn(k, terms, factors);
        }
        factors.reduce();
        reduced = k;
    }

    @Override
    public void close() {
        valid = false;
        factorizer.close();
    }
}

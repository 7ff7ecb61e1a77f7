package org.qpblu.kkt;

import java.util.Arrays;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.qpblu.control.Trouble;
import org.qpblu.control.WorkCounter;
import org.qpblu.data.ScaledQp;
import org.qpblu.factor.KernelHandle;
import org.qpblu.factor.KktFactorizer;
import org.qpblu.factor.NewtonFactorizer;
import org.qpblu.factor.SchurComplement;
import org.qpblu.matrix.SparseVector;
import org.qpblu.spi.Ability;
import org.qpblu.spi.Factorization;
import org.qpblu.spi.Kernel;
import org.qpblu.spi.KernelOptions;

/**
 * Solves with the KKT matrix of the working set: the scaled problem's K restricted to its <em>members</em>, which are
 * the free variables and the working rows.
 *
 * <p>A member that K0 lacks is a border holding its column. An index of K0 that is no longer a member is a border
 * holding its unit vector, which forces its unknown to zero. Undoing either change removes the border again.
 */
public final class KktSystem implements AutoCloseable {
    /** How a factorization ended. */
    public enum Result {
        /** The factors are ready. Dependent members have been removed. */
        READY,
        /** The reduced Hessian is not positive definite, and there are no factors. */
        INDEFINITE,
        /** The caller asked to stop, and there are no factors. */
        CANCELLED
    }

    private static final int MOST_REPAIRS = 8;

    /** The cost of assembling K0 and of recomputing the point, for each entry of K and each constraint. */
    private static final int RESTART_COST = 5;

    private final ScaledQp qp;
    private final WorkCounter counter;
    private final KktFactorizer factorizer;
    private final K0Assembler k0;
    private final RefactorPolicy policy;
    private final Borders borders;
    private final boolean[] member;
    private BlockFactors factors;
    private Predicate<Trouble> recovery = trouble -> false;
    private int terms;
    private int reduced = -1;
    private int removed;
    private long version;
    private boolean valid;
    private boolean deferred;
    private boolean only;
    private boolean watching;
    private boolean keptAnalysis;
    private double solveWork;
    private double restartWork;

    /** A system with no members and no factors. */
    public KktSystem(
            ScaledQp qp,
            Kernel kernel,
            KernelOptions options,
            int updateLimit,
            WorkCounter counter,
            BooleanSupplier cancelled) {
        this.qp = qp;
        this.counter = counter;
        factorizer = new KktFactorizer(kernel, options, counter, cancelled);
        k0 = new K0Assembler(qp);
        policy = new RefactorPolicy(updateLimit);
        member = new boolean[qp.size];
        factors = new BlockFactors(qp.size, factorizer.handle().factors());
        borders = new Borders(qp, k0);
    }

    /** What factors the matrices of an interior method in the same solve. */
    public NewtonFactorizer newNewtonFactorizer(Kernel kernel) {
        return factorizer.newNewtonFactorizer(kernel);
    }

    /** Whether each constraint is a member; not a copy, and not to be written. */
    public boolean[] members() {
        return member;
    }

    /** Changes a membership without an update, so that a factorization must follow. */
    public void setMember(int k, boolean isMember) {
        valid &= member[k] == isMember;
        deferred = false;
        member[k] = isMember;
    }

    /** Makes the next solve factor afresh. A change of K needs no such call, since that has a new version. */
    public void discardFactors() {
        deferred = false;
        valid = false;
    }

    /** Notes that a minimizer on the members was found without factors, and whether it is known to be the only one. */
    public void deferFactors(boolean isOnly) {
        only = isOnly;
        valid = false;
        deferred = true;
    }

    /** Whether {@link #deferFactors} still holds, so that factors may be made on demand. */
    public boolean isDeferred() {
        return deferred;
    }

    /** Whether the minimizer on the members is known to be the only one. */
    public boolean hasOneMinimizer() {
        return deferred ? only : isValid();
    }

    /** Whether there are factors for the current members. */
    public boolean isValid() {
        return valid && version == qp.version();
    }

    /** Whether the factors have no borders, so that refactoring cannot improve them. */
    public boolean isFresh() {
        return factors.borders() == 0;
    }

    /** Whether it is time to refactor. */
    public boolean isDue() {
        return !isValid() || policy.isDue(factors);
    }

    /** Whether so many changes are cheaper as updates than as a factorization. */
    public boolean prefersUpdates(int count) {
        return isValid() && policy.prefersBorders(factors, count);
    }

    /** What the last factorization cost, with the solves that restart the iteration. One given up was half done. */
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

    /** Says who is told of trouble, and answers whether it has a cure. */
    public void reportTo(Predicate<Trouble> listener) {
        recovery = listener;
    }

    /** Reports trouble, and returns whether another factorization is to follow. */
    public boolean report(Trouble trouble) {
        return recovery.test(trouble);
    }

    /** Pivots more strictly from the next factorization on; false if there is nothing stricter. */
    public boolean tighten() {
        return factorizer.tighten();
    }

    /** See {@link KktFactorizer#limitWork}. */
    public void limitFactorWork(double work) {
        factorizer.limitWork(work);
    }

    /** Undoes {@link #tighten}. */
    public void relax() {
        factorizer.relax();
    }

    /** Factors the matrix of the members, less those that turn out to be dependent. */
    public Result factor(boolean checkInertia) {
        removed = 0;
        return factor(true, checkInertia);
    }

    /** Factors after holding the variables that spoil the inertia; failing that, all that the rows leave free. */
    public Result factorHolding() {
        removed = 0;
        k0.controlled = true;
        Result outcome = factor(true, true);
        k0.controlled = false;
        if (outcome != Result.INDEFINITE) {
            return outcome;
        }
        outcome = factor(false, false);
        valid = false;
        return outcome == Result.READY ? factor(true, false) : outcome;
    }

    private Result factor(boolean withHessian, boolean checkInertia) {
        boolean wasDeferred = deferred;
        discardFactors();
        for (int repairs = 0; ; repairs++) {
            k0.select(member, withHessian);
            k0.assemble(withHessian);
            long analyses = counter.count(WorkCounter.Event.ANALYSIS);
            double before = counter.work();
            Factorization.Result result = factorizer.factor(k0.matrix, checkInertia, withHessian && qp.isProximal());
            if (result == Factorization.Result.SINGULAR
                    && !checkInertia
                    && factorizer.hidesDependence(k0.matrix)
                    && report(Trouble.HIDDEN_DEPENDENCE)) {
                result = factorizer.revealRank(k0.matrix);
            }
            keptAnalysis |= watching && counter.count(WorkCounter.Event.ANALYSIS) == analyses;
            watching = false;
            if (result == Factorization.Result.CANCELLED) {
                deferred = wasDeferred && repairs == 0;
                restartWork = Math.max(restartWork, 2 * (counter.work() - before));
                return Result.CANCELLED;
            }
            if (result == Factorization.Result.FACTORED) {
                break;
            }
            counter.record(WorkCounter.Event.REPAIR);
            int count = k0.removeDependent(factorizer.handle().factors(), member);
            if (count < 0) {
                return Result.INDEFINITE;
            }
            removed += count;
            if (factorizer.handle().can(Ability.DEFLATION) && (!factorizer.fellBack() || repairs >= MOST_REPAIRS)) {
                break;
            }
            if (repairs >= 2 * MOST_REPAIRS) {
                // With no members the matrix is certainly nonsingular.
                Arrays.fill(member, false);
            }
        }
        if (checkInertia && factorizer.negativeEigenvalues() != k0.expectedNegatives()) {
            return Result.INDEFINITE;
        }
        startUpdates();
        return Result.READY;
    }

    private void startUpdates() {
        KernelHandle handle = factorizer.handle();
        if (factors.capacity() < k0.order) {
            factors = new BlockFactors(k0.label.length, handle.factors());
        }
        factors.reset(handle.factors(), k0.order);
        borders.clear();
        terms = k0.terms;
        reduced = -1;
        solveWork = handle.solveWork();
        double restart = (double) RESTART_COST * (qp.matrix.nonzeros() + qp.size);
        restartWork = handle.factorWork() + restart + 2 * solveWork;
        policy.reset(restartWork, solveWork, handle.can(Ability.ITERATIVE));
        counter.charge(restart);
        version = qp.version();
        valid = true;
    }

    /** Borders the factors with the terms that H has gained; gives up the factors if that would spoil the inertia. */
    public void followHessianUpdates() {
        int count = qp.updates.count();
        valid &= terms <= count && prefersUpdates(count - terms);
        if (!valid) {
            return;
        }
        borders.allowTerms(count);
        // Positive terms go first, so that no matrix on the way has less curvature than the last.
        for (int sign = 1; sign >= -1; sign -= 2) {
            for (int term = terms; valid && term < count; term++) {
                if (qp.updates.sign(term) == sign) {
                    factors.begin();
                    borders.writeTerm(term, factors);
                    factors.reduce();
                    valid = -sign * factors.relativePivot() > SchurComplement.SAFE_PIVOT;
                    append(qp.size + term);
                }
            }
        }
        terms = count;
    }

    /** Makes k a member, or ends that. Between two such changes the matrix may be singular. */
    public void toggle(int k) {
        WorkCounter.Task outer = counter.switchTo(WorkCounter.Task.UPDATE);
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
        counter.switchTo(outer);
    }

    /** Toggles k if that clearly keeps the matrix nonsingular and the reduced Hessian positive definite. */
    public boolean toggleIfSafe(int k) {
        WorkCounter.Task outer = counter.switchTo(WorkCounter.Task.UPDATE);
        double pivot;
        if (borders.of(k) >= 0) {
            pivot = -factors.relativeInverseDiagonal(borders.of(k));
        } else {
            reduce(k);
            pivot = factors.relativePivot();
        }
        counter.switchTo(outer);
        // Leaving the working set adds a positive eigenvalue or removes a negative one.
        boolean leaves = member[k] == (k >= qp.n);
        if (!((leaves ? pivot : -pivot) > SchurComplement.SAFE_PIVOT)) {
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
        counter.record(WorkCounter.Event.UPDATE);
        counter.charge(policy.book(factors, true));
    }

    /**
     * Finds the du that keeps K du zero on the members and du zero off them, but for one entry of 1 at k. A toggle of
     * k that follows shares the work.
     */
    public void solveUnit(int k, SparseVector du) {
        WorkCounter.Task outer = counter.switchTo(WorkCounter.Task.SOLVE);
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
        counter.switchTo(outer);
    }

    /** Finds the du that is zero off the members and has K du = b on them. */
    public void solve(double[] b, SparseVector du) {
        WorkCounter.Task outer = counter.switchTo(WorkCounter.Task.SOLVE);
        factors.begin();
        reduced = -1;
        double[] head = factors.head().values();
        int[] label = k0.label;
        for (int i = 0; i < k0.order; i++) {
            int k = label[i];
            head[i] = k < member.length && member[k] && k0.position[k] >= 0 ? b[k] : 0;
        }
        factors.head().reindex(k0.order);
        for (int border = 0; border < factors.borders(); border++) {
            int k = borders.label(border);
            factors.tail()[border] = k < member.length && member[k] ? b[k] : 0;
        }
        factors.reduce();
        factors.solveReduced();
        gather(1, du);
        counter.switchTo(outer);
    }

    private void gather(double sign, SparseVector du) {
        du.clear();
        SparseVector head = factors.headSolution();
        double[] entries = head.values();
        int[] positions = head.indices();
        double[] values = du.values();
        int[] indices = du.indices();
        int[] label = k0.label;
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
        counter.charge(policy.book(factors, false) + solveWork * (count + 1) / (k0.order + 1));
    }

    /** Forms the border that would toggle k, which has none, and solves with L0. */
    private void reduce(int k) {
        if (reduced == k) {
            return;
        }
        factors.begin();
        if (member[k]) {
            factors.head().add(k0.position[k], 1);
        } else {
            borders.writeColumn(k, terms, factors);
        }
        factors.reduce();
        counter.charge(solveWork * factors.reducedNonzeros() / (k0.order + 1) + factors.yNonzeros());
        reduced = k;
    }

    @Override
    public void close() {
        valid = false;
        factorizer.close();
    }
}

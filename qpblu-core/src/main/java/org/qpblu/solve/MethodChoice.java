package org.qpblu.solve;

import static java.util.Objects.requireNonNull;

import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qpblu.activeset.Checkpoint;
import org.qpblu.control.Backoff;
import org.qpblu.control.Limits;
import org.qpblu.control.Options;
import org.qpblu.control.Termination;
import org.qpblu.control.WorkCounter;
import org.qpblu.data.Change;
import org.qpblu.data.UserData;
import org.qpblu.small.DenseBudget;
import org.qpblu.start.WarmStart;

/**
 * Gives each solve to a {@link Shortcut} or the dense method if it may take it, and otherwise or afterwards to the
 * general one. Each is made when it is first needed, learns of the changes that it has missed, and starts where the
 * last has ended.
 */
final class MethodChoice implements AutoCloseable {
    /** After repeated failures, the dense method is tried once in so many solves. */
    private static final int LONGEST_PAUSE = 63;

    private final UserData data;
    private final WorkCounter counter;
    private final Limits limits;
    private final Backoff backoff = new Backoff(LONGEST_PAUSE);
    private final EnumSet<Change> missedByDense = EnumSet.noneOf(Change.class);
    private final EnumSet<Change> missedByGeneral = EnumSet.noneOf(Change.class);
    private final EnumSet<Change> missedByShortcut = EnumSet.noneOf(Change.class);
    private Shortcut.@Nullable Finder finder;
    private @Nullable Shortcut shortcut;
    private @Nullable DenseMethod dense;
    private @Nullable SparseMethod general;
    private @Nullable QpMethod only;
    private @Nullable QpMethod last;
    private @Nullable WarmStart given;
    private @Nullable WarmStart carried;
    private boolean restarted;
    private boolean generalFollows;

    MethodChoice(UserData data, WorkCounter counter, Limits limits) {
        this.data = data;
        this.counter = counter;
        this.limits = limits;
    }

    void notice(Change change) {
        missedByDense.add(change);
        missedByGeneral.add(change);
        missedByShortcut.add(change);
    }

    void offer(Shortcut.Finder shortcuts) {
        finder = shortcuts;
    }

    void useOnly(QpMethod method) {
        only = method;
    }

    void startFrom(@Nullable WarmStart start) {
        given = start;
        restarted = true;
    }

    void restore(Checkpoint checkpoint, Options options) {
        general(options).restore(checkpoint);
        last = general;
        restarted = false;
    }

    @Nullable
    WarmStart nextStart() {
        return restarted || last == null ? given : last.nextStart();
    }

    boolean isPlaced() {
        return !restarted && last != null && last.isPlaced();
    }

    /** The method of the solve that is running, or else of the last. */
    QpMethod last(Options options) {
        return last == null ? general(options) : last;
    }

    SparseMethod general(Options options) {
        if (general == null) {
            general = new SparseMethod(data, options, counter, limits);
        }
        return general;
    }

    Termination solve(Options options, boolean generalOnly) {
        if (only != null) {
            return run(only, missedByShortcut, options);
        }
        generalFollows = false;
        boolean open = !generalOnly && options.leavesMethodOpen();
        Shortcut reduction = open ? shortcut() : null;
        if (reduction != null) {
            Termination end = attempt(reduction, missedByShortcut, options);
            if (limits.isFinal(end)) {
                return end;
            }
        }
        DenseMethod method = open && admitsDense() && backoff.allows() ? dense() : null;
        if (method != null) {
            Termination end = attempt(method, missedByDense, options);
            backoff.note(limits.isFinal(end));
            if (limits.isFinal(end)) {
                return end;
            }
        }
        return run(informedGeneral(options), missedByGeneral, options);
    }

    /** Unless the end is final, the next method sets out as if nothing had been tried. */
    private Termination attempt(QpMethod method, Set<Change> missed, Options options) {
        QpMethod before = last;
        boolean wasRestarted = restarted;
        Termination end = run(method, missed, options);
        if (!limits.isFinal(end)) {
            last = before;
            restarted = wasRestarted;
            counter.switchTo(WorkCounter.Task.OTHER);
            limits.beginAttempt();
        }
        return end;
    }

    /** The shortcut for this solve, if any. Once another method has made a solve, it keeps the problem. */
    private @Nullable Shortcut shortcut() {
        if (finder == null || (last != null && !(last instanceof Shortcut)) || data.updates.count() > 0) {
            return null;
        }
        if (shortcut == null || !shortcut.follows(missedByShortcut)) {
            Shortcut found = finder.find(data, last == null && given == null, counter, limits);
            if (found == null) {
                return null;
            }
            if (shortcut != null) {
                shortcut.close();
            }
            shortcut = found;
        }
        return isHard() ? shortcut : null;
    }

    /** The general method, which need not test an H that the last shortcut has. */
    private SparseMethod informedGeneral(Options options) {
        SparseMethod method = general(options);
        if (last instanceof Shortcut tester && !missedByShortcut.contains(Change.HESSIAN)) {
            method.noteConvexity(tester.convexitySlack());
        }
        return method;
    }

    /** The dense method; null if it has yet to be made, and a zero on the diagonal of H shows that it would fail. */
    private @Nullable DenseMethod dense() {
        if (dense == null) {
            for (int j = 0; j < data.n; j++) {
                if (data.curvature(j) == 0) {
                    backoff.note(false);
                    return null;
                }
            }
            dense = new DenseMethod(data, counter, limits);
        }
        return dense;
    }

    private boolean admitsDense() {
        return isHard() && DenseBudget.admits(data);
    }

    private boolean isHard() {
        return data.operator == null && data.dualRegularization == 0 && !data.isElastic();
    }

    @SuppressWarnings("ReferenceEquality")
    private Termination run(QpMethod method, Set<Change> missed, Options options) {
        if (restarted || last == null) {
            method.startFrom(given);
        } else if (method != last) {
            method.startFrom(last.isPlaced() ? carry(last) : null);
        }
        restarted = false;
        last = method;
        Termination end = method.solve(missed, options);
        missed.clear();
        return end;
    }

    /** The point and the working set of a method, in arrays that serve for every change of method. */
    private WarmStart carry(QpMethod from) {
        WarmStart start =
                carried == null ? new WarmStart(new byte[data.n + data.m], new double[data.n], null) : carried;
        byte[] activity = requireNonNull(start.activity());
        for (int k = 0; k < activity.length; k++) {
            activity[k] = (byte) from.segment(k);
        }
        System.arraycopy(from.answer().x(), 0, requireNonNull(start.x()), 0, data.n);
        carried = start;
        return start;
    }

    /** The general method at the last optimum. If that was the dense method's, it stays the last answer. */
    @SuppressWarnings("ReferenceEquality")
    SparseMethod generalAtOptimum(Options options) {
        SparseMethod method = general(options);
        if (last != null && last != method && !generalFollows) {
            informedGeneral(options).startFrom(last.nextStart());
            method.solve(missedByGeneral, options);
            missedByGeneral.clear();
            generalFollows = true;
        }
        return method;
    }

    @Override
    public void close() {
        if (shortcut != null) {
            shortcut.close();
        }
        if (general != null) {
            general.close();
        }
    }
}

package org.qpblu.large;

import static java.util.Objects.requireNonNull;

import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qpblu.check.Answer;
import org.qpblu.check.OptimalityCheck;
import org.qpblu.control.Limits;
import org.qpblu.control.Options;
import org.qpblu.control.Termination;
import org.qpblu.control.WorkCounter;
import org.qpblu.data.Change;
import org.qpblu.data.Segment;
import org.qpblu.data.UserData;
import org.qpblu.solve.Session;
import org.qpblu.solve.Shortcut;
import org.qpblu.start.WarmStart;

/** What the shortcuts share: an answer in the caller's sizes, and sessions that run within the limits of the solve. */
abstract class Reduction implements Shortcut {
    final UserData data;
    final WorkCounter counter;
    final Limits limits;
    final Answer answer;
    final OptimalityCheck check;
    final byte[] activity;
    final Set<Kept> kept = EnumSet.noneOf(Kept.class);
    boolean strict;

    private final boolean[] equalities;
    private @Nullable WarmStart given;
    private @Nullable Session part;
    private boolean placed;
    private boolean optimal;

    Reduction(UserData data, WorkCounter counter, Limits limits) {
        this.data = data;
        this.counter = counter;
        this.limits = limits;
        answer = new Answer(data.n, data.m);
        check = new OptimalityCheck(data, answer);
        activity = new byte[data.n + data.m];
        equalities = new boolean[activity.length];
    }

    /**
     * Leaves an answer and its working set, which the check has measured unless the end is no answer and no limit.
     *
     * @param start the caller's start, if there is one
     * @param resumes whether the solve sets out from where the last one ended
     */
    abstract Termination solve(@Nullable WarmStart start, boolean resumes, Options options);

    /** Whether a smaller problem may take another iteration, for all that the shortcut cares. */
    abstract boolean affords(Session session);

    @Override
    public final Termination solve(Set<Change> changes, Options options) {
        WarmStart start = given;
        boolean resumes = placed;
        // If a listener throws, the next solve starts afresh.
        given = null;
        placed = false;
        kept.clear();
        for (int k = 0; k < equalities.length; k++) {
            equalities[k] = data.lower[k] == data.upper[k];
        }
        Termination end = solve(start, resumes, options);
        optimal = end == Termination.DONE;
        placed = limits.isFinal(end);
        return end;
    }

    /** The options for a smaller problem. Its iterations are counted, and so limited, as those of this solve. */
    final Options forPart(Options options) {
        return options.limited(options.crash(), limits.clock.remaining(options.timeLimit()), Long.MAX_VALUE);
    }

    /** A session that asks the limits of this solve, and through them any listener, before each iteration. */
    final Session open(UserData smaller, Options options) {
        Session session = new Session(smaller, options);
        session.limits()
                .setListener(
                        () -> affords(session) && limits.allows(session.limits().stage()));
        part = session;
        return session;
    }

    /** The end of a solve that has no answer: at a limit, with its last point measured, or else for another method. */
    final Termination giveUp(Options options) {
        if (!limits.mustStop()) {
            return Termination.BUDGET;
        }
        check.isOptimal(options.tolerance());
        return Termination.LIMIT;
    }

    @Override
    public final Session part() {
        return requireNonNull(part);
    }

    @Override
    public final void startFrom(@Nullable WarmStart start) {
        given = start;
        placed = false;
    }

    @Override
    public final @Nullable WarmStart nextStart() {
        return placed ? lastPoint(optimal) : given;
    }

    @Override
    public final Answer answer() {
        return answer;
    }

    @Override
    public final OptimalityCheck check() {
        return check;
    }

    @Override
    public final byte[] activity() {
        return activity.clone();
    }

    @Override
    public final int segment(int k) {
        return activity[k] == WarmStart.TEMPORARY ? Segment.INSIDE : activity[k];
    }

    @Override
    public final boolean isWorking(int k) {
        return activity[k] != Segment.INSIDE;
    }

    @Override
    public final boolean wasEquality(int k) {
        return equalities[k];
    }

    @Override
    public final boolean isPlaced() {
        return placed;
    }

    @Override
    public final boolean isGlobal() {
        return optimal;
    }

    @Override
    public final boolean isProvenStrict() {
        return optimal && strict;
    }

    @Override
    public final double hessianShift() {
        return 0;
    }

    @Override
    public final Set<Kept> kept() {
        return kept;
    }

    @Override
    public final void close() {
        if (part != null) {
            part.close();
        }
    }
}

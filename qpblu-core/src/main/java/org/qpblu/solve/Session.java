package org.qpblu.solve;

import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qpblu.activeset.Checkpoint;
import org.qpblu.control.Limits;
import org.qpblu.control.Options;
import org.qpblu.control.Termination;
import org.qpblu.control.WorkCounter;
import org.qpblu.data.Change;
import org.qpblu.data.UserData;
import org.qpblu.start.WarmStart;

/**
 * The life of one problem of a fixed size. It notes what the caller changes, and hands each solve to a {@link
 * QpMethod}.
 *
 * <p>The method sees the caller's data through a view that is renewed for each solve. An auxiliary problem, such as a
 * point on a path, changes only the view.
 */
public final class Session implements AutoCloseable {
    private static final Set<QpMethod.Kept> ALL = EnumSet.allOf(QpMethod.Kept.class);

    private final UserData data;
    private final UserData view;
    private final WorkCounter counter = new WorkCounter();
    private final Limits limits;
    private final MethodChoice methods;
    private Options options;
    private Termination end = Termination.BREAKDOWN;
    private boolean changed;
    private boolean generalNext;
    private boolean settled;
    private boolean repeated;
    private double seconds;

    /** A session whose first solve is cold. */
    public Session(UserData data, Options options) {
        this.data = data;
        this.options = options;
        view = data.view();
        limits = new Limits(counter, data.n + data.m);
        methods = new MethodChoice(view, counter, limits);
    }

    /** Lets the solves take the shortcuts that this finds. */
    public void offer(Shortcut.Finder shortcuts) {
        methods.offer(shortcuts);
    }

    /** Gives every solve to this method. */
    public void useOnly(QpMethod method) {
        methods.useOnly(method);
    }

    /** Takes new options, unless they need another session. */
    public boolean adopt(Options next) {
        boolean fits = options.sharesFactorsWith(next);
        if (fits) {
            settled &= options.sharesAnswerWith(next);
            options = next;
        }
        return fits;
    }

    /** Notes a change of the data. */
    public void notice(Change change) {
        methods.notice(change);
        changed = true;
        settled = false;
    }

    /** Starts the next solve from this start, or cold. */
    public void startFrom(@Nullable WarmStart start) {
        methods.startFrom(start);
        settled = false;
    }

    /** Starts the next solve from a checkpoint of {@link SparseMethod#checkpoint()}. */
    public void restore(Checkpoint checkpoint) {
        methods.restore(checkpoint, options);
        settled = false;
    }

    /** Solves, unless the last answer still stands. */
    public Termination solve() {
        limits.begin(options);
        counter.reset(options.profiling());
        repeated = settled;
        generalNext &= !settled;
        if (!settled) {
            view.mirror(data);
            run();
        }
        counter.switchTo(WorkCounter.Task.OTHER);
        stopClock();
        return end;
    }

    /** Gives the next solve to the general method, for an analysis that goes on from its state. */
    public void solveNextByGeneral() {
        generalNext = true;
        settled &= method() instanceof SparseMethod;
    }

    /** Solves the view as it stands by the general method, within the limits and the counts of the last solve. */
    public void solveView() {
        generalNext = true;
        run();
        stopClock();
    }

    private void run() {
        boolean generalOnly = generalNext;
        generalNext = false;
        // If a listener or a kernel throws, there is no answer.
        end = Termination.BREAKDOWN;
        end = methods.solve(options, generalOnly);
        changed = false;
        settled = limits.reached() == null && end.isAnswer();
    }

    /** Makes {@link #seconds()} cover the work that has followed the solve. */
    public void stopClock() {
        seconds = limits.clock.seconds();
    }

    /** Whether the data and the working set are still those of the last solve. */
    public boolean isUnchanged() {
        return !changed && (isPlaced() || end != Termination.DONE);
    }

    /** The data as the method sees them. */
    public UserData view() {
        return view;
    }

    /** The method of the solve that is running, or else of the last, with its answer. */
    public QpMethod method() {
        return methods.last(options);
    }

    /** The general method, whether or not it has made the last solve. */
    public SparseMethod general() {
        return methods.general(options);
    }

    /** The general method in the state of the last optimum, which no limit keeps it from reaching. */
    public SparseMethod generalAtOptimum() {
        if (!(method() instanceof SparseMethod)) {
            limits.begin(options.limited(options.crash(), Double.POSITIVE_INFINITY, Long.MAX_VALUE));
        }
        limits.lift();
        return methods.generalAtOptimum(options);
    }

    /** Whether the next solve would set out from where the last one ended. */
    public boolean isPlaced() {
        return methods.isPlaced();
    }

    /** Where the next solve would set out from; null if it would start cold. */
    public @Nullable WarmStart nextStart() {
        return methods.nextStart();
    }

    /** How the last solve ended. */
    public Termination end() {
        return end;
    }

    /** What the last solve took over from the one before; not a copy. */
    public Set<QpMethod.Kept> kept() {
        return repeated ? ALL : method().kept();
    }

    /** The limits of the last solve. */
    public Limits limits() {
        return limits;
    }

    /** The counts of the last solve. */
    public WorkCounter counter() {
        return counter;
    }

    /** The time of the last solve. */
    public double seconds() {
        return seconds;
    }

    @Override
    public void close() {
        methods.close();
    }
}

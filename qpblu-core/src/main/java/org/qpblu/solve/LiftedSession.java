package org.qpblu.solve;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.qpblu.check.Answer;
import org.qpblu.control.Termination;
import org.qpblu.data.Change;
import org.qpblu.data.Lifting;
import org.qpblu.data.Segment;
import org.qpblu.start.StartLifting;
import org.qpblu.start.WarmStart;

/** A {@link Session} on the data of a {@link Lifting}, whose changes, starts and answers have the caller's sizes. */
public final class LiftedSession implements AutoCloseable {
    private final Lifting lifting;
    private final Session inner;
    private final @Nullable StartLifting starts;
    private final int n;
    private final int m;

    /** The start of the next solve. It is lifted only then, since its slacks depend on the data. */
    private @Nullable WarmStart given;

    /** The last point, as it is being shifted. */
    private @Nullable WarmStart shifted;

    /** The session must be one on the lifted data. */
    public LiftedSession(Lifting lifting, Session inner) {
        this.lifting = lifting;
        this.inner = inner;
        starts = lifting.isIdentity() ? null : new StartLifting(lifting);
        n = lifting.user.n;
        m = lifting.user.m;
    }

    /** How the caller's problem is lifted. */
    public Lifting lifting() {
        return lifting;
    }

    /** The session on the lifted data. */
    public Session inner() {
        return inner;
    }

    /** Notes a change of the caller's data. */
    public void notice(Change change) {
        lifting.follow(change);
        inner.notice(change);
    }

    /** Starts the next solve from this start, whose arrays are kept, or cold. */
    public void startFrom(@Nullable WarmStart start) {
        given = start;
        inner.startFrom(starts == null ? start : null);
    }

    /** Where the next solve would set out from; null if it would start cold. */
    public @Nullable WarmStart nextStart() {
        if (starts == null) {
            return inner.nextStart();
        }
        if (!inner.isPlaced()) {
            return given;
        }
        WarmStart last = emptyStart();
        copyLastPoint(last);
        return last;
    }

    private WarmStart emptyStart() {
        return new WarmStart(new byte[n + m], new double[n], new double[n + m]);
    }

    /** Moves the next start to the front by one stage. The next solve places it, under the bounds that hold then. */
    @SuppressWarnings("ReferenceEquality")
    public void shift(int stageVariables, int stageRows) {
        WarmStart start;
        if (inner.isPlaced()) {
            shifted = shifted == null ? emptyStart() : shifted;
            start = shifted;
            copyLastPoint(start);
            releaseEqualities(start, true);
        } else {
            start = nextStart();
            if (start == null) {
                return;
            }
            if (start != shifted) {
                releaseEqualities(start, false);
            }
        }
        start.shift(n, stageVariables, stageRows);
        startFrom(start);
    }

    /** An equality is always held, which says nothing of a range that takes its place. */
    private void releaseEqualities(WarmStart start, boolean ofLastSolve) {
        byte[] activity = start.activity();
        for (int k = 0; activity != null && k < activity.length; k++) {
            int carrier = lifting.carrier(k);
            boolean equality = ofLastSolve
                    ? inner.method().wasEquality(carrier)
                    : lifting.lifted.lower[carrier] == lifting.lifted.upper[carrier];
            if (activity[k] == Segment.LOWER && equality) {
                activity[k] = Segment.INSIDE;
            }
        }
    }

    /** Solves, unless the last answer still stands. */
    public Termination solve() {
        if (starts != null && given != null) {
            inner.startFrom(starts.lift(given));
        }
        given = null;
        return inner.solve();
    }

    /** Copies the last point and its multipliers, or its certificate. */
    public void copyAnswer(double[] x, double[] y, double[] z) {
        Answer answer = inner.method().answer();
        System.arraycopy(answer.x(), 0, x, 0, n);
        System.arraycopy(answer.y(), 0, y, 0, m);
        copyBoundMultipliers(z);
    }

    private void copyBoundMultipliers(double[] z) {
        Answer answer = inner.method().answer();
        System.arraycopy(answer.z(), 0, z, 0, n);
        for (int j = 0; starts != null && j < n; j++) {
            if (lifting.hasHiddenRow(j)) {
                z[j] = answer.y()[lifting.carrier(j) - lifting.lifted.n];
            }
        }
    }

    /** The last answer; not always a copy. */
    public Answer answer() {
        if (starts == null) {
            return inner.method().answer();
        }
        Answer answer = new Answer(n, m);
        copyAnswer(answer.x(), answer.y(), answer.z());
        System.arraycopy(inner.method().answer().ray(), 0, answer.ray(), 0, n);
        return answer;
    }

    /** The last working set, as the activities of a {@link WarmStart}. */
    public byte[] activity() {
        if (starts == null) {
            return inner.method().activity();
        }
        byte[] activity = new byte[n + m];
        copyActivity(activity);
        return activity;
    }

    private void copyActivity(byte[] activity) {
        QpMethod method = inner.method();
        double[] x = method.answer().x();
        for (int k = 0; k < n + m; k++) {
            int segment = method.place(lifting.carrier(k));
            int s = lifting.slack(k);
            if (segment == Segment.INSIDE) {
                segment = k < n && method.isWorking(k) ? WarmStart.TEMPORARY : segment;
            } else if (segment != WarmStart.TEMPORARY && s >= 0 && x[s] != x[s + 1]) {
                segment = x[s] > x[s + 1] ? Segment.BELOW : Segment.ABOVE;
            }
            activity[k] = (byte) segment;
        }
    }

    /** Fills a start that has all three arrays. Only an optimum has multipliers. */
    private void copyLastPoint(WarmStart into) {
        Answer answer = inner.method().answer();
        copyActivity(requireNonNull(into.activity()));
        System.arraycopy(answer.x(), 0, requireNonNull(into.x()), 0, n);
        double[] multipliers = requireNonNull(into.multipliers());
        if (inner.end() == Termination.DONE) {
            copyBoundMultipliers(multipliers);
            System.arraycopy(answer.y(), 0, multipliers, n, m);
        } else {
            Arrays.fill(multipliers, 0);
        }
    }

    @Override
    public void close() {
        inner.close();
    }
}

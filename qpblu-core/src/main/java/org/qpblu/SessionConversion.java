package org.qpblu;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qpblu.Solution.Reuse;
import org.qpblu.WorkingSet.Activity;
import org.qpblu.control.Limits;
import org.qpblu.control.Options;
import org.qpblu.control.Termination;
import org.qpblu.data.Lifting;
import org.qpblu.data.Segment;
import org.qpblu.data.UserData;
import org.qpblu.large.Shortcuts;
import org.qpblu.solve.LiftedSession;
import org.qpblu.solve.QpMethod;
import org.qpblu.solve.Session;
import org.qpblu.start.WarmStart;
import org.qpblu.tree.BranchAndBound;

/** Translates between the types of the API and those of a {@link Session}. */
final class SessionConversion {
    /** The activity for each {@link Segment} in order, and then for {@link WarmStart#TEMPORARY}. */
    private static final Activity[] BY_SEGMENT = {
        Activity.INACTIVE, Activity.LOWER, Activity.INACTIVE, Activity.UPPER, Activity.INACTIVE, Activity.TEMPORARY
    };

    private SessionConversion() {}

    /** A session with these options and the listener of the settings. */
    static Session open(UserData data, Options options, Settings settings) {
        Session session = new Session(data, options);
        listen(session, settings);
        return session;
    }

    /** A session with these settings, which sets out from a start or cold. */
    static Session open(UserData data, Settings settings, @Nullable WarmStart start) {
        Session session = open(data, options(settings), settings);
        session.startFrom(start);
        return session;
    }

    /** Like {@link #open(UserData, Settings, WarmStart)}, for data that may have soft constraints. */
    static LiftedSession openLifted(UserData data, Settings settings, @Nullable WarmStart start) {
        Lifting lifting = new Lifting(data);
        LiftedSession session = new LiftedSession(lifting, open(lifting.lifted, options(settings), settings));
        Session inner = session.inner();
        if (data.domains.isEmpty()) {
            inner.offer(Shortcuts::find);
        } else {
            inner.useOnly(new BranchAndBound(inner.view(), inner.counter(), inner.limits()));
        }
        session.startFrom(start);
        return session;
    }

    /** The session for an analysis that knows nothing of hidden variables and rows, unless there are any. */
    static Session unlifted(LiftedSession session, String analysis) {
        if (!session.lifting().user.domains.isEmpty()) {
            throw new IllegalStateException(analysis + " is not available with integer or semi-continuous variables;"
                    + " fix them by their bounds, in a continuous problem");
        }
        if (!session.lifting().isIdentity()) {
            throw new IllegalStateException(analysis + " is not available with soft bounds on variables or with"
                    + " quadratic penalties; use elastic rows, or slack variables of your own");
        }
        return session.inner();
    }

    /** Gives a session new settings, unless they need another one. */
    static boolean adopt(Session session, Settings settings) {
        boolean fits = session.adopt(options(settings));
        if (fits) {
            listen(session, settings);
        }
        return fits;
    }

    private static void listen(Session session, Settings settings) {
        Progress.Listener listener = settings.listener().orElse(null);
        session.limits().setListener(listener == null ? null : new LiveProgress(session, listener));
    }

    static Options options(Settings settings) {
        return new Options(
                settings.tolerance(),
                settings.timeLimit(),
                settings.iterationLimit(),
                switch (settings.crash()) {
                    case AUTO -> Options.Crash.AUTO;
                    case BASIS -> Options.Crash.BASIS;
                    case INTERIOR -> Options.Crash.INTERIOR;
                },
                settings.repair() == Settings.Repair.REGULARIZATION,
                settings.updateLimit(),
                settings.scaling(),
                settings.presolve(),
                settings.convexify(),
                settings.assumeConvex() && !settings.convexify(),
                settings.starts(),
                settings.seed(),
                settings.gap(),
                settings.kernel().orElse(null),
                settings.checkedKernelOptions(),
                settings.profiling());
    }

    /** The status of work in a session that has ended so. */
    static Status status(Termination end, Session session) {
        return status(end, session.method().isGlobal(), session.limits().reached());
    }

    static Status status(Termination end, boolean global, Limits.@Nullable Limit limit) {
        return switch (end) {
            case DONE -> global ? Status.OPTIMAL : Status.LOCAL_OPTIMUM;
            case INFEASIBLE -> Status.INFEASIBLE;
            case UNBOUNDED -> Status.UNBOUNDED;
            default -> limit == null ? Status.NUMERICAL_FAILURE : status(limit);
        };
    }

    private static Status status(Limits.Limit limit) {
        return switch (limit) {
            case TIME -> Status.TIME_LIMIT;
            case ITERATIONS -> Status.ITERATION_LIMIT;
            case CANCELLATION -> Status.CANCELLED;
            case FALLBACK, CUT_OFF -> Status.NUMERICAL_FAILURE;
        };
    }

    static Set<Reuse> reused(Session session) {
        if (session.kept().isEmpty()) {
            return Set.of();
        }
        Set<Reuse> reused = EnumSet.noneOf(Reuse.class);
        for (QpMethod.Kept kept : session.kept()) {
            reused.add(Reuse.valueOf(kept.name()));
        }
        return Collections.unmodifiableSet(reused);
    }

    static WorkingSet workingSet(byte[] activity, int n) {
        return new WorkingSet(activities(activity, 0, n), activities(activity, n, activity.length));
    }

    private static Activity[] activities(byte[] codes, int from, int to) {
        Activity[] activities = new Activity[to - from];
        for (int k = from; k < to; k++) {
            activities[k - from] = BY_SEGMENT[codes[k] - Segment.BELOW];
        }
        return activities;
    }

    /** The multipliers are z followed by y. The arrays are kept. */
    static WarmStart start(WorkingSet set, double @Nullable [] x, double @Nullable [] multipliers) {
        int n = set.variables();
        byte[] activity = new byte[n + set.rows()];
        for (int k = 0; k < activity.length; k++) {
            activity[k] = switch (k < n ? set.variable(k) : set.row(k - n)) {
                case LOWER -> Segment.LOWER;
                case UPPER -> Segment.UPPER;
                case INACTIVE -> Segment.INSIDE;
                case TEMPORARY -> WarmStart.TEMPORARY;
            };
        }
        return new WarmStart(activity, x, multipliers);
    }
}

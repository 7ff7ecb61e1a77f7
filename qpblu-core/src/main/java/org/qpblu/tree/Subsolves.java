package org.qpblu.tree;

import org.qpblu.control.Limits;
import org.qpblu.control.Options;
import org.qpblu.control.Termination;
import org.qpblu.control.WorkCounter;
import org.qpblu.data.UserData;
import org.qpblu.solve.Session;

/** Runs the convex problems of a search within the limits of the whole solve, and adds up their counts. */
record Subsolves(Options options, WorkCounter counter, Limits limits) {
    Session open(UserData data) {
        Session session = new Session(data, options.forNodes(limits.clock.remaining(options.timeLimit())));
        session.limits().setListener(() -> {
            limits.beginAttempt();
            return limits.allows(session.limits().stage());
        });
        return session;
    }

    Termination solve(Session session) {
        Termination end = session.solve();
        counter.addPart(session.counter());
        return end;
    }

    boolean mustStop() {
        return limits.mustStop();
    }

    /** Whether the search may solve another node; if so, it is counted. */
    boolean allowsNode() {
        if (limits.mustStop() || !limits.asksListener()) {
            return false;
        }
        counter.record(WorkCounter.Event.NODE);
        return true;
    }
}

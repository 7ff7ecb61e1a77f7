package org.qpblu.solve;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qpblu.control.Limits;
import org.qpblu.control.WorkCounter;
import org.qpblu.data.Change;
import org.qpblu.data.UserData;

/**
 * A method for problems of one structure, which it reduces to smaller ones that have sessions of their own. An end that
 * is neither an answer nor a limit leaves the problem to the other methods.
 */
public interface Shortcut extends QpMethod {
    /** Knows the structures. */
    @FunctionalInterface
    interface Finder {
        /** A shortcut for the data as they are now, for a solve that has no start if it is cold; null if none suits. */
        @Nullable
        Shortcut find(UserData data, boolean cold, WorkCounter counter, Limits limits);
    }

    /** Whether it should make the next solve too, after these changes. */
    boolean follows(Set<Change> changes);

    /** The session of the smaller problem that is being solved, or else of the last. */
    Session part();

    /** The share of its diagonal that H has been shown to need, at most, to be convex; NaN if it was not tested. */
    double convexitySlack();
}

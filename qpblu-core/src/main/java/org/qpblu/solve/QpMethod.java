package org.qpblu.solve;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qpblu.check.Answer;
import org.qpblu.check.OptimalityCheck;
import org.qpblu.control.Options;
import org.qpblu.control.Termination;
import org.qpblu.data.Change;
import org.qpblu.data.Segment;
import org.qpblu.data.Vectors;
import org.qpblu.start.WarmStart;

/** A way to solve one problem of a fixed size, again and again as its data change. */
public interface QpMethod extends AutoCloseable {
    /** What a solve can take over from the one before. */
    enum Kept {
        SCALING,
        WORKING_SET,
        ANALYSIS,
        FACTORS
    }

    /** Makes the next solve set out from this start, or cold, and not from where the last one ended. */
    void startFrom(@Nullable WarmStart start);

    /** Where the next solve would set out from; null if it would start cold. */
    @Nullable
    WarmStart nextStart();

    /** A copy of where the last solve ended. Only an optimum has multipliers. */
    default WarmStart lastPoint(boolean optimal) {
        Answer last = answer();
        byte[] activity = activity();
        double[] multipliers = optimal ? Vectors.joined(last.z(), last.y()) : new double[activity.length];
        return new WarmStart(activity, last.x().clone(), multipliers);
    }

    /** Solves after these changes of the data. An answer has passed the check. */
    Termination solve(Set<Change> changes, Options options);

    /** The last point and its multipliers, or its certificate. */
    Answer answer();

    /** What the check found of that answer. */
    OptimalityCheck check();

    /** The objective of that answer. */
    default double objective() {
        return check().objective();
    }

    /** What the objective cannot be better than, if the method has searched for that; otherwise NaN. */
    default double bound() {
        return Double.NaN;
    }

    /** The last working set, as the activities of a {@link WarmStart}. */
    byte[] activity();

    /** The {@link Segment} on which constraint k has ended. */
    int segment(int k);

    /** The same, or {@link WarmStart#TEMPORARY} if it is held between its bounds. */
    default byte place(int k) {
        return (byte) (segment(k) == Segment.INSIDE && isWorking(k) ? WarmStart.TEMPORARY : segment(k));
    }

    /** Whether constraint k is in the last working set. */
    boolean isWorking(int k);

    /** Whether constraint k was an equality in the last solve. */
    boolean wasEquality(int k);

    /** Whether the next solve would set out from where the last one ended. */
    boolean isPlaced();

    /** Whether the last optimum is proven to be global. */
    boolean isGlobal();

    /** Whether the last optimum is proven to be strict. */
    boolean isProvenStrict();

    /** What has been added to the diagonal of H on request. */
    double hessianShift();

    /** What the last solve took over; not a copy. */
    Set<Kept> kept();

    @Override
    void close();
}

package org.qpblu.tree;

import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.qpblu.check.Answer;
import org.qpblu.check.Certificates;
import org.qpblu.check.OptimalityCheck;
import org.qpblu.control.Limits;
import org.qpblu.control.Options;
import org.qpblu.control.Termination;
import org.qpblu.control.WorkCounter;
import org.qpblu.data.Change;
import org.qpblu.data.Segment;
import org.qpblu.data.UserData;
import org.qpblu.solve.QpMethod;
import org.qpblu.start.WarmStart;

/**
 * Solves a problem with discrete variables. A later solve tries the integer values of the last answer first, and keeps
 * its pseudo-costs.
 */
public final class BranchAndBound implements QpMethod {
    /** The open nodes may take so many bytes, and their saved starts as many again. */
    private static final long MEMORY = 64L << 20;

    private final UserData data;
    private final UserData fixed;
    private final WorkCounter counter;
    private final Limits limits;
    private final long memory;
    private final Answer answer;
    private final OptimalityCheck check;
    private final byte[] activity;
    private PseudoCosts costs = new PseudoCosts(0);
    private @Nullable WarmStart given;
    private @Nullable Search running;
    private double objective;
    private double bound;
    private boolean placed;
    private boolean guided;

    /** The method for these data, within the counts and the limits of a session. */
    public BranchAndBound(UserData data, WorkCounter counter, Limits limits) {
        this(data, counter, limits, MEMORY);
    }

    /** The same with so many bytes for the open nodes. */
    public BranchAndBound(UserData data, WorkCounter counter, Limits limits, long memory) {
        this.data = data;
        this.counter = counter;
        this.limits = limits;
        this.memory = memory;
        fixed = data.view();
        answer = new Answer(data.n, data.m);
        check = new OptimalityCheck(fixed, answer);
        activity = new byte[data.n + data.m];
    }

    @Override
    public Termination solve(Set<Change> changes, Options options) {
        if (data.dualRegularization > 0) {
            throw new IllegalStateException("dual regularization is not available with integer variables");
        }
        Subsolves subsolves = new Subsolves(options, counter, limits);
        Formulation form = new Formulation(data);
        costs = costs.size() == form.integers.length ? costs : new PseudoCosts(form.integers.length);
        try (Incumbent incumbent = new Incumbent(data, form, subsolves)) {
            Convexification.apply(form, subsolves);
            try (Search search = new Search(form, subsolves, incumbent, costs, memory)) {
                double[] guide = placed ? answer.x() : given == null ? null : given.x();
                guided = guide != null;
                running = search;
                search.run(form.root(), guide);
                return conclude(search, incumbent, options.tolerance());
            } finally {
                running = null;
            }
        }
    }

    private Termination conclude(Search search, Incumbent incumbent, double tolerance) {
        objective = incumbent.objective();
        bound = search.bound();
        given = null;
        placed = incumbent.exists();
        fixed.mirror(placed ? incumbent.fixed : data);
        if (placed) {
            answer.copyFrom(incumbent.answer);
            System.arraycopy(incumbent.activity, 0, activity, 0, activity.length);
        } else {
            answer.copyFrom(search.rootAnswer);
            answer.clearMultipliers();
            Arrays.fill(activity, (byte) Segment.INSIDE);
        }
        boolean optimal = check.isOptimal(tolerance);
        if (objective == Double.NEGATIVE_INFINITY) {
            return Certificates.isRay(data, answer.x(), answer.ray()) ? Termination.UNBOUNDED : Termination.BREAKDOWN;
        }
        if (bound == Double.POSITIVE_INFINITY) {
            keepCertificate(search.rootAnswer);
            return Termination.INFEASIBLE;
        }
        if (placed && optimal && bound >= incumbent.cutOff()) {
            return Termination.DONE;
        }
        return limits.reached() == null ? Termination.BREAKDOWN : Termination.LIMIT;
    }

    /** Only an infeasible relaxation has one. Otherwise the proof is the search, and the multipliers are zero. */
    private void keepCertificate(Answer root) {
        System.arraycopy(root.y(), 0, answer.y(), 0, data.m);
        if (!data.domains.semi().isEmpty() || Certificates.contradiction(data, answer.y(), answer.z()) == 0) {
            answer.clearMultipliers();
        }
    }

    /** That of the best integer point, during a solve too; infinite if there is none. */
    @Override
    public double objective() {
        double least = running == null ? objective : running.objective();
        return least == Double.NEGATIVE_INFINITY && running == null ? check.objective() : data.sense * least;
    }

    /** What no integer point can beat, during a solve too. */
    @Override
    public double bound() {
        return data.sense * (running == null ? bound : running.bound());
    }

    @Override
    public void startFrom(@Nullable WarmStart start) {
        given = start;
        placed = false;
    }

    @Override
    public @Nullable WarmStart nextStart() {
        return placed ? lastPoint(false) : given;
    }

    @Override
    public Answer answer() {
        return answer;
    }

    @Override
    public OptimalityCheck check() {
        return check;
    }

    @Override
    public byte[] activity() {
        return activity.clone();
    }

    @Override
    public int segment(int k) {
        return activity[k] == WarmStart.TEMPORARY ? Segment.INSIDE : activity[k];
    }

    @Override
    public boolean isWorking(int k) {
        return activity[k] != Segment.INSIDE;
    }

    @Override
    public boolean wasEquality(int k) {
        return fixed.lower[k] == fixed.upper[k];
    }

    @Override
    public boolean isPlaced() {
        return placed;
    }

    @Override
    public boolean isGlobal() {
        return true;
    }

    @Override
    public boolean isProvenStrict() {
        return false;
    }

    @Override
    public double hessianShift() {
        return 0;
    }

    @Override
    public Set<Kept> kept() {
        return guided ? Set.of(Kept.WORKING_SET) : Set.of();
    }

    @Override
    public void close() {
        // Each solve closes its own sessions.
    }
}

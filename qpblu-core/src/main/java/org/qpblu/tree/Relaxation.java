package org.qpblu.tree;

import java.util.ArrayDeque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qpblu.activeset.Checkpoint;
import org.qpblu.check.Answer;
import org.qpblu.check.OptimalityCheck;
import org.qpblu.control.Limits;
import org.qpblu.control.Termination;
import org.qpblu.data.Change;
import org.qpblu.data.Matrices;
import org.qpblu.data.UserData;
import org.qpblu.data.Vectors;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.matrix.Triplets;
import org.qpblu.solve.QpMethod;
import org.qpblu.solve.Session;
import org.qpblu.solve.SparseMethod;
import org.qpblu.start.WarmStart;

/** Solves the continuous relaxation of one node after another, each by dual steps from where an earlier one ended. */
final class Relaxation implements AutoCloseable {
    /** How a solve ended. All but the last two have passed the check. */
    enum Outcome {
        OPTIMAL,
        CUT_OFF,
        INFEASIBLE,
        UNBOUNDED,
        FAILED,
        STOPPED
    }

    /** Where a solve ended: a checkpoint of the general method, or the working set of the dense one. */
    static final class Start {
        private @Nullable Checkpoint checkpoint;
        private @Nullable WarmStart workingSet;
        private boolean general;
    }

    /** What a {@link Start} takes for each constraint. */
    private static final int START_BYTES = 26;

    private final Formulation form;
    private final Subsolves subsolves;

    private final ArrayDeque<Start> spare = new ArrayDeque<>();
    private UserData data;
    private Session session;
    private long room;
    private double bound;

    /** The starts that it hands out take no more than so many bytes together. */
    Relaxation(Formulation form, Subsolves subsolves, long bytes) {
        this.form = form;
        this.subsolves = subsolves;
        data = form.data.view();
        data.lower = data.lower.clone();
        data.upper = data.upper.clone();
        session = subsolves.open(data);
        room = Math.max(2, bytes / (START_BYTES * (data.n + data.m + 1L)));
    }

    /** The relaxation, with its cuts and the bounds of the last node. */
    UserData data() {
        return data;
    }

    /** Replaces the objective, and solves a node. */
    Outcome solveWith(SymmetricMatrix hessian, double[] cost, Node node) {
        data.hessian = hessian;
        data.cost = cost;
        session.notice(Change.HESSIAN);
        session.notice(Change.COST);
        return solveAfresh(node);
    }

    /**
     * Takes the chosen cuts of a list that begins with those that it has, and solves a node. No start may have been
     * saved yet.
     */
    Outcome solveWith(List<Cut> cuts, int[] chosen, Node node) {
        int n = data.n;
        int m = form.data.m;
        Triplets a = Matrices.entries(form.data.rows);
        for (int c = 0; c < chosen.length; c++) {
            Cut cut = cuts.get(chosen[c]);
            for (int e = 0; e < cut.variables().length; e++) {
                a.add(m + c, cut.variables()[e], cut.entries()[e]);
            }
        }
        UserData next = new UserData(data.hessian, a.toMatrix(m + chosen.length, n), false);
        next.cost = data.cost;
        next.offset = data.offset;
        next.updates = data.updates;
        next.lower = Vectors.padded(form.data.lower, chosen.length, Double.NEGATIVE_INFINITY);
        next.upper = Vectors.joined(
                form.data.upper,
                IntStream.of(chosen).mapToDouble(c -> cuts.get(c).limit()).toArray());
        System.arraycopy(data.weight, 0, next.weight, 0, n + m);
        int[] rows = IntStream.concat(
                        IntStream.range(0, m), IntStream.of(chosen).map(c -> m + c < data.m ? m + c : -1))
                .toArray();
        WarmStart start = session.nextStart();
        session.close();
        data = next;
        session = subsolves.open(next);
        session.startFrom(
                start == null ? null : start.moved(n, IntStream.range(0, n).toArray(), rows));
        return solve(node, Double.POSITIVE_INFINITY);
    }

    /** Solves a node, or stops once its objective is proven to reach the cut-off. */
    Outcome solve(Node node, double cutOff) {
        return solve(node, cutOff, true);
    }

    /** Solves a node that no earlier solve is near to, by any route. */
    Outcome solveAfresh(Node node) {
        return solve(node, Double.POSITIVE_INFINITY, false);
    }

    private Outcome solve(Node node, double cutOff, boolean near) {
        form.writeBounds(node, data.lower, data.upper);
        session.notice(Change.BOUNDS);
        session.limits().setCutOff(cutOff, near);
        Termination end = subsolves.solve(session);
        bound = Double.NEGATIVE_INFINITY;
        if (end == Termination.DONE) {
            OptimalityCheck check = session.method().check();
            bound = session.limits().provenBound();
            bound = Double.isNaN(bound) ? check.objective() - check.error() * check.objectiveSize() : bound;
            return Outcome.OPTIMAL;
        }
        if (end.isAnswer()) {
            bound = end == Termination.INFEASIBLE ? Double.POSITIVE_INFINITY : bound;
            return end == Termination.INFEASIBLE ? Outcome.INFEASIBLE : Outcome.UNBOUNDED;
        }
        if (session.limits().reached() == Limits.Limit.CUT_OFF) {
            bound = session.limits().provenBound();
            return Outcome.CUT_OFF;
        }
        return subsolves.mustStop() ? Outcome.STOPPED : Outcome.FAILED;
    }

    /** What the last solve has proven of the objective. */
    double bound() {
        return bound;
    }

    /** Its point and multipliers, or its certificate; not a copy. */
    Answer answer() {
        return session.method().answer();
    }

    /** Saves where the last solve ended; null if there is no room, or nothing to save. */
    @Nullable
    Start save() {
        if (!session.isPlaced() || (spare.isEmpty() && room == 0)) {
            return null;
        }
        room -= spare.isEmpty() ? 1 : 0;
        Start start = spare.isEmpty() ? new Start() : spare.pop();
        QpMethod method = session.method();
        start.general = method instanceof SparseMethod;
        if (!start.general) {
            start.workingSet = new WarmStart(method.activity(), null, null);
        } else if (start.checkpoint == null) {
            start.checkpoint = session.general().checkpoint();
        } else {
            start.checkpoint.save();
        }
        return start;
    }

    /** Makes the next solve set out from a start, if there is one. */
    void restore(@Nullable Start start) {
        if (start != null && start.general && start.checkpoint != null) {
            session.restore(start.checkpoint);
        } else if (start != null) {
            session.startFrom(start.workingSet);
        }
    }

    /** Takes back a start that is no longer needed. */
    void release(@Nullable Start start) {
        if (start != null) {
            spare.push(start);
        }
    }

    @Override
    public void close() {
        session.close();
    }
}

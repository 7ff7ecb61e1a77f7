package org.qpblu.tree;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.qpblu.check.Answer;
import org.qpblu.control.Termination;
import org.qpblu.data.UserData;
import org.qpblu.tree.Relaxation.Outcome;

/**
 * The tree. It takes the open node with the best bound and dives from there, since a child starts from its parent's
 * factors. Every part of the problem stays open, or is closed with a bound that has passed the check.
 */
final class Search implements AutoCloseable {
    /** A dive ends after so many nodes, and two more for each integer variable. */
    private static final int LEAST_DIVE = 50;

    private final Formulation form;
    private final Subsolves subsolves;
    private final Incumbent incumbent;
    private final PseudoCosts costs;
    private final Relaxation relaxation;
    private final Propagation propagation;
    private final Branching branching;
    private final OpenNodes open;
    private final double[] values;
    private final long bytes;

    /** The relaxation of the root, or its certificate. */
    final Answer rootAnswer;

    private @Nullable Node current;
    private double @Nullable [] guide;
    private double closedBound = Double.POSITIVE_INFINITY;
    private int depth;
    private boolean firstOnly;

    /** A search whose open nodes, and whose saved starts, each take no more than so many bytes. */
    Search(Formulation form, Subsolves subsolves, Incumbent incumbent, PseudoCosts costs, long bytes) {
        this.form = form;
        this.subsolves = subsolves;
        this.incumbent = incumbent;
        this.costs = costs;
        this.bytes = bytes;
        relaxation = new Relaxation(form, subsolves, bytes);
        propagation = new Propagation(form);
        branching = new Branching(form, relaxation, propagation, incumbent, costs);
        open = new OpenNodes(form.integers.length, bytes);
        values = new double[form.integers.length];
        rootAnswer = new Answer(form.data.n, form.data.m);
    }

    /**
     * Searches below a node until nothing is open or a limit is reached.
     *
     * @param start a point whose integer values are tried first, and leant towards until there is a solution
     */
    void run(Node root, double @Nullable [] start) {
        if (start != null) {
            guide = new double[values.length];
            form.readIntegers(start, guide);
        }
        current = root;
        current = prepare(root) ? root : null;
        while (!subsolves.mustStop() && !isOver() && (current != null || (current = resume()) != null)) {
            Node node = current;
            current = propagation.narrow(node) ? expand(node, solve(node)) : null;
            // Where integer variables have no bounds, a dive need never end.
            if (current != null && ++depth > LEAST_DIVE + 2 * values.length) {
                open.add(current);
                current = null;
            }
        }
    }

    private boolean isOver() {
        return incumbent.objective() == Double.NEGATIVE_INFINITY || (firstOnly && incumbent.exists());
    }

    /** Solves and strengthens the relaxation of the root. Returns false if that holds no integer point. */
    private boolean prepare(Node root) {
        if (Arrays.stream(form.integers).anyMatch(j -> form.data.lower[j] > form.data.upper[j])) {
            return false;
        }
        if (subsolves.mustStop()) {
            // The limit may have cut short the test of convexity, without which there is no bound.
            return true;
        }
        // The plain relaxation comes first, for it alone can give the caller a certificate.
        Node whole = root.copy();
        Outcome outcome = relaxation.solveAfresh(whole);
        rootAnswer.copyFrom(relaxation.answer());
        root.bound = relaxation.bound();
        if (outcome == Outcome.INFEASIBLE || !propagation.narrowRoot(root)) {
            return false;
        }
        if (guide != null && outcome != Outcome.STOPPED) {
            incumbent.offer(guide, root);
        }
        if (outcome == Outcome.OPTIMAL) {
            Strengthening.apply(form, relaxation, whole, subsolves);
        }
        return true;
    }

    double objective() {
        return incumbent.objective();
    }

    /** No integer point has a lower objective. */
    double bound() {
        double least = Math.min(Math.min(closedBound, open.bound()), current == null ? closedBound : current.bound);
        return Math.min(incumbent.lifted(least), incumbent.objective());
    }

    /** The best open node that is still worth solving, with its start restored. */
    private @Nullable Node resume() {
        depth = 0;
        for (Node node; (node = open.take()) != null; ) {
            boolean closed = closes(node.bound);
            relaxation.restore(closed ? null : node.start);
            relaxation.release(node.start);
            node.start = null;
            if (!closed) {
                return node;
            }
        }
        return null;
    }

    /** Whether a part with this bound is not worth searching. If so, it now counts as closed. */
    private boolean closes(double bound) {
        closedBound = bound >= incumbent.cutOff() ? Math.min(closedBound, bound) : closedBound;
        return bound >= incumbent.cutOff();
    }

    private Outcome solve(Node node) {
        Outcome outcome = subsolves.allowsNode() ? relaxation.solve(node, incumbent.cutOff()) : Outcome.STOPPED;
        if (outcome != Outcome.STOPPED) {
            if (node.branched >= 0) {
                costs.learn(node.branched, node.move, relaxation.bound() - node.parentBound);
            }
            node.branched = -1;
            node.bound = Math.max(node.bound, relaxation.bound());
        }
        return outcome;
    }

    /** Deals with a node whose relaxation has ended so, and returns the one to go on with, if any. */
    private @Nullable Node expand(Node node, Outcome outcome) {
        if (outcome == Outcome.STOPPED) {
            return node;
        }
        if (closes(node.bound)) {
            return null;
        }
        form.readIntegers(relaxation.answer().x(), values);
        for (int p = 0; p < values.length; p++) {
            values[p] = Math.max(node.lower[p], Math.min(node.upper[p], Double.isFinite(values[p]) ? values[p] : 0));
        }
        if (outcome == Outcome.UNBOUNDED) {
            return followRay(node);
        }
        if (outcome == Outcome.OPTIMAL) {
            narrowByMultipliers(node);
        }
        int p = branching.choose(node, values, outcome == Outcome.OPTIMAL);
        if (p == Branching.NARROWED) {
            closes(branching.childBounds[0]);
            return node;
        }
        return p == Branching.NONE ? complete(node) : split(node, p);
    }

    /**
     * The data are rational, so a ray of the relaxation leads from any integer point of the node through others without
     * end, unless it needs a switch on that may be off. Such a point is looked for, near the origin.
     */
    private @Nullable Node followRay(Node node) {
        double[] ray = relaxation.answer().ray();
        for (int s = 0; s < form.switched.length; s++) {
            int p = form.place[form.switchVariable(s)];
            if (ray[form.switched[s]] != 0 && node.lower[p] < node.upper[p]) {
                Arrays.fill(branching.childBounds, node.bound);
                return split(node, p);
            }
        }
        UserData distance = form.distanceFromOrigin();
        Formulation nearest = new Formulation(distance);
        try (Incumbent point = new Incumbent(distance, nearest, subsolves);
                Search search = new Search(nearest, subsolves, point, new PseudoCosts(values.length), bytes)) {
            search.firstOnly = true;
            search.run(node.copy(), null);
            if (point.exists()) {
                incumbent.keepRay(point, ray);
            } else if (search.bound() < Double.POSITIVE_INFINITY) {
                closedBound = Double.NEGATIVE_INFINITY;
            }
        }
        return null;
    }

    /** The objective is convex, so it rises at least by the multiplier for each step off a bound. */
    private void narrowByMultipliers(Node node) {
        double[] z = relaxation.answer().z();
        double room = incumbent.cutOff() - relaxation.bound();
        for (int p = 0; p < values.length; p++) {
            double slope = Math.abs(z[form.integers[p]]);
            boolean atLower = z[form.integers[p]] > 0;
            if (slope * (node.upper[p] - node.lower[p]) > room
                    && Double.isFinite((atLower ? node.lower : node.upper)[p])) {
                double steps = Math.floor(room / slope);
                if (closes(relaxation.bound() + slope * (steps + 1))) {
                    (atLower ? node.upper : node.lower)[p] = atLower ? node.lower[p] + steps : node.upper[p] - steps;
                }
            }
        }
    }

    /** For a node whose values are all nearly whole. If rounding them costs too much, it is split all the same. */
    private @Nullable Node complete(Node node) {
        Termination end = incumbent.offer(values, node);
        if (subsolves.mustStop()) {
            return node;
        }
        if (closes(node.bound)) {
            return null;
        }
        int furthest = -1;
        for (int p = 0; p < values.length; p++) {
            if (node.lower[p] < node.upper[p] && (furthest < 0 || offWhole(p) > offWhole(furthest))) {
                furthest = p;
            }
        }
        if (furthest < 0) {
            // A failure leaves its bound for good, which keeps the status from being optimal unless it is beaten.
            closedBound = end.isAnswer() ? closedBound : Math.min(closedBound, node.bound);
            return null;
        }
        Arrays.fill(branching.childBounds, node.bound);
        return split(node, furthest);
    }

    private double offWhole(int p) {
        return Math.abs(values[p] - Math.rint(values[p]));
    }

    /** Leaves one child open, and returns the other. */
    private Node split(Node node, int p) {
        double value = values[p];
        double last = Math.min(Math.floor(value), node.upper[p] - 1);
        boolean up = guide != null && !incumbent.exists() ? guide[p] > last : value - last >= 0.5;
        Node other = node.copy();
        other.branch(p, last, !up, value);
        other.bound = branching.childBounds[up ? 0 : 1];
        other.start = relaxation.save();
        open.add(other);
        node.branch(p, last, up, value);
        node.bound = branching.childBounds[up ? 1 : 0];
        return node;
    }

    @Override
    public void close() {
        relaxation.close();
    }
}

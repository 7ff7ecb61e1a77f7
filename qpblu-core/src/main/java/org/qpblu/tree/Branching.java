package org.qpblu.tree;

import org.jspecify.annotations.Nullable;
import org.qpblu.tree.Relaxation.Outcome;

/**
 * Chooses the variable to branch on, by the product of the gains of its two children. They are solved until its
 * pseudo-costs can be trusted: Achterberg, Koch and Martin, "Branching rules revisited".
 */
final class Branching {
    /** A value this near to a whole number is not worth branching on. No answer rests on that. */
    static final double WHOLE = 1e-6;

    /** What {@link #choose} returns if all values are whole, and if it has narrowed the node instead. */
    static final int NONE = -1;

    static final int NARROWED = -2;

    /** Pseudo-costs are trusted after so many moves each way. More trials save fewer nodes than they cost. */
    private static final int RELIABLE = 1;

    /** The trials end after so many in a row that have found nothing better. */
    private static final int LOOKAHEAD = 4;

    /** A gain counts for at least this share of the mean, so that the other child still decides. */
    private static final double LEAST_GAIN = 1e-6;

    /** The bounds that the trials have proven for the children of the choice, down and then up. */
    final double[] childBounds = new double[2];

    private final Relaxation relaxation;
    private final Propagation propagation;
    private final Incumbent incumbent;
    private final PseudoCosts costs;
    private final Node child;
    private final double[] scores;
    private final double[] tried = new double[2];

    Branching(
            Formulation form, Relaxation relaxation, Propagation propagation, Incumbent incumbent, PseudoCosts costs) {
        this.relaxation = relaxation;
        this.propagation = propagation;
        this.incumbent = incumbent;
        this.costs = costs;
        child = form.root();
        scores = new double[form.integers.length];
    }

    /**
     * The place of the variable, for a node whose relaxation has just been solved and has these values. After {@link
     * #NARROWED}, the first of {@link #childBounds} is that of the part that was cut off.
     */
    int choose(Node node, double[] values, boolean mayTry) {
        for (int p = 0; p < values.length; p++) {
            double down = Math.floor(values[p]) - values[p];
            boolean open = down < -WHOLE && down > WHOLE - 1 && node.lower[p] < node.upper[p];
            scores[p] = open ? score(costs.gain(p, down), costs.gain(p, down + 1)) : -1;
        }
        Relaxation.Start start = null;
        int choice = NONE;
        double best = -1;
        for (int idle = 0, p; idle < LOOKAHEAD && (p = likeliest()) >= 0; idle++) {
            double score = scores[p];
            scores[p] = -1;
            tried[0] = node.bound;
            tried[1] = node.bound;
            if (mayTry && costs.experience(p) < RELIABLE) {
                start = start == null ? relaxation.save() : start;
                if (!survivesTrial(node, p, values[p], start)) {
                    choice = NARROWED;
                    break;
                }
                score = score(tried[0] - node.bound, tried[1] - node.bound);
            }
            if (score > best) {
                best = score;
                choice = p;
                idle = -1;
                System.arraycopy(tried, 0, childBounds, 0, 2);
            }
        }
        relaxation.release(start);
        return choice;
    }

    /** The open variable with the best score that has not been looked at; -1 if there is none. */
    private int likeliest() {
        int best = -1;
        for (int p = 0; p < scores.length; p++) {
            best = scores[p] >= 0 && (best < 0 || scores[p] > scores[best]) ? p : best;
        }
        return best;
    }

    private double score(double down, double up) {
        double mean = costs.mean();
        return Math.max(down / mean, LEAST_GAIN) * Math.max(up / mean, LEAST_GAIN);
    }

    /** Solves both children. If one is cut off, the node becomes the other. */
    private boolean survivesTrial(Node node, int p, double value, Relaxation.@Nullable Start start) {
        for (int side = 0; side < 2; side++) {
            child.copyFrom(node);
            child.branch(p, Math.floor(value), side == 1, value);
            double bound = Double.POSITIVE_INFINITY;
            if (propagation.narrow(child)) {
                Outcome outcome = relaxation.solve(child, incumbent.cutOff());
                bound = Math.max(relaxation.bound(), node.bound);
                if (outcome == Outcome.OPTIMAL || outcome == Outcome.CUT_OFF) {
                    costs.learn(p, child.move, bound - node.bound);
                }
                relaxation.restore(start);
            }
            tried[side] = bound;
            if (bound >= incumbent.cutOff()) {
                childBounds[0] = bound;
                node.branch(p, Math.floor(value), side == 0, value);
                return false;
            }
        }
        return true;
    }
}

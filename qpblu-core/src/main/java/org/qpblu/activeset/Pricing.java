package org.qpblu.activeset;

import java.util.Arrays;

/**
 * Chooses among the following entries of a side that are out of range, by Devex weights (Harris, "Pivot selection
 * methods of the Devex LP code"). It keeps a list of them, so that a choice need not look at every constraint.
 */
final class Pricing {
    /** A weight that is off by this factor counts as wrong, and so many wrong ones start a new reference frame. */
    private static final double WRONG_FACTOR = 9;

    private static final int MOST_WRONG = 10;

    private final int[] list;
    private final boolean[] listed;
    private final boolean[] reference;
    private final double[] weight;
    private int count;
    private int wrong;
    private double chosenWeight;

    Pricing(int size) {
        list = new int[size];
        listed = new boolean[size];
        reference = new boolean[size];
        weight = new double[size];
    }

    /** Lists the violations afresh, and returns how many there are. */
    int rebuild(RangedVector side) {
        for (int c = 0; c < count; c++) {
            listed[list[c]] = false;
        }
        count = side.listViolations(list, 0);
        for (int c = 0; c < count; c++) {
            listed[list[c]] = true;
        }
        return count;
    }

    /** Makes the entries that now follow the reference frame. */
    void resetWeights(RangedVector side) {
        Arrays.fill(weight, 1);
        for (int k = 0; k < list.length; k++) {
            reference[k] = side.follows(k);
        }
        wrong = 0;
    }

    /** The number of violations at the last choice. */
    int violations() {
        return count;
    }

    /** The steepest violation, or -1. */
    int choose(RangedVector side) {
        int best = -1;
        double steepest = 0;
        int kept = 0;
        for (int c = 0; c < count; c++) {
            int k = list[c];
            double violation = side.violation(k);
            if (violation > side.tolerance(k) && side.follows(k)) {
                list[kept++] = k;
                if (violation * violation > steepest * weight[k] || best < 0) {
                    steepest = violation * violation / weight[k];
                    best = k;
                }
            } else {
                listed[k] = false;
            }
        }
        count = kept;
        return best;
    }

    /** Takes the exact weight of the chosen s from its direction, whose rates on the other side are given. */
    void measure(int s, RangedVector side, RangedVector other) {
        double exact = reference[s] ? 1 : 0;
        for (int e = 0; e < other.count; e++) {
            exact += reference[other.moved[e]] ? other.rate[e] * other.rate[e] : 0;
        }
        chosenWeight = Math.max(exact, 1);
        if (weight[s] > WRONG_FACTOR * chosenWeight && ++wrong > MOST_WRONG) {
            resetWeights(side);
            chosenWeight = 1;
        }
        weight[s] = chosenWeight;
    }

    /** Makes s less attractive by a factor. */
    void discourage(int s, double factor) {
        weight[s] *= factor;
    }

    /** Notes that k has begun to follow. */
    void enter(int k, RangedVector side) {
        weight[k] = 1;
        notice(k, side);
    }

    void notice(int k, RangedVector side) {
        if (!listed[k] && side.violation(k) > side.tolerance(k)) {
            listed[k] = true;
            list[count++] = k;
        }
    }

    /**
     * Advances the side. Each direction gains that of the chosen constraint times its rate over {@code pivot}; an
     * infinite pivot leaves the weights alone.
     */
    void advance(RangedVector side, double step, double pivot) {
        double factor = chosenWeight / (pivot * pivot);
        for (int e = 0; e < side.count; e++) {
            int k = side.moved[e];
            double rate = side.rate[e];
            side.value[k] += step * rate;
            double inherited = factor * rate * rate;
            if (inherited > weight[k]) {
                weight[k] = inherited;
            }
            notice(k, side);
        }
    }
}

package org.qpblu.tree;

/** The mean gain of the bound for each unit that branching has moved a variable, downwards and upwards. */
final class PseudoCosts {
    private final double[] sums;
    private final int[] counts;
    private double total;
    private long seen;

    PseudoCosts(int integers) {
        sums = new double[2 * integers];
        counts = new int[sums.length];
    }

    int size() {
        return sums.length / 2;
    }

    /** Notes what a move of variable p has gained. */
    void learn(int p, double move, double gain) {
        if (Double.isFinite(gain) && Math.abs(move) > Branching.WHOLE) {
            int at = 2 * p + (move > 0 ? 1 : 0);
            double rate = Math.max(gain, 0) / Math.abs(move);
            sums[at] += rate;
            counts[at]++;
            total += rate;
            seen++;
        }
    }

    /** What a move is expected to gain; for a variable that has not been tried, what the others did. */
    double gain(int p, double move) {
        int at = 2 * p + (move > 0 ? 1 : 0);
        return Math.abs(move) * (counts[at] > 0 ? sums[at] / counts[at] : mean());
    }

    double mean() {
        return total > 0 ? total / seen : 1;
    }

    /** How often the rarer of the two moves of variable p has been seen. */
    int experience(int p) {
        return Math.min(counts[2 * p], counts[2 * p + 1]);
    }
}

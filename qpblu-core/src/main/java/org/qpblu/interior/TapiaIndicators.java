package org.qpblu.interior;

import java.util.Arrays;

/**
 * Tells which sides of an interior iterate will be active. As mu falls, s/z falls with it on an active side and rises
 * on any other, whatever their scales. The comparison is with the latest iterate at which mu was much larger, so that
 * one poor step cannot upset it.
 */
final class TapiaIndicators {
    private static final double SPAN = 8;

    /** A ratio that has moved by less than this factor shows no trend. */
    private static final double CLEAR = 2;

    private final boolean[] active;
    private double[] older;
    private double[] recent;
    private double[] current;
    private double olderMu;
    private double recentMu;
    private double currentMu;
    private int undecided;

    TapiaIndicators(int sides) {
        active = new boolean[sides];
        older = new double[sides];
        recent = new double[sides];
        current = new double[sides];
    }

    void reset() {
        olderMu = 0;
        recentMu = 0;
        currentMu = 0;
        Arrays.fill(active, false);
    }

    /**
     * Takes note of a new iterate.
     *
     * @param balance the size of a typical multiplier over that of a typical value
     */
    void observe(double[] s, double[] z, double mu, double balance) {
        double[] spare = current;
        if (currentMu >= SPAN * mu) {
            spare = older;
            older = current;
            olderMu = currentMu;
            recentMu = 0;
        } else if (recentMu >= SPAN * mu) {
            spare = older;
            older = recent;
            olderMu = recentMu;
            recent = current;
            recentMu = currentMu;
        } else if (recentMu < currentMu) {
            spare = recent;
            recent = current;
            recentMu = currentMu;
        }
        current = spare;
        currentMu = mu;
        classify(s, z, balance, olderMu >= SPAN * mu);
    }

    private void classify(double[] s, double[] z, double balance, boolean comparable) {
        int doubts = 0;
        for (int e = 0; e < s.length; e++) {
            double ratio = s[e] / z[e];
            current[e] = ratio;
            boolean smaller = ratio * balance < 1;
            boolean clear = comparable && (CLEAR * ratio < older[e] || ratio > CLEAR * older[e]);
            boolean now = clear ? ratio < older[e] : comparable ? active[e] : smaller;
            doubts += now != active[e] || (!clear && now != smaller) ? 1 : 0;
            active[e] = now;
        }
        undecided = doubts;
    }

    boolean isActive(int side) {
        return active[side];
    }

    /** The sides whose class has just changed, or is in doubt. */
    int undecided() {
        return undecided;
    }
}

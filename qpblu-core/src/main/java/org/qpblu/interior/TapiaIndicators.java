package org.qpblu.interior;

/**
 * Tells which sides of an interior iterate will be active. As mu falls, z/s rises on an active side and falls on any
 * other, whatever their scales. The comparison is with the latest iterate at which mu was much larger, so that one poor
 * step cannot upset it.
 */
final class TapiaIndicators {
    private static final double SPAN = 8;

    /** A ratio that has moved by less than this factor shows no trend. */
    private static final double CLEAR = 2;

    /** 1 for each side that seems active, and 0 for the others. */
    final byte[] active;

    private double[] older;
    private double[] recent;
    private double[] current;
    private double olderMu;
    private double recentMu;
    private double currentMu;
    private int undecided;

    TapiaIndicators(int sides) {
        active = new byte[sides];
        older = new double[sides];
        recent = new double[sides];
        current = new double[sides];
    }

    void reset() {
        olderMu = 0;
        recentMu = 0;
        currentMu = 0;
    }

    /**
     * Takes note of the ratios z/s of a new iterate.
     *
     * @param balance the size of a typical multiplier over that of a typical value
     * @param near whether the iterate is near enough to a solution for trends to be worth following
     */
    void observe(double[] ratios, double mu, double balance, boolean near) {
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
        System.arraycopy(ratios, 0, current, 0, ratios.length);
        if (near && olderMu >= SPAN * mu) {
            followTrends(balance);
        } else {
            for (int e = 0; e < ratios.length; e++) {
                active[e] = (byte) exceeds(ratios[e], balance);
            }
            undecided = ratios.length;
        }
    }

    private void followTrends(double balance) {
        int doubts = 0;
        for (int e = 0; e < current.length; e++) {
            double ratio = current[e];
            int rising = exceeds(ratio, CLEAR * older[e]);
            int unclear = 1 - rising - exceeds(older[e], CLEAR * ratio);
            int now = rising | (unclear & active[e]);
            doubts += (now ^ active[e]) | (unclear & (now ^ exceeds(ratio, balance)));
            active[e] = (byte) now;
        }
        undecided = doubts;
    }

    /** 1 if a > b and 0 if not, without a branch, which could not be predicted. */
    private static int exceeds(double a, double b) {
        return (int) (Double.doubleToRawLongBits(b - a) >>> 63);
    }

    /** The sides whose class has just changed, or is in doubt. */
    int undecided() {
        return undecided;
    }
}

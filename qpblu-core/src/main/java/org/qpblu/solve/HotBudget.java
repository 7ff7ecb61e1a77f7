package org.qpblu.solve;

import org.qpblu.control.Backoff;
import org.qpblu.kkt.KktSystem;

/**
 * Chooses between the two routes of a hot start, by what earlier solves have cost. Block-LU updates are the cheaper
 * after a small change, but their cost has no limit. That of the interior method varies little.
 */
final class HotBudget {
    /** Until a cold start has been seen, it is expected to cost so many factorizations, each with its solves. */
    private static final double COLD_FACTORIZATIONS = 12;

    /** Below this much work, a budget saves nothing. */
    static final double LEAST_BUDGET = 1e6;

    /** The updates may cost this share of a cold start before the interior method takes over. */
    private static final double SHARE = 0.5;

    /** With factors to keep they seldom fail, and may cost this share. */
    private static final double KEPT_SHARE = 0.7;

    /** They are not tried if their first factorization alone costs this share of the interior method. */
    private static final double ENTRY_SHARE = 0.75;

    /** From a warm start, the interior method is expected to cost this share of its cold run. */
    private static final double WARM_SHARE = 0.7;

    /** Whatever the size, the interior method costs about as much as the steps that mend so many violations. */
    private static final int MOST_VIOLATIONS = 10;

    /** While they cost less than this share of the interior method, they go before its sweeps. */
    private static final double TRUSTED_SHARE = 0.25;

    private static final int LONGEST_PAUSE = 7;

    private final KktSystem kkt;
    private final Backoff updates = new Backoff(LONGEST_PAUSE);
    private double coldWork;
    private boolean trusted;
    private boolean swept;
    private long version;
    private double interiorWork = Double.POSITIVE_INFINITY;

    HotBudget(KktSystem kkt) {
        this.kkt = kkt;
    }

    /** Notes the work of a cold start, and the part of it before the first proposal of an interior method. */
    void noteCold(double work, double interiorPart) {
        coldWork = work;
        interiorWork = interiorPart > 0 ? WARM_SHARE * interiorPart : Double.POSITIVE_INFINITY;
        updates.reset();
        trusted = false;
        swept = false;
    }

    /** Stands in for a cold start, given what one factorization of the interior method costs. */
    void expectCold(double factorWork) {
        noteCold(COLD_FACTORIZATIONS * factorWork, COLD_FACTORIZATIONS * factorWork);
    }

    /** Notes the work of a warm interior method. One that its first sweeps have settled says nothing. */
    void noteInterior(double work) {
        interiorWork = Double.isFinite(interiorWork) ? (interiorWork + work) / 2 : work;
    }

    /**
     * Whether to begin with the updates: they have their factors, or were cheap the last time. Their factors are also
     * worth making once the changes are small and leave the matrices alone, as later solves will keep them.
     */
    boolean trustsUpdates(long matrixVersion) {
        boolean calm = swept && matrixVersion == version;
        version = matrixVersion;
        swept = false;
        return kkt.isValid() || trusted || (calm && affordsUpdates(0));
    }

    /** Notes that sweeps alone have settled a hot start. */
    void noteSwept() {
        swept = true;
    }

    /** Whether to try them after all, for a working set with so many violations. */
    boolean affordsUpdates(int violations) {
        return violations <= MOST_VIOLATIONS && kkt.restartWork() < ENTRY_SHARE * interiorWork && updates.allows();
    }

    /** Notes whether they have sufficed, and at what cost. */
    void noteUpdates(boolean sufficed, double work) {
        trusted = sufficed && work < TRUSTED_SHARE * interiorWork;
        updates.note(sufficed);
    }

    /** What the updates may cost if the interior method can take over. */
    double beforeInterior() {
        double cold = coldWork > 0 ? coldWork : COLD_FACTORIZATIONS * kkt.restartWork();
        return kkt.isValid()
                ? Math.max(KEPT_SHARE * cold, LEAST_BUDGET)
                : SHARE * Math.min(cold, interiorWork / WARM_SHARE + kkt.restartWork());
    }

    /** What a route may cost before the start is given up for a cold one. */
    double beforeCold() {
        return Math.max(Math.max(coldWork, COLD_FACTORIZATIONS * kkt.restartWork()), LEAST_BUDGET);
    }
}

package org.qpblu;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.qpblu.control.Cure;
import org.qpblu.control.WorkCounter;

/** What one solve cost. The four parts of the time are 0 unless {@link Settings#withProfiling} is on. */
public final class Statistics {
    private final WorkCounter counter;
    private final double seconds;

    Statistics(WorkCounter counter, double seconds) {
        this.counter = counter.copy();
        this.seconds = seconds;
    }

    /** The iterations of the active-set loop. A sweep that changes many constraints at once counts as one. */
    public long iterations() {
        return counter.count(WorkCounter.Event.ITERATION);
    }

    /** The iterations of the interior crash. */
    public long interiorIterations() {
        return counter.count(WorkCounter.Event.INTERIOR_ITERATION);
    }

    /** All factorizations by a kernel: of working sets, in the interior crash, and to test convexity. */
    public long factorizations() {
        return counter.count(WorkCounter.Event.FACTORIZATION);
    }

    /** The block-LU updates. */
    public long updates() {
        return counter.count(WorkCounter.Event.UPDATE);
    }

    /** The factorizations that found a singular KKT matrix, which was then repaired. */
    public long repairs() {
        return counter.count(WorkCounter.Event.REPAIR);
    }

    /** The iterations of the Krylov methods inside an iterative kernel. */
    public long innerIterations() {
        return counter.count(WorkCounter.Event.INNER_ITERATION);
    }

    /** The matrices that {@code ldl} took over, because the chosen kernel was unsuited or did not converge. */
    public long kernelFallbacks() {
        return counter.count(WorkCounter.Event.FALLBACK);
    }

    /** The starts that were tried: 1, or for a nonconvex problem up to {@link Settings#starts()}. */
    public long starts() {
        return 1 + counter.count(WorkCounter.Event.FURTHER_START);
    }

    /**
     * How often each cure for numerical trouble was used, by its name, such as {@code refinement} or
     * {@code extended-precision}. Those that were not used are left out, and the names may change with the method.
     */
    public Map<String, Long> cures() {
        Map<String, Long> used = new LinkedHashMap<>();
        for (Cure cure : Cure.values()) {
            if (counter.count(cure) > 0) {
                used.put(cure.name().toLowerCase(Locale.ROOT).replace('_', '-'), counter.count(cure));
            }
        }
        return Collections.unmodifiableMap(used);
    }

    void addTo(WorkCounter total) {
        total.add(counter);
    }

    /** The time of the whole solve. */
    public double seconds() {
        return seconds;
    }

    /** The time spent analysing and factoring. */
    public double factorSeconds() {
        return counter.seconds(WorkCounter.Task.FACTOR);
    }

    /** The time spent solving with the block factors. */
    public double solveSeconds() {
        return counter.seconds(WorkCounter.Task.SOLVE);
    }

    /** The time spent updating the block factors. */
    public double updateSeconds() {
        return counter.seconds(WorkCounter.Task.UPDATE);
    }

    /** The time spent choosing constraints: products with H and A, pricing and ratio tests. */
    public double pricingSeconds() {
        return counter.seconds(WorkCounter.Task.PRICING);
    }
}

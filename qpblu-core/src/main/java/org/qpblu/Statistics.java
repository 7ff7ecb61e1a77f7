package org.qpblu;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.qpblu.control.Cure;
import org.qpblu.control.WorkCounter;

/** What one solve cost. The four parts of the time are 0 unless {@link Settings#withProfiling} is on. */
public final class Statistics {
    /** The stored format has the counts in this order. */
    private static final List<WorkCounter.Event> STORED = List.of(
            WorkCounter.Event.ITERATION,
            WorkCounter.Event.INTERIOR_ITERATION,
            WorkCounter.Event.FACTORIZATION,
            WorkCounter.Event.UPDATE,
            WorkCounter.Event.REPAIR,
            WorkCounter.Event.INNER_ITERATION,
            WorkCounter.Event.FALLBACK,
            WorkCounter.Event.FURTHER_START);

    private final WorkCounter counter;

    /** The whole, and then the parts for factoring, solving, updating and pricing. */
    private final double[] times;

    /** The cures of a solution that was read from a stream, under the names of the release that wrote it. */
    private final Map<String, Long> storedCures;

    Statistics(WorkCounter counter, double seconds) {
        this(
                counter.copy(),
                new double[] {
                    seconds,
                    counter.seconds(WorkCounter.Task.FACTOR),
                    counter.seconds(WorkCounter.Task.SOLVE),
                    counter.seconds(WorkCounter.Task.UPDATE),
                    counter.seconds(WorkCounter.Task.PRICING)
                },
                Map.of());
    }

    private Statistics(WorkCounter counter, double[] times, Map<String, Long> storedCures) {
        this.counter = counter;
        this.times = times;
        this.storedCures = storedCures;
    }

    /** The statistics that had these {@link #counts()}, {@link #times()} and {@link #cures()}. */
    static Statistics restored(long[] counts, long nodes, double[] times, Map<String, Long> cures) {
        Checks.notNegative("counts", Arrays.stream(counts).asDoubleStream().toArray(), STORED.size());
        Checks.notNegative("times", times, 5);
        WorkCounter counter = new WorkCounter();
        for (int k = 0; k < counts.length; k++) {
            counter.record(STORED.get(k), counts[k]);
        }
        Checks.notNegative("nodes", (double) nodes);
        counter.record(WorkCounter.Event.NODE, nodes);
        return new Statistics(counter, times.clone(), cures);
    }

    long[] counts() {
        return STORED.stream().mapToLong(counter::count).toArray();
    }

    double[] times() {
        return times.clone();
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

    /** The nodes of branch and bound whose relaxation was solved; 0 for a continuous problem. */
    public long nodes() {
        return counter.count(WorkCounter.Event.NODE);
    }

    /**
     * How often each cure for numerical trouble was used, by its name, such as {@code refinement} or
     * {@code extended-precision}. Those that were not used are left out, and the names may change with the method.
     */
    public Map<String, Long> cures() {
        Map<String, Long> used = new LinkedHashMap<>(storedCures);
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
        return times[0];
    }

    /** The time spent analysing and factoring. */
    public double factorSeconds() {
        return times[1];
    }

    /** The time spent solving with the block factors. */
    public double solveSeconds() {
        return times[2];
    }

    /** The time spent updating the block factors. */
    public double updateSeconds() {
        return times[3];
    }

    /** The time spent choosing constraints: products with H and A, pricing and ratio tests. */
    public double pricingSeconds() {
        return times[4];
    }
}

package org.qpblu.control;

import java.util.Arrays;

/**
 * The cost of one solve. Decisions rest on counted work, whose unit is one matrix entry read by a sparse solve, so
 * that runs repeat exactly. The clock is read only for a profile.
 */
@SuppressWarnings("EnumOrdinal") // Counting must not allocate, as an EnumMap of numbers would.
public final class WorkCounter {
    /** What is counted. */
    public enum Event {
        ITERATION,
        INTERIOR_ITERATION,
        FACTORIZATION,
        ANALYSIS,
        UPDATE,
        REPAIR,
        FALLBACK,
        REFUSED_FALLBACK,
        INNER_ITERATION,
        FURTHER_START,
        NODE
    }

    /** What is timed. */
    public enum Task {
        FACTOR,
        SOLVE,
        UPDATE,
        PRICING,
        OTHER
    }

    private static final int EVENTS = Event.values().length;
    private static final int CURES = Cure.values().length;
    private static final int TASKS = Task.values().length;

    private final long[] counts = new long[EVENTS + CURES];
    private final long[] nanos = new long[TASKS];
    private double work;
    private boolean profiling;
    private Task task = Task.OTHER;
    private long since;

    /** Starts from zero. */
    public void reset(boolean profile) {
        Arrays.fill(counts, 0);
        Arrays.fill(nanos, 0);
        work = 0;
        profiling = profile;
        task = Task.OTHER;
        since = profile ? System.nanoTime() : 0;
    }

    /** Counts one event. */
    public void record(Event event) {
        counts[event.ordinal()]++;
    }

    /** Counts an event so many times. */
    public void record(Event event, long times) {
        counts[event.ordinal()] += times;
    }

    /** How often an event has happened. */
    public long count(Event event) {
        return counts[event.ordinal()];
    }

    /** Counts one use of a cure. */
    public void record(Cure cure) {
        counts[EVENTS + cure.ordinal()]++;
    }

    /** How often a cure has been used. */
    public long count(Cure cure) {
        return counts[EVENTS + cure.ordinal()];
    }

    /** Adds to the work. */
    public void charge(double amount) {
        work += amount;
    }

    /** The work so far. */
    public double work() {
        return work;
    }

    /** Books the time from now on to {@code next}, and returns the task that this ends. */
    public Task switchTo(Task next) {
        Task previous = task;
        if (profiling) {
            long now = System.nanoTime();
            nanos[previous.ordinal()] += now - since;
            since = now;
            task = next;
        }
        return previous;
    }

    /** The time booked to a task. */
    public double seconds(Task booked) {
        return nanos[booked.ordinal()] * 1e-9;
    }

    /** Adds the counts and times of another solve. */
    public void add(WorkCounter other) {
        for (int e = 0; e < counts.length; e++) {
            counts[e] += other.counts[e];
        }
        for (int t = 0; t < TASKS; t++) {
            nanos[t] += other.nanos[t];
        }
        work += other.work;
    }

    /** The same for a part of this solve, whose iterations have been counted here as they came. */
    public void addPart(WorkCounter part) {
        add(part);
        record(Event.ITERATION, -part.count(Event.ITERATION));
        record(Event.INTERIOR_ITERATION, -part.count(Event.INTERIOR_ITERATION));
    }

    /** A snapshot of the counts and times. */
    public WorkCounter copy() {
        WorkCounter copy = new WorkCounter();
        System.arraycopy(counts, 0, copy.counts, 0, counts.length);
        System.arraycopy(nanos, 0, copy.nanos, 0, TASKS);
        copy.work = work;
        return copy;
    }
}

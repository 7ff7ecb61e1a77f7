package org.qpblu;

import java.util.Objects;
import org.qpblu.control.Clock;

/**
 * Gets the JVM to load and compile the code that a kind of problem needs, before the solves that count. In a fresh JVM
 * those would be several times to thousands of times slower than later ones.
 *
 * <p>It cannot prevent garbage collection, nor the one slow step that a case unlike all its variants can cause.
 */
public final class WarmUp {
    /** The solves of each solver. Few, so that the code of a first solve is compiled as well. */
    private static final int STEPS = 8;

    /** Rough series make the compiler start over, so they end after this share of the time, and let it finish. */
    private static final double ROUGH_SHARE = 0.6;

    /** The first of the last calls links them, and the others bring the code back into the processor's caches. */
    private static final int LAST_CALLS = 3;

    private final Problem sample;
    private final Settings settings;
    private final double seconds;
    private final Clock clock = new Clock();
    private final Variants variants;
    private final double[] x;
    private final double[] y;
    private final double[] z;

    private WarmUp(Problem sample, Settings settings, double seconds) {
        this.sample = sample;
        this.settings = settings;
        this.seconds = seconds;
        variants = new Variants(sample);
        x = new double[sample.variables()];
        y = new double[sample.rows()];
        z = new double[sample.variables()];
    }

    /**
     * Solves variants of a sample, cold and after changes of each kind of data. It takes so many seconds and a few
     * solves more, unless the thread is interrupted. It changes no later result, and calls no listener.
     *
     * @param sample a feasible problem with the size and the structure of those to come
     * @param settings those of the solves to come
     * @param seconds 5 to 10, or for a large problem the time of 200 cold solves
     * @throws IllegalArgumentException if the time is negative or not finite
     */
    public static void run(Problem sample, Settings settings, double seconds) {
        Objects.requireNonNull(sample, "sample");
        if (!(seconds >= 0 && seconds < Double.POSITIVE_INFINITY)) {
            throw new IllegalArgumentException("seconds = " + seconds + ", but must be finite and not negative");
        }
        // Whether there is a listener is one of the things that the compiler specializes for.
        Settings silent = settings.listener().isPresent() ? settings.withListener(progress -> true) : settings;
        new WarmUp(sample, silent, seconds).run();
    }

    private void run() {
        Problem variant = null;
        for (int series = 0; goesOn(); series++) {
            boolean rough = series % 2 == 1 && clock.seconds() < ROUGH_SHARE * seconds;
            variants.begin(rough);
            // A rough variant may be far harder than the sample, and so may the sample be than the caller thinks.
            try (Solver solver = Solver.create(sample, rough || series == 0 ? withinTime() : settings)) {
                if (solvesSeries(solver) && variant == null && !rough && variants.changesMatrices()) {
                    variant = solver.problem();
                }
            }
        }
        for (int k = 0;
                variant != null && k < LAST_CALLS && !Thread.currentThread().isInterrupted();
                k++) {
            callAsNewCode(variant);
        }
    }

    private Settings withinTime() {
        return settings.withTimeLimit(Math.min(settings.timeLimit(), clock.remaining(seconds)));
    }

    private boolean solvesSeries(Solver solver) {
        for (int step = 0; step < STEPS; step++) {
            if (step > 0 && !handsNext(solver)) {
                return false;
            }
            Status status = step == STEPS - 1 ? solver.solve().status() : solver.solveInto(x, y, z);
            if (!status.isOptimum() || !goesOn()) {
                return false;
            }
        }
        return true;
    }

    /** Near the limits of a double, a variant of sound data may overflow, and is then refused. */
    private boolean handsNext(Solver solver) {
        try {
            variants.handNext(solver, x);
            return true;
        } catch (IllegalArgumentException overflow) {
            return false;
        }
    }

    /**
     * The loops above have been compiled with copies of the solver's methods in them. The caller's code will enter the
     * methods themselves, as this does, where the JVM must first link each call to what has been compiled since.
     */
    private void callAsNewCode(Problem variant) {
        try (Solver solver = Solver.create(sample, settings)) {
            solver.solveInto(x, y, z);
            solver.setHessian(variant.hessian());
            solver.setRowMatrix(variant.rowMatrix());
            solver.setLinear(variant.linear());
            solver.setOffset(variant.offset());
            solver.setBounds(variant.lower(), variant.upper());
            solver.setRowBounds(variant.rowLower(), variant.rowUpper());
            solver.solveInto(x, y, z);
            solver.setHessianValues(sample.hessian().lowerTriangle().values());
            solver.setRowMatrixValues(sample.rowMatrix().values());
            solver.setProblem(sample);
            solver.solve();
        }
    }

    private boolean goesOn() {
        return clock.seconds() < seconds && !Thread.currentThread().isInterrupted();
    }
}

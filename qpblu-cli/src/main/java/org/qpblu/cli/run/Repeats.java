package org.qpblu.cli.run;

import java.util.List;
import java.util.function.Supplier;
import org.qpblu.Status;
import org.qpblu.cli.answer.Result;

/** Does a job again and again, so that its time is that of a warm JVM. */
final class Repeats {
    private Repeats() {}

    /**
     * Runs until this many seconds have passed, and returns the fastest whole run. A run that met its time limit or was
     * cancelled is the last, and counts only if it is also the first.
     */
    static <R extends Result> List<R> fastest(Supplier<List<R>> job, double seconds) {
        long began = System.nanoTime();
        List<R> best = job.get();
        boolean whole = isWhole(best);
        while (whole
                && Job.secondsSince(began) < seconds
                && !Thread.currentThread().isInterrupted()) {
            List<R> run = job.get();
            whole = isWhole(run);
            if (whole && Job.seconds(run) < Job.seconds(best)) {
                best = run;
            }
        }
        return best;
    }

    private static boolean isWhole(List<? extends Result> run) {
        for (Result result : run) {
            if (result.status() == Status.TIME_LIMIT || result.status() == Status.CANCELLED) {
                return false;
            }
        }
        return true;
    }
}

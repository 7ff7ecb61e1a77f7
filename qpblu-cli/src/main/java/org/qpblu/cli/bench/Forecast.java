package org.qpblu.cli.bench;

import java.util.Arrays;
import org.qpblu.cli.system.Terminal;

/** Estimates the time left. A task should take what it took other solvers, or, if none has run it, the mean so far. */
final class Forecast {
    private final int[] waiting;
    private final int[] finished;
    private final double[] spent;

    /** Takes the number of runs that each task waits for. */
    Forecast(int[] waiting) {
        this.waiting = waiting.clone();
        finished = new int[waiting.length];
        spent = new double[waiting.length];
    }

    void finish(int task, double seconds) {
        waiting[task]--;
        finished[task]++;
        spent[task] += seconds;
    }

    double secondsLeft() {
        double mean =
                Arrays.stream(spent).sum() / Math.max(1, Arrays.stream(finished).sum());
        double left = 0;
        for (int task = 0; task < waiting.length; task++) {
            left += waiting[task] * (finished[task] == 0 ? mean : spent[task] / finished[task]);
        }
        return left;
    }

    /** The time left as hours, minutes and seconds. */
    String clock() {
        long seconds = Math.round(secondsLeft());
        return Terminal.format("%d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
    }
}

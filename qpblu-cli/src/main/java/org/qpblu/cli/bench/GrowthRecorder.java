package org.qpblu.cli.bench;

import java.util.ArrayList;
import java.util.List;
import org.qpblu.Progress;
import org.qpblu.cli.report.Outcome.Sample;

/** Follows the sizes of Y and Z in bounded memory. When the samples run out, neighbours merge and keep their peaks. */
final class GrowthRecorder implements Progress.Listener {
    static final int MOST_SAMPLES = 2048;

    private final List<Sample> samples = new ArrayList<>();
    private long stride = 1;
    private long pending;
    private long iteration;
    private long earlierIterations;
    private int y;
    private int z;

    @Override
    public boolean proceed(Progress progress) {
        if (progress.phase() != Progress.Phase.INTERIOR) {
            add(earlierIterations + progress.iterations(), progress.yNonzeros(), progress.zNonzeros());
        }
        return true;
    }

    /** Makes the iterations of the next step of a sequence count on from these. */
    void endStep(long iterations) {
        earlierIterations += iterations;
    }

    void add(long atIteration, int yNonzeros, int zNonzeros) {
        iteration = atIteration;
        y = Math.max(y, yNonzeros);
        z = Math.max(z, zNonzeros);
        if (++pending == stride) {
            flush();
        }
    }

    List<Sample> finish() {
        if (pending > 0) {
            flush();
        }
        return List.copyOf(samples);
    }

    private void flush() {
        samples.add(new Sample(iteration, y, z));
        pending = 0;
        y = 0;
        z = 0;
        if (samples.size() == MOST_SAMPLES) {
            for (int k = 0; k < MOST_SAMPLES / 2; k++) {
                Sample a = samples.get(2 * k);
                Sample b = samples.get(2 * k + 1);
                samples.set(k, new Sample(b.iteration(), Math.max(a.y(), b.y()), Math.max(a.z(), b.z())));
            }
            samples.subList(MOST_SAMPLES / 2, MOST_SAMPLES).clear();
            stride *= 2;
        }
    }
}

package org.qpblu.examples.nmpc;

import static org.qpblu.examples.nmpc.CartPole.ANGLE;
import static org.qpblu.examples.nmpc.CartPole.FORCE;
import static org.qpblu.examples.nmpc.CartPole.POSITION;
import static org.qpblu.examples.nmpc.CartPole.STAGE;
import static org.qpblu.examples.nmpc.CartPole.STATES;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.qpblu.Status;

/** The closed loop: the pole starts hanging, the cart starts beyond its limit, and gusts disturb the force. */
public final class SwingUp {
    private static final double FIRST_POSITION = 1.1 * Controller.TRACK;
    private static final double GUST = 0.1;
    private static final int SAMPLES_PER_LINE = 5;

    /** One sample: the measured state, the answer to it, and the time for linearizing and solving. */
    record Step(double position, double angle, Status status, double force, double seconds) {}

    private SwingUp() {}

    /** Runs the loop, and stops early at a step that has no answer. */
    static List<Step> simulate(int horizon, int steps) {
        Random gusts = new Random(1);
        double[] stage = new double[STAGE];
        stage[POSITION] = FIRST_POSITION;
        stage[ANGLE] = Math.PI;
        List<Step> log = new ArrayList<>();
        try (Controller controller = new Controller(horizon, stage)) {
            for (int time = 0; time < steps; time++) {
                long began = System.nanoTime();
                Status status = controller.step(stage);
                double seconds = (System.nanoTime() - began) / 1e9;
                log.add(new Step(stage[POSITION], stage[ANGLE], status, controller.force(), seconds));
                if (!status.isOptimum()) {
                    break;
                }
                stage[FORCE] = controller.force() + GUST * gusts.nextGaussian();
                Jet[] next = CartPole.advance(stage, 0);
                for (int i = 0; i < STATES; i++) {
                    stage[i] = next[i].value();
                }
            }
        }
        return log;
    }

    /** Prints the course of the loop and the times of its steps, and returns whether each had an answer. */
    public static boolean report(int horizon, int steps, PrintStream out) {
        out.printf(Locale.ROOT, "%d variables, %d rows%n", STAGE * horizon + STATES, STATES * horizon);
        out.println(" time  position    angle    force  status");
        List<Step> log = simulate(horizon, steps);
        for (int k = 0; k < log.size(); k++) {
            Step step = log.get(k);
            if (k % SAMPLES_PER_LINE == 0 || k == log.size() - 1) {
                out.printf(
                        Locale.ROOT,
                        "%5.2f %9.3f %8.3f %8.2f  %s%n",
                        k * CartPole.SAMPLE,
                        step.position,
                        step.angle,
                        step.force,
                        step.status.label());
            }
        }
        double[] later =
                log.stream().skip(1).mapToDouble(Step::seconds).sorted().toArray();
        out.printf(Locale.ROOT, "first step %.2f ms, cold%n", 1e3 * log.get(0).seconds);
        if (later.length > 0) {
            out.printf(
                    Locale.ROOT,
                    "later steps: median %.2f ms, worst %.2f ms%n",
                    1e3 * later[later.length / 2],
                    1e3 * later[later.length - 1]);
        }
        return log.stream().allMatch(step -> step.status.isOptimum());
    }
}

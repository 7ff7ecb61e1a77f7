package org.qpblu.examples;

import java.io.IOException;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.qpblu.Problem;
import org.qpblu.Settings;
import org.qpblu.Solution;
import org.qpblu.Solver;
import org.qpblu.Statistics;
import org.qpblu.Status;
import org.qpblu.io.ProblemFiles;
import org.qpblu.matrix.SparseMatrix;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.matrix.Triplets;

/**
 * Model-predictive control of a cart that tows a load on a spring. The load is to follow a square wave, and the force
 * and the cart's speed are limited, so bounds are active all along the horizon.
 *
 * <p>A stage has five variables: the force, then the state that it leads to. Its four rows are the dynamics.
 */
final class Mpc {
    static final double MOST_FORCE = 1;

    private static final double MOST_SPEED = 0.8;
    private static final int STATES = 4;
    private static final int STAGE = 1 + STATES;
    private static final int LOAD_POSITION = 2;
    private static final int HALF_PERIOD = 40;

    /** The next state is this times (force, cart position, cart speed, load position, load speed). */
    private static final double[][] DYNAMICS = {
        {0, 1, 0.2, 0, 0},
        {0.2, -0.2, 0.9, 0.2, 0.05},
        {0, 0, 0, 1, 0.2},
        {0, 0.2, 0.05, -0.2, 0.9}
    };

    private static final double[] WEIGHTS = {0.05, 0.01, 0.01, 1, 0.1};

    private final int horizon;

    /** One turn of the loop: the force that was applied, and where the load then was. */
    record Step(Status status, double force, double position, Statistics cost) {}

    Mpc(int horizon) {
        this.horizon = horizon;
    }

    static double target(int time) {
        return time / HALF_PERIOD % 2 == 0 ? 1 : -1;
    }

    /** Runs the loop from rest, and stops early at a step that has no answer. */
    List<Step> simulate(int steps, boolean warm) {
        Random gusts = new Random(1);
        double[] state = new double[STATES];
        List<Step> log = new ArrayList<>();
        try (Solver solver = Solver.create(firstProblem(), Settings.defaults())) {
            for (int time = 0; time < steps; time++) {
                Solution plan = solver.solve();
                double force = plan.x()[0];
                state = advance(state, force + 0.05 * gusts.nextGaussian());
                log.add(new Step(plan.status(), force, state[LOAD_POSITION], plan.statistics()));
                if (plan.status() != Status.OPTIMAL) {
                    break;
                }
                double[] rightSide = Arrays.copyOf(advance(state, 0), STATES * horizon);
                solver.setRowBounds(rightSide, rightSide);
                solver.setLinear(linear(time + 1));
                if (warm) {
                    solver.startFrom(plan.workingSet().shifted(STAGE, STATES));
                } else {
                    solver.startCold();
                }
            }
        }
        return log;
    }

    private static double[] advance(double[] state, double force) {
        double[] next = new double[STATES];
        for (int i = 0; i < STATES; i++) {
            next[i] = DYNAMICS[i][0] * force;
            for (int j = 0; j < STATES; j++) {
                next[i] += DYNAMICS[i][1 + j] * state[j];
            }
        }
        return next;
    }

    private Problem firstProblem() {
        int n = STAGE * horizon;
        double[] limits = {MOST_FORCE, Double.POSITIVE_INFINITY, MOST_SPEED, 10, Double.POSITIVE_INFINITY};
        double[] weights = new double[n];
        double[] lower = new double[n];
        double[] upper = new double[n];
        Arrays.setAll(weights, j -> WEIGHTS[j % STAGE]);
        Arrays.setAll(lower, j -> -limits[j % STAGE]);
        Arrays.setAll(upper, j -> limits[j % STAGE]);
        double[] atRest = new double[STATES * horizon];
        return Problem.builder(n)
                .name("mpc")
                .hessian(SymmetricMatrix.diagonal(weights))
                .linear(linear(0))
                .rows(dynamics(), atRest, atRest)
                .bounds(lower, upper)
                .build();
    }

    /** The first stage has no state before it: the measured state enters through the bounds of its rows. */
    private SparseMatrix dynamics() {
        Triplets entries = new Triplets();
        for (int stage = 0; stage < horizon; stage++) {
            for (int i = 0; i < STATES; i++) {
                int row = STATES * stage + i;
                entries.add(row, STAGE * stage + 1 + i, 1);
                for (int j = 0; j < (stage == 0 ? 1 : STAGE); j++) {
                    if (DYNAMICS[i][j] != 0) {
                        entries.add(row, STAGE * (j == 0 ? stage : stage - 1) + j, -DYNAMICS[i][j]);
                    }
                }
            }
        }
        return entries.toMatrix(STATES * horizon, STAGE * horizon);
    }

    private double[] linear(int time) {
        double[] c = new double[STAGE * horizon];
        for (int stage = 0; stage < horizon; stage++) {
            c[STAGE * stage + 1 + LOAD_POSITION] = -WEIGHTS[1 + LOAD_POSITION] * target(time + stage);
        }
        return c;
    }

    void write(Path file) throws IOException {
        ProblemFiles.write(firstProblem(), file);
    }

    boolean report(int steps, PrintStream out) {
        out.printf(Locale.ROOT, "%d variables, %d rows%n", STAGE * horizon, STATES * horizon);
        out.println("step  status     force  position  target  interior  iterations   seconds");
        List<Step> log = simulate(steps, true);
        for (int time = 0; time < log.size(); time++) {
            Step step = log.get(time);
            out.printf(
                    Locale.ROOT,
                    "%4d  %-8s %7.3f %9.3f %7.0f %9d %11d %9.4f%n",
                    time,
                    step.status.label(),
                    step.force,
                    step.position,
                    target(time),
                    step.cost.interiorIterations(),
                    step.cost.iterations(),
                    step.cost.seconds());
        }
        long peak = ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP)
                .mapToLong(pool -> pool.getPeakUsage().getUsed())
                .sum();
        out.printf(Locale.ROOT, "heap at most %d MB, garbage included%n", peak >> 20);
        return log.stream().allMatch(step -> step.status == Status.OPTIMAL);
    }
}

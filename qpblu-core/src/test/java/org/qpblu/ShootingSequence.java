package org.qpblu;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.matrix.Triplets;

/** The QPs of a closed loop that takes one SQP step of multiple shooting at each sample. */
final class ShootingSequence {
    private static final double DIFFERENCE = 1e-4;

    private final Plant plant;
    private final int stages;
    private final double seconds;
    private final int states;
    private final int width;
    private final double[] w;
    private final double[] y;

    private ShootingSequence(Plant plant, int stages, double seconds) {
        this.plant = plant;
        this.stages = stages;
        this.seconds = seconds;
        states = plant.start.length;
        width = plant.limit.length;
        w = new double[stages * width + states];
        y = new double[stages * states];
        Arrays.setAll(w, j -> j % width < states ? plant.start[j % width] * (1 - (double) j / w.length) : 0);
    }

    /** So many steps over a horizon of five seconds, with exact Hessians or those of Gauss-Newton. */
    static List<Problem> of(Plant plant, int stages, int steps, boolean exact) {
        ShootingSequence loop = new ShootingSequence(plant, stages, 5.0 / stages);
        Random noise = Seeds.random(stages);
        List<Problem> problems = new ArrayList<>();
        for (int step = 0; step < steps; step++) {
            problems.add(loop.linearize(exact));
            loop.advance(Solves.cold(loop.linearize(false), Solves.DEFAULT), noise);
        }
        return problems;
    }

    private void advance(Solution step, Random noise) {
        if (step.status() == Status.OPTIMAL) {
            double[] change = step.x();
            Arrays.setAll(w, j -> w[j] + change[j]);
            System.arraycopy(step.y(), states, y, 0, y.length - states);
        }
        double[] state = plant.next(Arrays.copyOf(w, width), seconds);
        System.arraycopy(w, width, w, 0, w.length - width);
        for (int i = 0; i < states; i++) {
            w[i] = Math.max(-plant.limit[i], Math.min(plant.limit[i], state[i] + 0.02 * noise.nextGaussian()));
        }
    }

    private Problem linearize(boolean exact) {
        int n = w.length;
        Triplets h = new Triplets();
        Triplets a = new Triplets();
        double[] defects = new double[y.length];
        double[] c = new double[n];
        double[] lower = new double[n];
        double[] upper = new double[n];
        for (int j = 0; j < n; j++) {
            double weight = plant.weight[j % width] * (j < stages * width ? seconds : 1);
            h.add(j, j, weight);
            c[j] = weight * w[j];
            // The first stages may break the limits on the states, which noise can make hard to keep.
            double limit = plant.limit[j % width] * (j % width < states && j < n / 20 ? 1.3 : 1);
            lower[j] = j < states ? 0 : -limit - w[j];
            upper[j] = j < states ? 0 : limit - w[j];
        }
        for (int stage = 0; stage < stages; stage++) {
            for (int i = 0; i < states; i++) {
                int row = stage * states + i;
                defects[row] = w[(stage + 1) * width + i] - moved(stage, i, 0, 0, 0, 0);
                a.add(row, (stage + 1) * width + i, -1);
                for (int p = 0; p < width; p++) {
                    double slope = (moved(stage, i, p, 1, 0, 0) - moved(stage, i, p, -1, 0, 0)) / (2 * DIFFERENCE);
                    a.add(row, stage * width + p, slope);
                    for (int q = 0; exact && q <= p; q++) {
                        h.add(stage * width + p, stage * width + q, -y[row] * curvature(stage, i, p, q));
                    }
                }
            }
        }
        return Problem.builder(n)
                .hessian(SymmetricMatrix.fromLowerTriangle(h.toMatrix(n, n)))
                .linear(c)
                .rows(a.toMatrix(y.length, n), defects, defects)
                .bounds(lower, upper)
                .build();
    }

    private double curvature(int stage, int i, int p, int q) {
        double along = moved(stage, i, p, 1, q, 1) + moved(stage, i, p, -1, q, -1);
        double across = moved(stage, i, p, 1, q, -1) + moved(stage, i, p, -1, q, 1);
        return (along - across) / (4 * DIFFERENCE * DIFFERENCE);
    }

    /** State i after a stage whose entries p and q have been moved by so many differences. */
    private double moved(int stage, int i, int p, int first, int q, int second) {
        double[] point = Arrays.copyOfRange(w, stage * width, (stage + 1) * width);
        point[p] += first * DIFFERENCE;
        point[q] += second * DIFFERENCE;
        return plant.next(point, seconds)[i];
    }
}

package org.qpblu.examples.sqp;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.qpblu.sqp.NonlinearProgram;

/**
 * Brings a Van der Pol oscillator to rest: minimize the integral of u^2 + p^2 + v^2 over ten seconds, where p' = v and
 * v' = (1 - p^2) v - p + u, from p = 1 and v = 0, with |u| &le; 0.9 and v &ge; -0.25.
 *
 * <p>A stage has three variables: u, then the p and v that it leads to. Its two rows are a backward Euler step. The
 * objective is the integral over the length of a stage, so that its gradient does not shrink with the mesh.
 */
final class VanDerPol implements NonlinearProgram {
    static final double MOST_FORCE = 0.9;
    static final double LEAST_SPEED = -0.25;

    private static final double DURATION = 10;

    private final int stages;
    private final double dt;
    private double firstPosition = 1;

    VanDerPol(int stages) {
        this.stages = stages;
        dt = DURATION / stages;
    }

    void setFirstPosition(double p) {
        firstPosition = p;
    }

    double integral(double[] x) {
        return dt * objective(x);
    }

    /** A glide to rest at constant speed with no force, which the dynamics do not allow. */
    double[] start() {
        double[] x = new double[3 * stages];
        for (int stage = 0; stage < stages; stage++) {
            x[3 * stage + 1] = 1 - (stage + 1.0) / stages;
            x[3 * stage + 2] = -1 / DURATION;
        }
        return x;
    }

    @Override
    public int variables() {
        return 3 * stages;
    }

    @Override
    public int rows() {
        return 2 * stages;
    }

    @Override
    public void bounds(double[] lower, double[] upper, double[] rowLower, double[] rowUpper) {
        for (int u = 0; u < lower.length; u += 3) {
            lower[u] = -MOST_FORCE;
            upper[u] = MOST_FORCE;
            lower[u + 2] = LEAST_SPEED;
        }
        Arrays.fill(rowLower, 0);
        Arrays.fill(rowUpper, 0);
    }

    @Override
    public double objective(double[] x) {
        return Arrays.stream(x).map(value -> value * value).sum();
    }

    @Override
    public void gradient(double[] x, double[] gradient) {
        Arrays.setAll(gradient, j -> 2 * x[j]);
    }

    @Override
    public void constraints(double[] x, double[] defects) {
        for (int stage = 0; stage < stages; stage++) {
            int u = 3 * stage;
            double p = x[u + 1];
            double v = x[u + 2];
            defects[2 * stage] = p - (stage == 0 ? firstPosition : x[u - 2]) - dt * v;
            defects[2 * stage + 1] = v - (stage == 0 ? 0 : x[u - 1]) - dt * ((1 - p * p) * v - p + x[u]);
        }
    }

    /** The first stage has no state before it, and puts zeros in the first column instead. */
    @Override
    public Pattern jacobianPattern() {
        return new Pattern(byStage(2, 0, 0, 1, 1, 1, 0, 1), byStage(3, 1, 2, 0, 1, 2, -2, -1));
    }

    @Override
    public void jacobian(double[] x, double[] values) {
        for (int stage = 0; stage < stages; stage++) {
            double p = x[3 * stage + 1];
            double v = x[3 * stage + 2];
            double before = stage == 0 ? 0 : -1;
            double[] entries = {1, -dt, -dt, dt * (2 * p * v + 1), 1 - dt * (1 - p * p), before, before};
            System.arraycopy(entries, 0, values, 7 * stage, 7);
        }
    }

    @Override
    public Pattern hessianPattern() {
        return new Pattern(byStage(3, 0, 1, 2, 2), byStage(3, 0, 1, 1, 2));
    }

    @Override
    public void hessian(double[] x, double weight, double[] y, double[] values) {
        for (int stage = 0; stage < stages; stage++) {
            double force = 2 * dt * y[2 * stage + 1];
            double[] entries = {2 * weight, 2 * weight - force * x[3 * stage + 2], -force * x[3 * stage + 1], 2 * weight
            };
            System.arraycopy(entries, 0, values, 4 * stage, 4);
        }
    }

    /** The offsets of one stage, repeated for all. */
    private int[] byStage(int stride, int... offsets) {
        return IntStream.range(0, stages * offsets.length)
                .map(k -> Math.max(0, k / offsets.length * stride + offsets[k % offsets.length]))
                .toArray();
    }
}

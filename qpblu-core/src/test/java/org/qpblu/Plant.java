package org.qpblu;

import static java.lang.Math.cos;
import static java.lang.Math.sin;
import static org.qpblu.DenseQp.INF;

import java.util.Arrays;
import java.util.function.BinaryOperator;

/** Nonlinear plants to be steered to the origin. The bounds and weights are those of the states, then the inputs. */
enum Plant {
    /** A pendulum that hangs, with too little torque to rise at once. */
    PENDULUM(
            (x, u) -> new double[] {x[1], 4 * sin(x[0]) - 0.1 * x[1] + u[0]},
            new double[] {2.8, 0},
            new double[] {INF, INF, 2.5},
            new double[] {10, 1, 0.1}),
    VAN_DER_POL(
            (x, u) -> new double[] {x[1], (1 - x[0] * x[0]) * x[1] - x[0] + u[0]},
            new double[] {2, 0.5},
            new double[] {INF, 1.4, 0.9},
            new double[] {5, 1, 0.05}),
    /** A car that has to park beside where it stands: position, heading, speed; steering and throttle. */
    CAR(
            (x, u) -> new double[] {x[3] * cos(x[2]), x[3] * sin(x[2]), x[3] * u[0], u[1]},
            new double[] {-4, 2, 0.3, 0.5},
            new double[] {INF, INF, INF, 1.5, 0.6, 1},
            new double[] {2, 8, 1, 0.2, 0.1, 0.1}),
    /** An aircraft that hovers in a plane, on two rotors. */
    HOVERCRAFT(
            (x, u) -> new double[] {
                x[3],
                x[4],
                x[5],
                -(10 + u[0] + u[1]) * sin(x[2]),
                (10 + u[0] + u[1]) * cos(x[2]) - 10,
                8 * (u[0] - u[1])
            },
            new double[] {5, -3, 0.4, 0, 0, 0},
            new double[] {INF, INF, 0.8, 3, 3, INF, 2, 2},
            new double[] {10, 10, 1, 1, 1, 0.1, 0.1, 0.1}),
    /** A load that swings under a trolley. */
    CRANE(
            (x, u) -> new double[] {x[1], u[0], x[3], -5 * sin(x[2]) - u[0] * cos(x[2]) / 2},
            new double[] {6, 0, 0.3, 0},
            new double[] {INF, 1.5, 0.6, INF, 1},
            new double[] {5, 0.5, 20, 1, 0.01});

    final double[] start;
    final double[] limit;
    final double[] weight;
    private final BinaryOperator<double[]> rates;

    Plant(BinaryOperator<double[]> rates, double[] start, double[] limit, double[] weight) {
        this.rates = rates;
        this.start = start;
        this.limit = limit;
        this.weight = weight;
    }

    /** The state after one step of the midpoint rule, from a stage's state and input. */
    double[] next(double[] stage, double seconds) {
        double[] x = Arrays.copyOf(stage, start.length);
        double[] u = Arrays.copyOfRange(stage, start.length, limit.length);
        double[] middle = rates.apply(x, u);
        Arrays.setAll(middle, i -> x[i] + seconds / 2 * middle[i]);
        double[] end = rates.apply(middle, u);
        Arrays.setAll(end, i -> x[i] + seconds * end[i]);
        return end;
    }
}

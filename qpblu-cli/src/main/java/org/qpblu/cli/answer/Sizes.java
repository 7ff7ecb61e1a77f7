package org.qpblu.cli.answer;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.qpblu.matrix.SparseMatrix;

/**
 * A size for each unknown, in its own units. It spreads from equations of known size: an unknown is as large as it must
 * be to matter in them, and then gives a size to its other equations. Where they disagree the lower median counts, so
 * that neither a tiny coefficient nor a tiny constant decides. A size of 0 means that nothing reaches the unknown.
 */
final class Sizes {
    private final Equations equations;
    private final SparseMatrix matrix;
    private final double[] unknown;
    private final double[] equation;

    Sizes(Equations equations) {
        this.equations = equations;
        matrix = equations.matrix;
        unknown = new double[equations.order];
        equation = new double[equations.order];
    }

    /**
     * The sizes that the data ask for, whatever the point is: those of the costs, and of the constraints that exclude
     * zero. Other bounds may stand for infinity, and count only where nothing else does.
     */
    static Sizes asked(Equations equations) {
        return new Sizes(equations)
                .spread(e -> Math.max(equations.lower[e], -equations.upper[e]), v -> Double.MAX_VALUE)
                .spread(equations::nearestSide, v -> Double.MAX_VALUE);
    }

    /** Spreads from the equations that have no size yet and a positive, finite seed. No unknown passes its limit. */
    Sizes spread(IntToDoubleFunction seed, IntToDoubleFunction limit) {
        int[] front = give(equation, IntStream.range(0, equations.order), seed);
        while (front.length > 0) {
            int[] reached = give(unknown, neighbours(front), v -> Math.min(limit.applyAsDouble(v), toMatter(v)));
            front = give(equation, neighbours(reached), e -> median(terms(e)));
        }
        return this;
    }

    double of(int v) {
        return unknown[v];
    }

    /**
     * The terms of the equations at these sizes. The variable that costs most can pull the others along, each until its
     * own curvature costs as much.
     */
    Sums reach() {
        double most = IntStream.range(0, equations.n)
                .mapToDouble(j -> rootCurvature(j) * unknown[j])
                .max()
                .orElse(0);
        double[] sizes = new double[unknown.length];
        Arrays.setAll(sizes, v -> rootCurvature(v) > 0 ? most / rootCurvature(v) : unknown[v]);
        return equations.times(sizes);
    }

    private double rootCurvature(int v) {
        return Math.sqrt(Math.abs(matrix.get(v, v)));
    }

    private DoubleStream terms(int e) {
        return equations.entries(e).mapToDouble(k -> Math.abs(matrix.value(k)) * unknown[matrix.rowIndex(k)]);
    }

    /** What each variable adds to the objective at its size. */
    DoubleStream objectiveShares() {
        return IntStream.range(0, equations.n)
                .mapToDouble(
                        j -> (Math.abs(equations.lower[j]) + Math.abs(matrix.get(j, j)) * unknown[j]) * unknown[j]);
    }

    /** The lower median of the positive values; 0 if there are none. */
    static double median(DoubleStream values) {
        double[] sorted = values.filter(value -> value > 0).sorted().toArray();
        return sorted.length == 0 ? 0 : sorted[(sorted.length - 1) / 2];
    }

    private double toMatter(int v) {
        return median(equations.entries(v).mapToDouble(k -> equation[matrix.rowIndex(k)] / Math.abs(matrix.value(k))));
    }

    private IntStream neighbours(int[] indices) {
        return Arrays.stream(indices).flatMap(equations::entries).map(matrix::rowIndex);
    }

    /** Sizes the candidates that have no size, and returns those that have gained one. */
    private static int[] give(double[] sizes, IntStream candidates, IntToDoubleFunction size) {
        IntStream.Builder gained = IntStream.builder();
        candidates.forEach(k -> {
            double value = sizes[k] == 0 ? size.applyAsDouble(k) : 0;
            if (value > 0 && value < Double.POSITIVE_INFINITY) {
                sizes[k] = value;
                gained.add(k);
            }
        });
        return gained.build().toArray();
    }
}

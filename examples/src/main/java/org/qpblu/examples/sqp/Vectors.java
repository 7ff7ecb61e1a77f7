package org.qpblu.examples.sqp;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Arithmetic on dense vectors, each result in a new array. */
final class Vectors {
    private Vectors() {}

    static double[] of(int length, IntToDoubleFunction entry) {
        double[] vector = new double[length];
        Arrays.setAll(vector, entry);
        return vector;
    }

    static double[] plus(double[] a, double[] b) {
        return of(a.length, k -> a[k] + b[k]);
    }

    static double[] minus(double[] a, double[] b) {
        return of(a.length, k -> a[k] - b[k]);
    }

    static double dot(double[] a, double[] b) {
        return Arrays.stream(of(a.length, k -> a[k] * b[k])).sum();
    }

    static double largest(double[] a) {
        return Arrays.stream(a).map(Math::abs).max().orElse(0);
    }
}

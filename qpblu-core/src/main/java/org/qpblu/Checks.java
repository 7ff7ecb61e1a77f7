package org.qpblu;

import java.util.function.IntFunction;
import org.qpblu.matrix.SparseMatrix;

/** Checks of a caller's vectors. They allocate nothing unless they fail, and then name the place. */
final class Checks {
    /** The magnitude from which a bound means "no bound", as it does in the files of most solvers. */
    static final double INFINITE_BOUND = 1e20;

    private Checks() {}

    /** Returns the value, or the infinity of its sign if its magnitude is 1e20 or more. */
    static double bound(double value) {
        return Math.abs(value) >= INFINITE_BOUND ? Math.copySign(Double.POSITIVE_INFINITY, value) : value;
    }

    static void length(String what, int actual, int expected) {
        if (actual != expected) {
            throw new IllegalArgumentException(what + " has length " + actual + ", but must have length " + expected);
        }
    }

    /** Requires that a stage has from none to all of the problem's variables, or of its rows. */
    static void stage(String what, int count, int total) {
        if (count < 0 || count > total) {
            throw new IllegalArgumentException(
                    "a stage cannot have " + count + " " + what + " in a problem that has " + total);
        }
    }

    static void finite(String what, double value) {
        if (!Double.isFinite(value)) {
            throw new IllegalArgumentException(what + " = " + value + ", but must be finite");
        }
    }

    /** Requires exactly {@code length} values above zero. */
    static void positive(String what, double[] values, int length) {
        length(what, values.length, length);
        for (int k = 0; k < length; k++) {
            if (!(values[k] > 0)) {
                throw new IllegalArgumentException(entry(what, values, k) + ", but must be positive");
            }
        }
    }

    /** Requires exactly {@code length} values from zero up to infinity. */
    static void notNegative(String what, double[] values, int length) {
        length(what, values.length, length);
        for (int k = 0; k < length; k++) {
            if (!(values[k] >= 0)) {
                throw new IllegalArgumentException(entry(what, values, k) + ", but must be zero or positive");
            }
        }
    }

    /** Requires exactly {@code length} finite values. */
    static void finite(String what, double[] values, int length) {
        length(what, values.length, length);
        for (int k = 0; k < length; k++) {
            if (!Double.isFinite(values[k])) {
                throw new IllegalArgumentException(entry(what, values, k) + ", but must be finite");
            }
        }
    }

    /** Requires a finite value for each stored entry of a matrix. */
    static void values(String matrixName, double[] values, SparseMatrix pattern) {
        if (values.length != pattern.nonzeros()) {
            throw new IllegalArgumentException("values has length " + values.length + ", but " + matrixName + " stores "
                    + pattern.nonzeros() + " entries");
        }
        for (int j = 0; j < pattern.columns(); j++) {
            for (int e = pattern.columnStart(j); e < pattern.columnStart(j + 1); e++) {
                if (!Double.isFinite(values[e])) {
                    throw new IllegalArgumentException(entry("values", values, e) + ", but must be finite (for entry ("
                            + pattern.rowIndex(e) + ", " + j + ") of " + matrixName + ")");
                }
            }
        }
    }

    /**
     * Requires exactly {@code length} intervals that each hold a finite number once {@link #bound} is applied.
     *
     * @param names gives the name of an index for the message; an empty name is left out
     */
    static void bounds(
            String lowerName, String upperName, double[] lower, double[] upper, int length, IntFunction<String> names) {
        length(lowerName, lower.length, length);
        length(upperName, upper.length, length);
        for (int k = 0; k < length; k++) {
            if (!(lower[k] <= upper[k] && lower[k] < INFINITE_BOUND && upper[k] > -INFINITE_BOUND)) {
                String name = names.apply(k);
                throw new IllegalArgumentException(fault(lowerName, upperName, lower, upper, k)
                        + (name.isEmpty() ? "" : " (for \"" + name + "\")"));
            }
        }
    }

    private static String fault(String lowerName, String upperName, double[] lower, double[] upper, int k) {
        String low = entry(lowerName, lower, k);
        String high = entry(upperName, upper, k);
        if (Double.isNaN(lower[k]) || Double.isNaN(upper[k])) {
            return (Double.isNaN(lower[k]) ? low : high) + ", but must be a number or an infinity";
        }
        if (lower[k] > upper[k]) {
            return low + " is above " + high;
        }
        return (lower[k] >= INFINITE_BOUND ? low : high) + " counts as infinite, and no value can meet it";
    }

    private static String entry(String what, double[] values, int k) {
        return what + "[" + k + "] = " + values[k];
    }

    static void notNegative(String name, double value) {
        if (!(value >= 0 && value < Double.POSITIVE_INFINITY)) {
            throw new IllegalArgumentException(name + " = " + value + ", but must be finite and not negative");
        }
    }

    static void idle(boolean closed, boolean running) {
        if (closed || running) {
            throw new IllegalStateException(
                    closed
                            ? "the solver is closed"
                            : "the solver is running: a listener may cancel it, but may not change it");
        }
    }
}

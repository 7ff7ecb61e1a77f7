package org.qpblu.io.text;

import java.nio.charset.StandardCharsets;

/** Decimal numbers as text, correctly rounded in both directions. */
public final class Numbers {
    /** The magnitude from which a bound is infinite. */
    public static final double INFINITE_BOUND = 1e20;

    /** What stands for an infinite bound where a format needs a number. */
    public static final double WRITTEN_INFINITY = 1e30;

    /** The powers of ten that a double holds exactly. */
    private static final double[] POWERS = {
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20, 1e21, 1e22
    };

    private static final long EXACT_INTEGERS = 1L << 53;
    private static final int HUGE_EXPONENT = 100_000_000;

    private Numbers() {}

    /**
     * Parses a decimal number with an optional exponent after E or D, or an infinity. Returns NaN for anything else.
     */
    public static double parse(byte[] text, int from, int to) {
        boolean negative = from < to && text[from] == '-';
        int first = negative || (from < to && text[from] == '+') ? from + 1 : from;
        long mantissa = 0;
        int point = -1;
        int k = first;
        for (; k < to; k++) {
            int digit = text[k] - '0';
            if (digit >= 0 && digit <= 9) {
                mantissa = Math.min(10 * mantissa + digit, EXACT_INTEGERS);
            } else if (text[k] == '.' && point < 0) {
                point = k;
            } else {
                break;
            }
        }
        double size;
        if (k - first == (point < 0 ? 0 : 1)) {
            boolean infinite = Line.matches(text, first, to, "INF") || Line.matches(text, first, to, "INFINITY");
            size = infinite ? Double.POSITIVE_INFINITY : Double.NaN;
        } else {
            int exponent = k == to ? 0 : exponent(text, k, to);
            if (exponent == Integer.MIN_VALUE) {
                return Double.NaN;
            }
            exponent -= point < 0 ? 0 : k - point - 1;
            if (mantissa < EXACT_INTEGERS && Math.abs(exponent) < POWERS.length) {
                // Both operands are exact, so the one rounding is the correct one (Clinger).
                size = exponent < 0 ? mantissa / POWERS[-exponent] : mantissa * POWERS[exponent];
            } else {
                String digits = new String(text, first, to - first, StandardCharsets.ISO_8859_1);
                size = Double.parseDouble(digits.replace('D', 'e').replace('d', 'e'));
            }
        }
        return negative ? -size : size;
    }

    /** Parses an exponent with its letter; returns the least int if it is none. */
    private static int exponent(byte[] text, int from, int to) {
        int letter = text[from] | ' ';
        int k = from + 1;
        boolean negative = k < to && text[k] == '-';
        k += negative || (k < to && text[k] == '+') ? 1 : 0;
        if ((letter != 'e' && letter != 'd') || k == to) {
            return Integer.MIN_VALUE;
        }
        int exponent = 0;
        for (; k < to; k++) {
            if (text[k] < '0' || text[k] > '9') {
                return Integer.MIN_VALUE;
            }
            exponent = Math.min(10 * exponent + text[k] - '0', HUGE_EXPONENT);
        }
        return negative ? -exponent : exponent;
    }

    /** Returns text that reads back to the same bits. */
    public static String format(double value) {
        if (Math.abs(value) < 1e15 && isSame((double) (long) value, value)) {
            return Long.toString((long) value);
        }
        return Double.toString(value).replace(".0E", "E").replace('E', 'e');
    }

    /** Compares bits, so that the two zeros differ. */
    public static boolean isSame(double a, double b) {
        return Double.compare(a, b) == 0;
    }

    /** Tells whether some finite number lies between two bounds. */
    public static boolean isInterval(double lower, double upper) {
        return lower <= upper && lower < INFINITE_BOUND && upper > -INFINITE_BOUND;
    }

    /** Says why two bounds are no interval. */
    public static String whyNoInterval(String owner, double lower, double upper) {
        return lower > upper
                ? owner + " has the lower bound " + lower + " above its upper bound " + upper
                : owner + " has the bounds " + lower + " and " + upper + ", which no finite value meets";
    }
}

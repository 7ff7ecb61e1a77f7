package org.qpblu.precise;

import java.math.BigInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * An immutable floating-point number, {@code mantissa * 2^exponent}. A result is cut to the larger precision of its
 * operands. Unlike {@link java.math.BigDecimal} it holds a double in 53 bits and rounds by a shift, not a division.
 */
final class Wide implements Comparable<Wide> {
    static final Wide ZERO = new Wide(BigInteger.ZERO, 0, 0);

    private static final int FRACTION_BITS = 52;

    private final BigInteger mantissa;
    private final int exponent;
    private final int bits;

    private Wide(BigInteger mantissa, int exponent, int bits) {
        this.mantissa = mantissa;
        this.exponent = exponent;
        this.bits = bits;
    }

    /** A finite double, for arithmetic in so many bits. */
    static Wide of(double value, int bits) {
        if (value == 0) {
            return ZERO;
        }
        int exponent = Math.getExponent(value) - FRACTION_BITS;
        long whole = (long) Math.scalb(value, -exponent);
        int zeros = Long.numberOfTrailingZeros(whole);
        return new Wide(BigInteger.valueOf(whole >> zeros), exponent + zeros, bits);
    }

    static Wide[] vector(int length, IntFunction<Wide> entry) {
        return IntStream.range(0, length).mapToObj(entry).toArray(Wide[]::new);
    }

    private static Wide cut(BigInteger mantissa, int exponent, int bits) {
        int excess = Math.max(0, mantissa.bitLength() - bits);
        return mantissa.signum() == 0 ? ZERO : new Wide(mantissa.shiftRight(excess), exponent + excess, bits);
    }

    int signum() {
        return mantissa.signum();
    }

    /** The binary logarithm of the magnitude, to within 1; very small for zero. */
    int magnitude() {
        return signum() == 0 ? Integer.MIN_VALUE / 4 : mantissa.bitLength() + exponent;
    }

    Wide negated() {
        return new Wide(mantissa.negate(), exponent, bits);
    }

    /** This times 2^power. */
    Wide shifted(int power) {
        return new Wide(mantissa, exponent + power, bits);
    }

    Wide plus(Wide other) {
        int precision = Math.max(bits, other.bits);
        int gap = magnitude() - other.magnitude();
        if (Math.abs(gap) > precision + 1) {
            return gap > 0 ? this : other;
        }
        int least = Math.min(exponent, other.exponent);
        return cut(
                mantissa.shiftLeft(exponent - least).add(other.mantissa.shiftLeft(other.exponent - least)),
                least,
                precision);
    }

    Wide minus(Wide other) {
        return plus(other.negated());
    }

    Wide times(Wide other) {
        return cut(mantissa.multiply(other.mantissa), exponent + other.exponent, Math.max(bits, other.bits));
    }

    /** This over a number that is not zero. */
    Wide over(Wide other) {
        int precision = Math.max(bits, other.bits);
        int room = precision + other.mantissa.bitLength() - mantissa.bitLength() + 1;
        return cut(mantissa.shiftLeft(room).divide(other.mantissa), exponent - other.exponent - room, precision);
    }

    /** The nearest double. */
    double toDouble() {
        int excess = Math.max(0, mantissa.bitLength() - 2 * Long.SIZE);
        return Math.scalb(mantissa.shiftRight(excess).doubleValue(), exponent + excess);
    }

    /** What {@link #toDouble} leaves out. */
    double lowPart() {
        double high = toDouble();
        return Double.isFinite(high) ? minus(of(high, bits)).toDouble() : 0;
    }

    @Override
    public int compareTo(Wide other) {
        return signum() == other.signum() ? minus(other).signum() : Integer.compare(signum(), other.signum());
    }
}

package org.qpblu;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;

/** An exact fraction with a positive denominator. */
record Rational(BigInteger top, BigInteger bottom) implements Comparable<Rational> {
    static final Rational ZERO = of(0);

    static Rational of(double value) {
        BigDecimal exact = new BigDecimal(value);
        return reduced(exact.unscaledValue(), BigInteger.TEN.pow(exact.scale()));
    }

    private static Rational reduced(BigInteger top, BigInteger bottom) {
        BigInteger common = top.gcd(bottom).multiply(BigInteger.valueOf(bottom.signum()));
        return new Rational(top.divide(common), bottom.divide(common));
    }

    Rational plus(Rational other) {
        return reduced(top.multiply(other.bottom).add(other.top.multiply(bottom)), bottom.multiply(other.bottom));
    }

    Rational minus(Rational other) {
        return plus(new Rational(other.top.negate(), other.bottom));
    }

    Rational times(Rational other) {
        return reduced(top.multiply(other.top), bottom.multiply(other.bottom));
    }

    Rational over(Rational other) {
        return reduced(top.multiply(other.bottom), bottom.multiply(other.top));
    }

    boolean isZero() {
        return top.signum() == 0;
    }

    double toDouble() {
        return new BigDecimal(top)
                .divide(new BigDecimal(bottom), MathContext.DECIMAL128)
                .doubleValue();
    }

    @Override
    public int compareTo(Rational other) {
        return top.multiply(other.bottom).compareTo(other.top.multiply(bottom));
    }
}

package org.qpblu.sqp.ampl.graph;

/** What a node computes from its operands a and b, with the first and second derivatives. */
public enum Operator {
    /** A constant plus a weighted sum of any number of operands. */
    LINEAR(0, 0),
    /** The second operand if the first is not zero, else the third. */
    IF(3, 0),
    MIN(2, 0),
    MAX(2, 0),
    ABS(1, 0),
    TIMES(2, 0b010),
    DIVIDE(2, 0b110),
    POWER(2, 0b111),
    /** a^b for a constant b. */
    FIXED_POWER(2, 0b001),
    ATAN2(2, 0b111),
    /** sign(a) |a|^b. */
    SIGNED_POWER(2, 0b111),
    SQUARE,
    SQRT,
    EXP,
    LOG,
    LOG10,
    LOGISTIC,
    SIN,
    COS,
    TAN,
    ASIN,
    ACOS,
    ATAN,
    SINH,
    COSH,
    TANH,
    ASINH,
    ACOSH,
    ATANH,
    // The conditions come last. Each is 1 or 0.
    LESS(2, 0),
    AT_MOST(2, 0),
    EQUAL(2, 0),
    UNEQUAL(2, 0),
    AT_LEAST(2, 0),
    GREATER(2, 0),
    AND(2, 0),
    OR(2, 0),
    NOT(1, 0);

    /** Beyond this, a^2 + 1 rounds to a^2. */
    private static final double LARGE = 0x1p28;

    private static final double LN10 = Math.log(10);

    private final int arity;

    /** Bits 0, 1 and 2 tell whether the derivatives by aa, ab and bb can differ from zero. */
    final int curvature;

    Operator() {
        this(1, 0b001);
    }

    Operator(int arity, int curvature) {
        this.arity = arity;
        this.curvature = curvature;
    }

    /** Returns the number of operands. */
    public int arity() {
        return arity;
    }

    boolean isCondition() {
        return compareTo(LESS) >= 0;
    }

    /** Returns the value of an operator of one or two operands. A NaN among them gives NaN. */
    double value(double a, double b) {
        if (Double.isNaN(a) || Double.isNaN(b)) {
            // A guard such as "x > 0 and log(x) < 1" is decided by its first half.
            return this == AND && a == 0 ? 0 : this == OR && Math.abs(a) > 0 ? 1 : Double.NaN;
        }
        return switch (this) {
            case LINEAR, IF -> throw new IllegalStateException(name());
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
            case ABS -> Math.abs(a);
            case TIMES -> a * b;
            case DIVIDE -> a / b;
            case POWER, FIXED_POWER -> power(a, b);
            case ATAN2 -> Math.atan2(a, b);
            case SIGNED_POWER -> Math.copySign(power(Math.abs(a), b), a);
            case SQUARE -> a * a;
            case SQRT -> Math.sqrt(a);
            case EXP -> Math.exp(a);
            case LOG -> Math.log(a);
            case LOG10 -> Math.log10(a);
            case LOGISTIC -> 1 / (1 + Math.exp(-a));
            case SIN -> Math.sin(a);
            case COS -> Math.cos(a);
            case TAN -> Math.tan(a);
            case ASIN -> Math.asin(a);
            case ACOS -> Math.acos(a);
            case ATAN -> Math.atan(a);
            case SINH -> Math.sinh(a);
            case COSH -> Math.cosh(a);
            case TANH -> Math.tanh(a);
            case ASINH -> Math.copySign(asinh(Math.abs(a)), a);
            case ACOSH -> acosh(a);
            case ATANH -> 0.5 * (Math.log1p(a) - Math.log1p(-a));
            case LESS -> a < b ? 1 : 0;
            case AT_MOST -> a <= b ? 1 : 0;
            case EQUAL -> a == b ? 1 : 0;
            case UNEQUAL -> a != b ? 1 : 0;
            case AT_LEAST -> a >= b ? 1 : 0;
            case GREATER -> a > b ? 1 : 0;
            case AND -> a != 0 && b != 0 ? 1 : 0;
            case OR -> a != 0 || b != 0 ? 1 : 0;
            case NOT -> a == 0 ? 1 : 0;
        };
    }

    /** Returns the derivative of an operator of one operand, whose value is f. */
    double slope(double a, double f) {
        return switch (this) {
            case ABS -> a < 0 ? -1 : 1;
            case SQUARE -> 2 * a;
            case SQRT -> 0.5 / f;
            case EXP -> f;
            case LOG -> 1 / a;
            case LOG10 -> 1 / (a * LN10);
            case LOGISTIC -> f / (1 + Math.exp(a));
            case SIN -> Math.cos(a);
            case COS -> -Math.sin(a);
            case TAN -> 1 + f * f;
            case ASIN -> 1 / Math.sqrt((1 - a) * (1 + a));
            case ACOS -> -1 / Math.sqrt((1 - a) * (1 + a));
            case ATAN -> 1 / (1 + a * a);
            case SINH -> Math.cosh(a);
            case COSH -> Math.sinh(a);
            case TANH -> power(1 / Math.cosh(a), 2);
            case ASINH -> 1 / Math.hypot(a, 1);
            case ACOSH -> 1 / (Math.sqrt(a - 1) * Math.sqrt(a + 1));
            case ATANH -> 1 / ((1 - a) * (1 + a));
            default -> throw new IllegalStateException(name());
        };
    }

    /** Returns the second derivative of an operator of one operand, whose value is f and whose slope is d. */
    double bend(double a, double f, double d) {
        return switch (this) {
            case ABS -> 0;
            case SQUARE -> 2;
            case SQRT -> -0.5 * d / a;
            case EXP, SINH, COSH -> f;
            case LOG, LOG10 -> -d / a;
            case LOGISTIC -> d * (1 - 2 * f);
            case SIN, COS -> -f;
            case TAN -> 2 * f * d;
            case ASIN, ACOS -> a * d * d * d;
            case ATAN -> -2 * a * d * d;
            case TANH -> -2 * f * d;
            case ASINH, ACOSH -> -a * d * d * d;
            case ATANH -> 2 * a * d * d;
            default -> throw new IllegalStateException(name());
        };
    }

    /** For two operands and the value f, writes the derivatives by a and b from d[e], and by aa, ab, bb from h[k]. */
    void partials(double a, double b, double f, double[] d, int e, double[] h, int k) {
        switch (this) {
            case MIN, MAX -> {
                d[e] = f == a ? 1 : 0;
                d[e + 1] = 1 - d[e];
            }
            case TIMES -> {
                d[e] = b;
                d[e + 1] = a;
                h[k + 1] = 1;
            }
            case DIVIDE -> {
                d[e] = 1 / b;
                d[e + 1] = -f / b;
                h[k + 1] = -d[e] / b;
                h[k + 2] = -2 * d[e + 1] / b;
            }
            case ATAN2 -> {
                double radius = Math.hypot(a, b);
                d[e] = b / radius / radius;
                d[e + 1] = -a / radius / radius;
                h[k] = 2 * d[e] * d[e + 1];
                h[k + 1] = (d[e + 1] - d[e]) * (d[e + 1] + d[e]);
                h[k + 2] = -h[k];
            }
            case POWER, FIXED_POWER, SIGNED_POWER -> {
                double sign = this == SIGNED_POWER && a < 0 ? -1 : 1;
                double base = sign * a;
                double lower = power(base, b - 1);
                d[e] = times(b, lower);
                h[k] = sign * times(b * (b - 1), power(base, b - 2));
                if (this != FIXED_POWER) {
                    double log = Math.log(base);
                    d[e + 1] = times(f, log);
                    h[k + 1] = times(lower, 1 + b * log);
                    h[k + 2] = times(d[e + 1], log);
                }
            }
            default -> throw new IllegalStateException(name());
        }
    }

    /** A product in which zero outweighs an infinity or a NaN. */
    static double times(double a, double b) {
        return a == 0 || b == 0 ? 0 : a * b;
    }

    private static double power(double a, double b) {
        return b == 1 ? a : b == 2 ? a * a : b == 3 ? a * a * a : b == 4 ? (a * a) * (a * a) : Math.pow(a, b);
    }

    private static double asinh(double a) {
        return a > LARGE ? Math.log(a) + Math.log(2) : Math.log1p(a + a * a / (1 + Math.sqrt(1 + a * a)));
    }

    private static double acosh(double a) {
        return a > LARGE ? Math.log(a) + Math.log(2) : Math.log1p(a - 1 + Math.sqrt(a - 1) * Math.sqrt(a + 1));
    }
}

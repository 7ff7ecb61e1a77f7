package org.qpblu.cli.answer;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.qpblu.cli.answer.Conditions.Worst;
import org.qpblu.matrix.SparseMatrix;

/**
 * The error of an optimum in a measure that no change of units alters. It is the largest of three.
 *
 * <p>The <em>backward error</em> is what each equation misses by, over its own terms. An unknown that should be zero
 * comes out as noise, so an equation without a constant may also miss by the noise of its unknowns.
 *
 * <p>The <em>doubt</em> keeps huge terms from hiding a miss. It is the duality gap without cancellation over the
 * objective, and each violation over the size that the data ask of its constraint. Rounding a right answer to doubles
 * can raise it as well, so the doubt that counts is that of the {@link Refinement refined} answer.
 *
 * <p>The third is the {@link FlatDescent gain along a flat direction}, over the objective.
 */
final class UnitFreeError {
    /** An unknown may be off by this share of its size. */
    private static final double NOISE = 1e-12;

    /** An error of this share of the problem's sizes is not a want of digits. */
    private static final double GROSS = 1e-2;

    /** Rounding to doubles may cost this share of the objective. Far out on a ray it costs about all of it. */
    private static final double BEARABLE = 1e-4;

    /** A slope below this share of the tolerance is not followed along flat directions. */
    private static final double SHARP = 1e-3;

    private static final Worst NONE = new Worst(0, "");

    private final Equations equations;
    private final SparseMatrix matrix;
    private final Sizes asked;
    private final Residuals given;
    private final double objectiveSize;
    private final double[] noise;
    private final Sums reach;

    /**
     * Prepares to measure the unknowns u.
     *
     * @param objectiveParts |c'x| + |x'Hx/2|
     */
    UnitFreeError(Equations equations, double[] u, double objectiveParts) {
        this.equations = equations;
        matrix = equations.matrix;
        asked = Sizes.asked(equations);
        reach = asked.reach();
        given = Residuals.of(equations, u);
        objectiveSize = Math.max(objectiveParts, Sizes.median(asked.objectiveShares()));
        noise = noiseFloors();
    }

    /** The error. The answer is refined only if that could bring it within the tolerance. */
    Worst measure(double tolerance) {
        Worst backward = backward(given);
        Worst doubt = doubt(given);
        if (backward.error() <= tolerance && doubt.error() > tolerance) {
            doubt = settle(doubt, tolerance);
        }
        Worst error = backward.or(doubt);
        return error.error() <= tolerance ? error.or(flatGain(tolerance)) : error;
    }

    /** Whether the answer is far off even beside the largest sizes that the data suggest. */
    boolean isGross() {
        double objective = Math.max(objectiveSize, asked.objectiveShares().sum());
        Worst violation = worst(equations.n, e -> {
            double size = askedOf(given, e);
            // A violation that is slight beside the terms may come from a point that is rightly large.
            return size == 0 ? 0 : given.violation(e) / (size + given.terms()[e]);
        });
        return violation.error() > GROSS || (objective > 0 && gap(given) > GROSS * objective);
    }

    private Worst backward(Residuals point) {
        return worst(0, e -> {
            double violation = relative(point, e, point.violation(e));
            // A multiplier off its bound is as wrong as the lesser of the distance and of its own effect.
            return e < equations.n || point.isAtSide(e)
                    ? violation
                    : Math.max(violation, Math.min(relative(point, e, point.distance(e)), effect(point, e)));
        });
    }

    /** The largest part that the multiplier of constraint e has in a stationarity equation. */
    private double effect(Residuals point, int e) {
        return equations
                .entries(e)
                .mapToDouble(k -> relative(point, matrix.rowIndex(k), Math.abs(matrix.value(k) * point.u()[e])))
                .max()
                .orElse(0);
    }

    private double relative(Residuals point, int e, double miss) {
        return miss <= noise[e] ? 0 : (miss - noise[e]) / (point.terms()[e] + constant(point, e));
    }

    private Worst doubt(Residuals point) {
        Worst violation = worst(equations.n, e -> {
            double size = point.violation(e) == 0 ? 0 : askedOf(point, e);
            return size == 0 ? 0 : Math.max(0, point.violation(e) - noise[e]) / size;
        });
        return violation.or(overObjective(gap(point)));
    }

    private Worst flatGain(double tolerance) {
        FlatDescent descent = new FlatDescent(equations, given);
        double least = Math.max(Sums.UNCLEAR, SHARP * tolerance);
        Worst gain = overObjective(IntStream.range(0, equations.n)
                .filter(j -> relative(given, j, given.violation(j)) > least)
                .mapToDouble(descent::mostGain)
                .sum());
        return gain.error() > tolerance && descent.exists() ? gain : NONE;
    }

    private Worst settle(Worst doubt, double tolerance) {
        Worst least = doubt;
        for (Refinement.Rank rank : Refinement.Rank.values()) {
            Refinement refinement = new Refinement(equations, given, rank);
            if (!refinement.run(point -> doubt(point).error() <= tolerance)) {
                return isRounding() ? NONE : least;
            }
            double allowance = Math.min(refinement.objectiveRounding(), BEARABLE * objectiveSize);
            Worst left = doubt(refinement.residuals())
                    .or(overObjective(Math.max(0, refinement.objectiveChange() - allowance)));
            least = left.error() < least.error() ? left : least;
            if (least.error() <= tolerance) {
                break;
            }
        }
        return least;
    }

    /** For a problem too large to refine: whether rounding explains the doubt, and the data can bear it. */
    private boolean isRounding() {
        double gapTerms = sum(e -> Math.abs(given.u()[e]) * given.terms()[e]);
        Worst violation = worst(equations.n, e -> {
            double size = askedOf(given, e);
            double bearable = constant(given, e) > 0 ? BEARABLE * size : Double.POSITIVE_INFINITY;
            double allowed = Math.min(bearable, NOISE * (size + given.terms()[e])) + noise[e];
            return given.violation(e) <= allowed ? 0 : 1;
        });
        return violation.error() == 0 && gap(given) <= Math.min(NOISE * gapTerms, BEARABLE * objectiveSize);
    }

    /** The sum of |x_j r_j| over the variables, and of |multiplier| times distance over the constraints. */
    private double gap(Residuals point) {
        return sum(e -> Math.abs(point.u()[e]) * point.distance(e));
    }

    /** Without an objective every feasible point is optimal. */
    private Worst overObjective(double amount) {
        return new Worst(objectiveSize == 0 ? 0 : amount / objectiveSize, "");
    }

    private double askedOf(Residuals point, int e) {
        return constant(point, e) + reach.magnitude(e);
    }

    /** The magnitude of the nearer side; 0 if there is none. */
    private double constant(Residuals point, int e) {
        double side = Math.abs(point.isNearLower(e) ? equations.lower[e] : equations.upper[e]);
        return Double.isFinite(side) ? side : 0;
    }

    /** Sizes spread from the equations whose terms have a constant to meet, and cannot be noise. */
    private double[] noiseFloors() {
        double[] terms = given.terms();
        Sums hx = equations.times(Arrays.copyOf(Arrays.copyOf(given.u(), equations.n), equations.order));
        double objectiveTerms =
                objectiveSize + sum(e -> e < equations.n ? hx.magnitude(e) * Math.abs(given.u()[e]) : 0);
        IntToDoubleFunction limit = v -> limit(v, objectiveTerms);
        Sizes sizes = new Sizes(equations)
                .spread(e -> constant(given, e) > 0 && 2 * terms[e] > constant(given, e) ? terms[e] : 0, limit)
                .spread(this::slopeToMatter, limit);
        double[] unknownNoise = new double[equations.order];
        // An exact zero carries no noise, however large its coefficients are.
        Arrays.setAll(unknownNoise, v -> given.u()[v] == 0 ? 0 : NOISE * (sizes.of(v) > 0 ? sizes.of(v) : asked.of(v)));
        Sums sums = equations.times(unknownNoise);
        double[] floors = new double[equations.order];
        Arrays.setAll(floors, e -> constant(given, e) > 0 ? 0 : sums.magnitude(e));
        return floors;
    }

    /** A block without any constant has only the objective to go by: the slope at which x_j would matter to it. */
    private double slopeToMatter(int e) {
        double curvature = Math.abs(matrix.get(e, e));
        if (curvature > 0) {
            return Math.sqrt(objectiveSize) * Math.sqrt(curvature);
        }
        return e < equations.n ? objectiveSize / Math.abs(given.u()[e]) : 0;
    }

    /** The size at which an unknown would outweigh the objective's terms, by its curvature or by what it prices. */
    private double limit(int v, double objectiveTerms) {
        if (objectiveTerms == 0) {
            return Double.MAX_VALUE;
        }
        return Math.min(Math.sqrt(objectiveTerms / Math.abs(matrix.get(v, v))), objectiveTerms / given.terms()[v]);
    }

    private double sum(IntToDoubleFunction term) {
        return IntStream.range(0, equations.order).mapToDouble(term).sum();
    }

    private Worst worst(int first, IntToDoubleFunction error) {
        return Worst.of(first, equations.order, error, equations::place);
    }
}

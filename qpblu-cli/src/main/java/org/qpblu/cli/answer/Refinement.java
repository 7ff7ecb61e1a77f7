package org.qpblu.cli.answer;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qpblu.matrix.SparseMatrix;

/**
 * Corrects an answer on its working set with a hundred digits. The misses of a rounded solution then vanish. Those of a
 * point far out on a ray, or of rows that contradict each other, stay, because the equations have no solution.
 */
final class Refinement {
    /** What counts as zero in the elimination, beside the two numbers whose difference it is. */
    enum Rank {
        /** Equations that are dependent but for the rounding of the data are dependent. */
        OF_ROUNDED_DATA(Sums.VANISHED),
        /** The data are exact. */
        OF_EXACT_DATA(1e-60);

        final double zero;

        Rank(double zero) {
            this.zero = zero;
        }
    }

    /** At a degenerate point the correction may cross a constraint or turn a multiplier, and is then made again. */
    private static final int MOST_ROUNDS = 8;

    /** The multiplications of one refinement: a few seconds, and enough for 150 equations that are dense. */
    private static final long MOST_WORK = 2_000_000;

    private final Equations equations;
    private final SparseMatrix matrix;
    private final Residuals given;
    private final Rank rank;
    private final BigDecimal[] u;

    /** The side that each equation is held at, or NaN. */
    private final double[] held;

    private Residuals residuals;
    private long work;

    Refinement(Equations equations, Residuals given, Rank rank) {
        this.equations = equations;
        this.given = given;
        this.rank = rank;
        matrix = equations.matrix;
        residuals = given;
        u = new BigDecimal[equations.order];
        held = new double[equations.order];
        Arrays.setAll(held, this::firstSide);
    }

    /** Refines until the point is good enough or the working set stays the same. False if that is too much work. */
    boolean run(Predicate<Residuals> isGood) {
        for (int round = 0; round < MOST_ROUNDS; round++) {
            Elimination system = eliminate();
            if (system == null) {
                return false;
            }
            BigDecimal[] step = system.solution();
            Arrays.setAll(u, v -> Elimination.difference(u[v], step[v].negate(), Rank.OF_EXACT_DATA.zero));
            boolean changed = dropTurnedMultipliers();
            residuals = evaluate();
            changed |= holdViolated();
            if (!changed || isGood.test(residuals)) {
                break;
            }
        }
        return true;
    }

    /** Changes of x that alter no held equation; none if finding them is too much work. */
    Stream<double[]> flatDirections() {
        Elimination system = eliminate();
        if (system == null) {
            return Stream.empty();
        }
        return system.dependent()
                .filter(v -> v < equations.n)
                .limit(MOST_WORK / work)
                .mapToObj(v -> Arrays.stream(system.nullVector(v), 0, equations.n)
                        .mapToDouble(BigDecimal::doubleValue)
                        .toArray());
    }

    Residuals residuals() {
        return residuals;
    }

    /** How far the objective of the answer is from that of the refined point. */
    double objectiveChange() {
        BigDecimal[] before = Arrays.stream(given.u()).mapToObj(BigDecimal::new).toArray(BigDecimal[]::new);
        return objective(before).subtract(objective(u)).abs().doubleValue();
    }

    /** How far rounding the refined point to doubles can move its objective. */
    double objectiveRounding() {
        double[] x = residuals.u();
        double sum = 0;
        for (int j = 0; j < equations.n; j++) {
            double slope = Math.abs(product(j, u, equations.n).doubleValue() - equations.lower[j]);
            for (int k = matrix.columnStart(j); k < matrix.columnStart(j + 1); k++) {
                int i = matrix.rowIndex(k);
                slope += i < equations.n ? Math.abs(matrix.value(k)) * Math.ulp(x[i]) : 0;
            }
            sum += slope * Math.ulp(x[j]);
        }
        return sum;
    }

    private double firstSide(int e) {
        if (equations.lower[e] == equations.upper[e]) {
            return equations.lower[e];
        }
        double side = equations.side(e, given.u()[e]);
        boolean pulls = given.u()[e] != 0 && (side == 0 || given.isAtSide(e));
        return pulls ? side : violatedSide(e);
    }

    private double violatedSide(int e) {
        if (residuals.overLower()[e] < 0) {
            return equations.lower[e];
        }
        return residuals.overUpper()[e] > 0 ? equations.upper[e] : Double.NaN;
    }

    /** The held equations for a step from the answer; null if that is too much work. */
    private @Nullable Elimination eliminate() {
        work += matrix.nonzeros();
        if (work > MOST_WORK) {
            return null;
        }
        Arrays.setAll(u, v -> isHeld(v) ? new BigDecimal(given.u()[v]) : BigDecimal.ZERO);
        Elimination system = new Elimination(u.length, rank.zero);
        for (int e = 0; e < u.length; e++) {
            if (isHeld(e)) {
                system.setEquation(e, new BigDecimal(held[e]).subtract(product(e, u, u.length)), given.terms()[e]);
                for (int k = matrix.columnStart(e); k < matrix.columnStart(e + 1); k++) {
                    if (isHeld(matrix.rowIndex(k))) {
                        system.setEntry(e, matrix.rowIndex(k), matrix.value(k));
                    }
                }
            }
        }
        work += system.eliminate(MOST_WORK - work);
        return work > MOST_WORK ? null : system;
    }

    private boolean dropTurnedMultipliers() {
        boolean any = false;
        for (int e = equations.n; e < u.length; e++) {
            if (u[e].signum() != 0 && equations.side(e, u[e].signum()) != held[e]) {
                u[e] = BigDecimal.ZERO;
                held[e] = Double.NaN;
                any = true;
            }
        }
        return any;
    }

    private boolean holdViolated() {
        boolean any = false;
        for (int e = equations.n; e < u.length; e++) {
            if (!isHeld(e)
                    && residuals.violation(e)
                            > Rank.OF_EXACT_DATA.zero * residuals.terms()[e]) {
                held[e] = violatedSide(e);
                any = true;
            }
        }
        return any;
    }

    private boolean isHeld(int e) {
        return !Double.isNaN(held[e]);
    }

    private Residuals evaluate() {
        double[] rounded = Arrays.stream(u).mapToDouble(BigDecimal::doubleValue).toArray();
        Residuals exact = new Residuals(rounded, new double[u.length], new double[u.length], new double[u.length], 0);
        Arrays.setAll(exact.terms(), equations.times(rounded)::magnitude);
        for (int e = 0; e < u.length; e++) {
            BigDecimal value = product(e, u, u.length);
            exact.overLower()[e] = above(value, equations.lower[e]);
            exact.overUpper()[e] = above(value, equations.upper[e]);
        }
        return exact;
    }

    private static double above(BigDecimal value, double side) {
        return Double.isFinite(side) ? value.subtract(new BigDecimal(side)).doubleValue() : -side;
    }

    private BigDecimal objective(BigDecimal[] point) {
        BigDecimal half = new BigDecimal("0.5");
        BigDecimal sum = BigDecimal.ZERO;
        for (int j = 0; j < equations.n; j++) {
            BigDecimal price = product(j, point, equations.n).multiply(half);
            sum = sum.add(price.subtract(new BigDecimal(equations.lower[j])).multiply(point[j]));
        }
        return sum;
    }

    /** Row e of K times the first {@code count} unknowns, exactly. */
    private BigDecimal product(int e, BigDecimal[] point, int count) {
        return equations
                .entries(e)
                .filter(k -> matrix.rowIndex(k) < count && point[matrix.rowIndex(k)].signum() != 0)
                .mapToObj(k -> new BigDecimal(matrix.value(k)).multiply(point[matrix.rowIndex(k)]))
                .reduce(BigDecimal.ZERO, BigDecimal::add);
    }
}

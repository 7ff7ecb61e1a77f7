package org.qpblu.tree;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.qpblu.data.UserData;
import org.qpblu.matrix.SparseMatrix;

/**
 * Cuts for a row of on/off variables, such as a demand that no few whole units can meet. Each continuous variable is
 * measured from its nearest {@link VariableBounds variable bound}, which leaves a knapsack of integers, and that is
 * rounded: Marchand and Wolsey, "Aggregation and mixed integer rounding to solve MIPs".
 */
final class RoundingCuts {
    /** The fractional part of the right-hand side must stay this far from 0 and 1, or rounding errors would grow. */
    private static final double LEAST_FRACTION = 0.01;

    /** A cut must be violated by this share of the norm of its integer entries. */
    private static final double LEAST_VIOLATION = 1e-3;

    /** The most that a row may hold in units of the divisor, which keeps a cut's rounding errors harmless. */
    private static final double WIDEST = 1e3;

    /** Each cut is loosened by this share of its terms, so that rounding cannot make it exclude an integer point. */
    private static final double ROUNDING = 1e-13;

    /** Distances that differ by this share of the variable are equal. */
    private static final double SAME = 1e-11;

    private static final int MOST_DIVISORS = 8;

    /** {@code entry} times the distance of variable j from {@code origin + slope z}, where z is its binary. */
    private record Distance(int j, double entry, double sign, double origin, double slope, double value) {}

    private final Formulation form;
    private final UserData data;
    private final VariableBounds bounds;
    private final List<Distance> integers = new ArrayList<>();
    private final List<Distance> continuous = new ArrayList<>();
    private double[] x = {};
    private double limit;
    private double terms;

    RoundingCuts(Formulation form, VariableBounds bounds) {
        this.form = form;
        this.bounds = bounds;
        data = form.data;
    }

    /** The cuts that a point violates, at most one for each side of a row. */
    List<Cut> separate(double[] point) {
        x = point;
        List<Cut> cuts = new ArrayList<>();
        for (int i = 0; i < data.m; i++) {
            for (int sign = 1; sign >= -1 && isWorthTrying(i); sign -= 2) {
                Cut cut = measureRow(i, sign) ? bestCut() : null;
                if (cut != null) {
                    cuts.add(cut);
                }
            }
        }
        return cuts;
    }

    private boolean isWorthTrying(int i) {
        return form.byRows.columnStart(i + 1) - form.byRows.columnStart(i) > 2
                && data.weight[data.n + i] == Double.POSITIVE_INFINITY;
    }

    /** Writes one side of a row in distances from bounds, which are not negative; false if a bound is missing. */
    private boolean measureRow(int i, double sign) {
        SparseMatrix rows = form.byRows;
        limit = sign > 0 ? data.upper[data.n + i] : -data.lower[data.n + i];
        terms = Math.abs(limit);
        integers.clear();
        continuous.clear();
        TreeMap<Integer, Double> knapsack = new TreeMap<>();
        for (int e = rows.columnStart(i); e < rows.columnStart(i + 1) && Double.isFinite(limit); e++) {
            int j = rows.rowIndex(e);
            double entry = sign * rows.value(e);
            if (form.place[j] >= 0) {
                knapsack.merge(j, entry, Double::sum);
            } else {
                Distance distance = measure(j, entry, bounds.binary[j] >= 0);
                if (distance.slope != 0) {
                    knapsack.merge(bounds.binary[j], entry * distance.slope, Double::sum);
                }
                if (distance.entry < 0) {
                    continuous.add(distance);
                }
            }
        }
        knapsack.forEach((j, entry) -> integers.add(measure(j, entry, false)));
        return Double.isFinite(limit);
    }

    /** Takes the nearer bound; in a tie, the one that makes the entry positive, so that the distance can be dropped. */
    private Distance measure(int j, double entry, boolean variable) {
        Distance above = distance(j, entry, 1, data.lower[j], variable ? bounds.low : null);
        Distance below = distance(j, entry, -1, data.upper[j], variable ? bounds.high : null);
        boolean tie = Math.abs(above.value - below.value) <= SAME * Math.abs(x[j]);
        Distance nearer = (tie ? entry > 0 : above.value < below.value) ? above : below;
        limit -= entry * nearer.origin;
        terms += Math.abs(entry) * (Math.abs(nearer.origin) + Math.abs(nearer.slope));
        return nearer;
    }

    private Distance distance(int j, double entry, double sign, double bound, double @Nullable [][] ends) {
        boolean varies = ends != null && Double.isFinite(ends[0][j] + ends[1][j]);
        double origin = ends != null && varies ? ends[0][j] : bound;
        double slope = ends != null && varies ? ends[1][j] - origin : 0;
        double value = sign * (x[j] - origin - (varies ? slope * x[bounds.binary[j]] : 0));
        return new Distance(j, sign * entry, sign, origin, slope, value);
    }

    /** Tries the entries of the fractional variables as divisors, then halves the best, then turns variables round. */
    private @Nullable Cut bestCut() {
        double[] divisors = integers.stream()
                .filter(term -> term.value > Branching.WHOLE && term.entry != 0)
                .mapToDouble(term -> Math.abs(term.entry))
                .distinct()
                .limit(MOST_DIVISORS)
                .flatMap(divisor -> Arrays.stream(new double[] {divisor, divisor / 2, divisor / 4}))
                .toArray();
        double best = Double.NEGATIVE_INFINITY;
        double chosen = 0;
        for (double divisor : divisors) {
            double violation = violation(divisor);
            chosen = violation > best ? divisor : chosen;
            best = Math.max(best, violation);
        }
        for (int t = 0; chosen > 0 && t < integers.size(); t++) {
            Distance term = integers.get(t);
            if (term.value > Branching.WHOLE && Double.isFinite(data.upper[term.j] - data.lower[term.j])) {
                turn(t);
                double violation = violation(chosen);
                if (violation <= best) {
                    turn(t);
                }
                best = Math.max(best, violation);
            }
        }
        return best > LEAST_VIOLATION ? cut(chosen) : null;
    }

    /** Measures an integer variable from its other bound. */
    private void turn(int t) {
        Distance term = integers.get(t);
        double width = data.upper[term.j] - data.lower[term.j];
        limit -= term.entry * width;
        terms += Math.abs(term.entry * width);
        integers.set(
                t,
                new Distance(term.j, -term.entry, -term.sign, term.origin + term.sign * width, 0, width - term.value));
    }

    private double violation(double divisor) {
        double fraction = fraction(limit / divisor);
        if (fraction < LEAST_FRACTION || fraction > 1 - LEAST_FRACTION || terms > WIDEST * divisor) {
            return Double.NEGATIVE_INFINITY;
        }
        double sum = -Math.floor(limit / divisor);
        double squares = 0;
        for (Distance term : integers) {
            double entry = rounded(term.entry / divisor, fraction);
            sum += entry * term.value;
            squares += entry * entry;
        }
        for (Distance term : continuous) {
            sum += term.entry * term.value / (divisor * (1 - fraction));
        }
        return sum / Math.sqrt(Math.max(squares, 1));
    }

    private static double fraction(double value) {
        return value - Math.floor(value);
    }

    private static double rounded(double entry, double fraction) {
        return Math.floor(entry) + Math.max(0, fraction(entry) - fraction) / (1 - fraction);
    }

    /** The rounded row, in the variables themselves. */
    private Cut cut(double divisor) {
        double fraction = fraction(limit / divisor);
        double side = Math.floor(limit / divisor);
        TreeMap<Integer, Double> row = new TreeMap<>();
        for (Distance term : integers) {
            side += add(row, term, rounded(term.entry / divisor, fraction));
        }
        for (Distance term : continuous) {
            side += add(row, term, term.entry / (divisor * (1 - fraction)));
        }
        double slack = ROUNDING * (1 + terms / (divisor * (1 - fraction)));
        for (Distance term : integers) {
            // Where an entry has cancelled, what is left would only spoil the scaling.
            double reach = Math.max(-data.lower[term.j], data.upper[term.j]);
            if (Math.abs(row.getOrDefault(term.j, 0.0)) * reach <= slack) {
                side += Math.abs(row.getOrDefault(term.j, 0.0)) * reach;
                row.remove(term.j);
            }
        }
        side += slack;
        row.values().removeIf(entry -> entry == 0);
        return new Cut(
                row.keySet().stream().mapToInt(Integer::intValue).toArray(),
                row.values().stream().mapToDouble(Double::doubleValue).toArray(),
                side);
    }

    /** Adds a multiple of a distance, and returns what that adds to the right-hand side. */
    private double add(Map<Integer, Double> row, Distance term, double multiple) {
        row.merge(term.j, multiple * term.sign, Double::sum);
        if (term.slope != 0) {
            row.merge(bounds.binary[term.j], -multiple * term.sign * term.slope, Double::sum);
        }
        return multiple * term.sign * term.origin;
    }
}

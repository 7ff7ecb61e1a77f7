package org.qpblu.cli.answer;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sparse Gaussian elimination with a hundred digits. The matrix may be singular: an unknown without a pivot is zero,
 * and an equation without one is left out, whether it holds or not.
 */
final class Elimination {
    private static final MathContext DIGITS = new MathContext(100);

    /** A pivot is at least this share of the largest candidate, each measured beside the size of its equation. */
    private static final double THRESHOLD = 1e-3;

    private record Pivot(int row, int column, BigDecimal value) {}

    private final double zero;
    private final List<Map<Integer, BigDecimal>> rows;
    private final List<Set<Integer>> columns;
    private final BigDecimal[] right;
    private final double[] sizes;
    private final Deque<Pivot> pivots = new ArrayDeque<>();

    /** An empty system, in which a difference is zero if it is at most the share {@code zero} of its operands. */
    Elimination(int order, double zero) {
        this.zero = zero;
        rows = Stream.<Map<Integer, BigDecimal>>generate(HashMap::new)
                .limit(order)
                .toList();
        columns = Stream.<Set<Integer>>generate(HashSet::new).limit(order).toList();
        right = new BigDecimal[order];
        sizes = new double[order];
    }

    void setEquation(int row, BigDecimal rightSide, double size) {
        right[row] = rightSide;
        sizes[row] = Math.max(size, Double.MIN_NORMAL);
    }

    void setEntry(int row, int column, double value) {
        rows.get(row).put(column, new BigDecimal(value));
        columns.get(column).add(row);
    }

    /** Takes the shortest column each time. Returns the multiplications, and gives up once they pass the limit. */
    long eliminate(long limit) {
        int[] lengths = columns.stream().mapToInt(Set::size).toArray();
        TreeSet<Integer> waiting =
                new TreeSet<>(Comparator.<Integer>comparingInt(j -> lengths[j]).thenComparingInt(j -> j));
        for (int j = 0; j < lengths.length; j++) {
            waiting.add(j);
        }
        long work = 0;
        while (!waiting.isEmpty()) {
            int column = waiting.first();
            waiting.remove(column);
            if (lengths[column] == 0) {
                continue;
            }
            int row = pivotRow(column);
            work += (long) lengths[column] * rows.get(row).size();
            if (work > limit) {
                break;
            }
            pivotOn(row, column);
            for (int j : rows.get(row).keySet()) {
                waiting.remove(j);
                lengths[j] = columns.get(j).size();
                waiting.add(j);
            }
        }
        return work;
    }

    /** After a whole elimination, the unknowns. */
    BigDecimal[] solution() {
        BigDecimal[] x = new BigDecimal[right.length];
        Arrays.fill(x, BigDecimal.ZERO);
        return substitute(x, right);
    }

    /** The unknowns that have no pivot. */
    IntStream dependent() {
        BitSet pivoted = new BitSet();
        pivots.forEach(pivot -> pivoted.set(pivot.column()));
        return IntStream.range(0, right.length).filter(j -> !pivoted.get(j));
    }

    /** The null vector in which this dependent unknown is 1 and the others are 0. */
    BigDecimal[] nullVector(int column) {
        BigDecimal[] zeros = new BigDecimal[right.length];
        Arrays.fill(zeros, BigDecimal.ZERO);
        BigDecimal[] x = zeros.clone();
        x[column] = BigDecimal.ONE;
        return substitute(x, zeros);
    }

    private BigDecimal[] substitute(BigDecimal[] x, BigDecimal[] rightSides) {
        for (Pivot pivot : pivots) {
            BigDecimal rest = rightSides[pivot.row()];
            for (Map.Entry<Integer, BigDecimal> entry : rows.get(pivot.row()).entrySet()) {
                rest = difference(rest, entry.getValue().multiply(x[entry.getKey()]), zero);
            }
            x[pivot.column()] = rest.divide(pivot.value(), DIGITS);
        }
        return x;
    }

    /** a - b, or 0 if that is at most about the share {@code zero} of a. */
    static BigDecimal difference(BigDecimal a, BigDecimal b, double zero) {
        BigDecimal difference = a.subtract(b).round(DIGITS);
        boolean cancels = a.signum() != 0 && log(difference) - log(a) <= Math.log(zero);
        return cancels ? BigDecimal.ZERO : difference;
    }

    /** The logarithm of the magnitude, to within that of 2. */
    private static double log(BigDecimal value) {
        return value.signum() == 0
                ? Double.NEGATIVE_INFINITY
                : value.unscaledValue().bitLength() * Math.log(2) - value.scale() * Math.log(10);
    }

    private int pivotRow(int column) {
        Set<Integer> candidates = columns.get(column);
        double largest =
                candidates.stream().mapToDouble(i -> weight(i, column)).max().orElseThrow();
        return candidates.stream()
                .filter(i -> weight(i, column) >= largest + Math.log(THRESHOLD))
                .min(Comparator.<Integer>comparingInt(i -> rows.get(i).size()).thenComparingInt(i -> i))
                .orElseThrow();
    }

    private double weight(int row, int column) {
        return log(entry(row, column)) - Math.log(sizes[row]);
    }

    private BigDecimal entry(int row, int column) {
        return rows.get(row).getOrDefault(column, BigDecimal.ZERO);
    }

    private void pivotOn(int row, int column) {
        Pivot pivot = new Pivot(row, column, entry(row, column));
        pivots.push(pivot);
        Map<Integer, BigDecimal> rest = rows.get(row);
        rest.keySet().forEach(j -> columns.get(j).remove(row));
        rest.remove(column);
        for (int i : columns.get(column)) {
            BigDecimal factor = entry(i, column).divide(pivot.value(), DIGITS);
            rows.get(i).remove(column);
            right[i] = difference(right[i], factor.multiply(right[row]), zero);
            rest.forEach((j, value) -> put(i, j, difference(entry(i, j), factor.multiply(value), zero)));
        }
    }

    private void put(int row, int column, BigDecimal value) {
        if (value.signum() == 0) {
            rows.get(row).remove(column);
            columns.get(column).remove(row);
        } else {
            rows.get(row).put(column, value);
            columns.get(column).add(row);
        }
    }
}

package org.qpblu.sdp.interior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The data of one irreducible block, or of all blocks of order 1, which form the diagonal block. A matrix of the
 * diagonal block is held as a single column.
 *
 * <p>Each constraint is T + T', where T has as few nonzero columns as a greedy choice finds: an arrow has one.
 */
public final class Block {
    /** The places of the block's rows in the whole matrix, in rising order. */
    final int[] places;

    final int order;
    final boolean diagonal;

    /** The constraints that touch the block, from the densest to the sparsest. */
    final int[] constraints;

    /** Where the entries of each T start, sorted by column. */
    final int[] starts;

    final int[] rows;
    final int[] columns;
    final double[] values;

    /** The constraints that are squares, with null for the others. */
    final @Nullable Square[] squares;

    private final Entries cost = new Entries();

    private Block(int[] places, boolean diagonal, Entries entries) {
        this.places = places;
        this.diagonal = diagonal;
        order = places.length;
        long[] keys = new long[entries.count];
        int count = 0;
        for (int e = 0; e < entries.count; e++) {
            if (entries.matrix[e] == Entries.COST) {
                cost.add(Entries.COST, entries.row[e], entries.column[e], entries.value[e]);
            } else {
                keys[count++] = (long) entries.matrix[e] << 32 | e;
            }
        }
        Arrays.sort(keys, 0, count);
        List<long[]> groups = new ArrayList<>();
        for (int end = count, from = count - 1; from >= 0; from--) {
            if (from == 0 || keys[from - 1] >> 32 != keys[from] >> 32) {
                groups.add(Arrays.copyOfRange(keys, from, end));
                end = from;
            }
        }
        groups.sort(Comparator.comparingInt(group -> -group.length));
        constraints = new int[groups.size()];
        starts = new int[groups.size() + 1];
        rows = new int[count];
        columns = new int[count];
        values = new double[count];
        int[] degree = new int[order];
        for (int k = 0; k < constraints.length; k++) {
            store(k, groups.get(k), entries, degree);
        }
        squares = new Square[constraints.length];
        Arrays.setAll(squares, k -> Square.of(this, k));
    }

    private void store(int k, long[] group, Entries entries, int[] degree) {
        constraints[k] = (int) (group[0] >> 32);
        for (long key : group) {
            degree[entries.row[(int) key]]++;
            degree[entries.column[(int) key]]++;
        }
        for (int p = 0; p < group.length; p++) {
            int e = (int) group[p];
            int i = Math.min(entries.row[e], entries.column[e]);
            int j = Math.max(entries.row[e], entries.column[e]);
            group[p] = (long) (degree[i] > degree[j] ? i : j) << 32 | e;
        }
        Arrays.sort(group);
        int at = starts[k];
        for (long key : group) {
            int e = (int) key;
            int j = (int) (key >> 32);
            rows[at] = entries.row[e] + entries.column[e] - j;
            columns[at] = diagonal ? 0 : j;
            values[at] = rows[at] == j ? entries.value[e] / 2 : entries.value[e];
            degree[rows[at++]] = 0;
            degree[j] = 0;
        }
        starts[k + 1] = at;
    }

    /** Splits a matrix of this order into the connected parts of the pattern of all its data. */
    public static List<Block> split(int order, Entries entries) {
        int[] root = IntStream.range(0, order).toArray();
        for (int e = 0; e < entries.count; e++) {
            int a = find(root, entries.row[e]);
            int b = find(root, entries.column[e]);
            root[Math.max(a, b)] = Math.min(a, b);
        }
        int[] size = new int[order];
        for (int i = 0; i < order; i++) {
            root[i] = find(root, i);
            size[root[i]]++;
        }
        // Part 0 is the diagonal block.
        int parts = 1;
        int[] part = new int[order];
        int[] local = new int[order];
        int[] filled = new int[order + 1];
        for (int i = 0; i < order; i++) {
            part[i] = size[root[i]] == 1 ? 0 : root[i] == i ? parts++ : part[root[i]];
            local[i] = filled[part[i]]++;
        }
        int[][] places = new int[parts][];
        Entries[] shares = new Entries[parts];
        Arrays.setAll(places, p -> new int[filled[p]]);
        Arrays.setAll(shares, p -> new Entries());
        for (int i = 0; i < order; i++) {
            places[part[i]][local[i]] = i;
        }
        for (int e = 0; e < entries.count; e++) {
            int i = entries.row[e];
            shares[part[i]].add(entries.matrix[e], local[i], local[entries.column[e]], entries.value[e]);
        }
        return IntStream.range(filled[0] == 0 ? 1 : 0, parts)
                .mapToObj(p -> new Block(places[p], p == 0, shares[p]))
                .toList();
    }

    /** This block with other constraints, whose list it takes over. */
    Block withConstraints(Entries entries) {
        for (int e = 0; e < cost.count; e++) {
            entries.add(Entries.COST, cost.row[e], cost.column[e], cost.value[e]);
        }
        return new Block(places, diagonal, entries);
    }

    private static int find(int[] root, int start) {
        int i = start;
        while (root[i] != i) {
            root[i] = root[root[i]];
            i = root[i];
        }
        return i;
    }

    /** Appends the nonzeros of a triangle of one of the block's matrices, at their places in the whole matrix. */
    void export(double[][] u, Entries target) {
        for (int j = 0; j < order; j++) {
            for (int i = j; i < (diagonal ? j + 1 : order); i++) {
                target.add(0, places[i], places[j], u[diagonal ? 0 : j][i]);
            }
        }
    }

    double[][] zero() {
        return new double[diagonal ? 1 : order][order];
    }

    double[][] identity(double multiple) {
        double[][] u = zero();
        for (int i = 0; i < order; i++) {
            u[diagonal ? 0 : i][i] = multiple;
        }
        return u;
    }

    /** The block of C. */
    double[][] cost() {
        double[][] c = zero();
        for (int e = 0; e < cost.count; e++) {
            int i = cost.row[e];
            int j = cost.column[e];
            c[diagonal ? 0 : j][i] += cost.value[e];
            if (i != j) {
                c[i][j] += cost.value[e];
            }
        }
        return c;
    }

    /** The inner product of the block's constraint k with a symmetric matrix. */
    double product(int k, double[][] u) {
        double sum = 0;
        for (int e = starts[k]; e < starts[k + 1]; e++) {
            sum += values[e] * u[columns[e]][rows[e]];
        }
        return 2 * sum;
    }

    /** Subtracts A(U) from a vector. */
    void subtractImage(double[][] u, double[] target) {
        for (int k = 0; k < constraints.length; k++) {
            target[constraints[k]] -= product(k, u);
        }
    }

    /** The sum of y[i] times constraint i. */
    double[][] combine(double[] y) {
        return combine(y, true);
    }

    /** The same, with or without the squares. */
    double[][] combine(double[] y, boolean withSquares) {
        double[][] u = zero();
        for (int k = 0; k < constraints.length; k++) {
            if (!withSquares && squares[k] != null) {
                continue;
            }
            double weight = y[constraints[k]];
            for (int e = starts[k]; e < starts[k + 1]; e++) {
                u[columns[e]][rows[e]] += weight * values[e];
                u[diagonal ? 0 : rows[e]][diagonal ? rows[e] : columns[e]] += weight * values[e];
            }
        }
        return u;
    }

    /** The squared Frobenius norm of the block's constraint k. */
    double squaredNorm(int k) {
        double sum = 0;
        for (int e = starts[k]; e < starts[k + 1]; e++) {
            sum += (diagonal || rows[e] == columns[e] ? 4 : 2) * values[e] * values[e];
        }
        return sum;
    }
}

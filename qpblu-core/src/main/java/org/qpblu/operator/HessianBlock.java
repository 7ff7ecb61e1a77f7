package org.qpblu.operator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.qpblu.arrays.Dense;
import org.qpblu.data.Vectors;
import org.qpblu.matrix.SymmetricMatrix;
import org.qpblu.matrix.SymmetricOperator;
import org.qpblu.matrix.Triplets;

/** The sum of a sparse H and an operator, with its nonzeros stored over a changing list of <em>members</em>. */
public final class HessianBlock {
    /** The caller's operator. Each output is filled with zeros before the call, and must be finite after it. */
    public interface Products extends SymmetricOperator {
        void column(int j, double[] column);

        /** Writes the diagonal, and returns whether it is at hand. */
        boolean diagonal(double[] diagonal);
    }

    /** The share of their terms by which u'Hv and v'Hu may differ. */
    private static final double ASYMMETRY = 1e-6;

    /** The entries of a member's column in the rows of itself and of the members before it. */
    private record Column(int variable, int[] rows, double[] values) {}

    private final SymmetricMatrix sparse;
    private final Products operator;
    private final int n;
    private final int[] position;
    private final List<Column> columns = new ArrayList<>();
    private long products;

    public HessianBlock(SymmetricMatrix sparse, Products operator) {
        this.sparse = sparse;
        this.operator = operator;
        n = sparse.order();
        position = new int[n];
        Arrays.fill(position, -1);
    }

    /** Catches the usual slip of an operator that holds one triangle. */
    public void requireSymmetry() {
        Random random = new Random(1);
        double[] u = random.doubles(n, -1, 1).toArray();
        double[] v = random.doubles(n, -1, 1).toArray();
        double[] hu = times(u);
        double[] hv = times(v);
        double terms = Math.sqrt(Dense.dot(hu, hu, 0, n) + Dense.dot(hv, hv, 0, n));
        double uhv = Dense.dot(u, hv, 0, n);
        double vhu = Dense.dot(v, hu, 0, n);
        if (Math.abs(uhv - vhu) > ASYMMETRY * terms) {
            throw new IllegalArgumentException(
                    "the operator is not symmetric: for two test vectors, u'Hv = " + uhv + " but v'Hu = " + vhu);
        }
    }

    /** The products and columns asked of the operator so far. */
    public long products() {
        return products;
    }

    double[] times(double[] x) {
        double[] product = new double[n];
        if (Dense.largest(x, 0, n) > 0) {
            multiplyByOperator(x.clone(), product);
            Dense.addMultiple(1, sparse.multiply(x), product, 0, n);
        }
        return product;
    }

    /** Overwrites {@code product} with the operator's part of Hx. The caller's code may write to x. */
    void multiplyByOperator(double[] x, double[] product) {
        products++;
        Arrays.fill(product, 0);
        operator.multiply(x, product);
    }

    /** The operator's diagonal; if it does not tell, the mean of that as one product with random signs suggests. */
    double[] operatorDiagonal() {
        double[] diagonal = new double[n];
        if (!operator.diagonal(diagonal)) {
            double[] signs =
                    new Random(1).ints(n, 0, 2).mapToDouble(bit -> 2 * bit - 1).toArray();
            multiplyByOperator(signs.clone(), diagonal);
            Arrays.fill(diagonal, Dense.dot(signs, diagonal, 0, n) / n);
        }
        return diagonal;
    }

    /** For each variable, the square root of its curvature; ones if the operator does not tell. */
    public double[] pricingWeights() {
        double[] weights = new double[n];
        boolean given = operator.diagonal(weights);
        Arrays.setAll(weights, j -> given ? Math.sqrt(Math.abs(weights[j] + sparse.get(j, j))) : 1);
        double floor = Math.max(1e-6 * Dense.largest(weights, 0, n), 1e-100);
        Arrays.setAll(weights, j -> Math.max(weights[j], floor));
        return weights;
    }

    public int size() {
        return columns.size();
    }

    boolean contains(int j) {
        return position[j] >= 0;
    }

    int[] members() {
        return columns.stream().mapToInt(Column::variable).toArray();
    }

    void add(int j) {
        double[] column = new double[n];
        products++;
        operator.column(j, column);
        int[] rows = Arrays.copyOf(members(), size() + 1);
        rows[size()] = j;
        for (int i : rows) {
            column[i] += sparse.get(i, j);
        }
        int[] nonzero = Arrays.stream(rows).filter(i -> column[i] != 0).toArray();
        position[j] = size();
        columns.add(new Column(
                j, nonzero, Arrays.stream(nonzero).mapToDouble(i -> column[i]).toArray()));
    }

    /** Forgets the marked members. */
    void remove(boolean[] leaves) {
        List<Column> old = List.copyOf(columns);
        columns.clear();
        for (Column column : old) {
            position[column.variable] = leaves[column.variable] ? -1 : size();
            if (!leaves[column.variable]) {
                int[] kept = IntStream.range(0, column.rows.length)
                        .filter(e -> !leaves[column.rows[e]])
                        .toArray();
                columns.add(new Column(
                        column.variable,
                        Arrays.stream(kept).map(e -> column.rows[e]).toArray(),
                        Vectors.moved(column.values, 0, kept, 0)));
            }
        }
    }

    /** The block over the members in their order, or else in its place in a matrix of full order. */
    SymmetricMatrix matrix(boolean compact) {
        Triplets entries = new Triplets();
        for (Column column : columns) {
            int j = compact ? position[column.variable] : column.variable;
            for (int e = 0; e < column.rows.length; e++) {
                int i = compact ? position[column.rows[e]] : column.rows[e];
                entries.add(Math.max(i, j), Math.min(i, j), column.values[e]);
            }
        }
        int order = compact ? size() : n;
        return SymmetricMatrix.fromLowerTriangle(entries.toMatrix(order, order));
    }
}

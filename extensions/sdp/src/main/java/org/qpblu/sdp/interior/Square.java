package org.qpblu.sdp.interior;

import org.jspecify.annotations.Nullable;
import org.qpblu.sdp.linear.Products;

/**
 * A constraint that is {@code weight} v v'. It often has v'Xv = 0, and then F A F' would cancel to noise where F v does
 * not. It is also dense, and would hide that the other constraints are sparse.
 */
record Square(double[] v, double weight) {
    /** Constraint k of a block, if it is a square with at least three rows. */
    static @Nullable Square of(Block block, int k) {
        int from = block.starts[k];
        int entries = block.starts[k + 1] - from;
        int size = (int) Math.sqrt(2.0 * entries);
        if (block.diagonal || size < 3 || size * (size + 1L) != 2L * entries) {
            return null;
        }
        // In a full triangle every row has the same degree, so the last column is whole.
        int pivot = block.columns[from + entries - 1];
        double[] v = new double[block.order];
        for (int e = from + entries - size; e < from + entries; e++) {
            v[block.rows[e]] = block.rows[e] == pivot ? 2 * block.values[e] : block.values[e];
        }
        boolean same = v[pivot] != 0;
        for (int e = from; same && e < from + entries; e++) {
            double entry = block.rows[e] == block.columns[e] ? 2 * block.values[e] : block.values[e];
            same = Math.abs(v[block.rows[e]] * v[block.columns[e]] / v[pivot] - entry) <= 4 * Math.ulp(entry);
        }
        return same ? new Square(v, 1 / v[pivot]) : null;
    }

    /** F v for a square F. */
    double[] times(double[][] f) {
        double[] image = new double[v.length];
        Products.addProduct(f, v, image);
        return image;
    }
}

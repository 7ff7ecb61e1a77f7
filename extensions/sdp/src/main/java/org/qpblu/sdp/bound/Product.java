package org.qpblu.sdp.bound;

/** A product of two forms that is nonnegative at every feasible point, or zero if it is an equality. */
public record Product(Form left, Form right, boolean equality) {
    /** Receives the terms of a product. */
    @FunctionalInterface
    public interface Terms {
        /** Takes the term {@code value z[i] z[j]}. */
        void add(int i, int j, double value);
    }

    /** Multiplies the product out. */
    public void expand(Terms terms) {
        boolean square = left.equals(right);
        for (int p = 0; p < left.indices().length; p++) {
            for (int q = square ? p : 0; q < right.indices().length; q++) {
                double value = left.values()[p] * right.values()[q];
                terms.add(left.indices()[p], right.indices()[q], square && p != q ? 2 * value : value);
            }
        }
    }
}

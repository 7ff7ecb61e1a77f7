package org.qpblu.tree;

import org.jspecify.annotations.Nullable;

/** A part of the search: bounds on the integer variables, by their place in {@link Formulation#integers}. */
final class Node {
    final double[] lower;
    final double[] upper;

    /** No integer point within it has a lower objective. */
    double bound = Double.NEGATIVE_INFINITY;

    /** The variable on which its parent was split, and how far that has to move; -1 once it has been solved. */
    int branched = -1;

    double move;
    double parentBound;

    /** Where the parent's solve ended, if there has been room to keep that. */
    Relaxation.@Nullable Start start;

    /** Its place in the order of creation, which breaks ties. */
    long number;

    Node(double[] lower, double[] upper) {
        this.lower = lower;
        this.upper = upper;
    }

    /** Takes the bounds of another node. */
    void copyFrom(Node other) {
        System.arraycopy(other.lower, 0, lower, 0, lower.length);
        System.arraycopy(other.upper, 0, upper, 0, upper.length);
        bound = other.bound;
        branched = -1;
    }

    Node copy() {
        Node copy = new Node(lower.clone(), upper.clone());
        copy.bound = bound;
        return copy;
    }

    /** Keeps the part in which variable p is at most {@code last}, or the rest. It has been at {@code value}. */
    void branch(int p, double last, boolean up, double value) {
        (up ? lower : upper)[p] = up ? last + 1 : last;
        branched = p;
        parentBound = bound;
        move = (up ? last + 1 : last) - value;
    }
}

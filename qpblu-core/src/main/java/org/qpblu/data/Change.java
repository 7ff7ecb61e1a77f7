package org.qpblu.data;

/** The parts of the data that can change between solves. */
public enum Change {
    COST,
    BOUNDS,
    ROW_MATRIX,
    HESSIAN,
    NEW_UPDATES,
    REGULARIZATION
}

package org.qpblu.control;

/** The kinds of iteration. */
public enum Stage {
    INTERIOR,
    SWEEP,
    DUAL,
    PRIMAL
}

package org.qpblu.sqp;

/** The work of one solve. */
final class Counts {
    long iterations;
    long evaluations;
    long gradients;
    long hessians;
    long qpIterations;
    long factorizations;
}

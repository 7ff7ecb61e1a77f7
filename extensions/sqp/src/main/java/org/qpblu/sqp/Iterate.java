package org.qpblu.sqp;

/** A point with its derivatives, and multipliers for the rows. */
record Iterate(Linearization at, double[] y) {}

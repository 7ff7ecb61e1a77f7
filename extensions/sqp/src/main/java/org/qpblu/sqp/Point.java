package org.qpblu.sqp;

/** A point within the bounds on x, with the scaled f and c there, and the sum h of the violations of the rows. */
record Point(double[] x, double f, double[] c, double h) {}
